package coq

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/testdata/testkit"
)

// TestRulesEarnWhatGoSays runs the definitions in Rules.v, through Spec.ALG, against the package online.
func TestRulesEarnWhatGoSays(t *testing.T) {
	// The thresholds 1 and 2 have the same score here, and earn 3/2 and 1.
	orders := [][]instances.Box{{
		instances.Finite("coin", testkit.Rats("0 2"), testkit.Rats("1/2 1/2")), instances.Sure("one", big.NewRat(1, 1)),
	}}
	// Spec.ALG follows every history and reduces no fraction, so it needs few boxes.
	seeds, most := 15, 3
	if os.Getenv("CI") != "" {
		seeds, most = 40, 4
	}
	for seed := range seeds {
		orders = append(orders, sample.Boxes(testkit.Random(seed), most))
	}

	var text strings.Builder
	f := newFile(&text)
	f.sources(files, "Spec.v", "Rules.v")
	f.printf(`Import ListNotations Rules.
Definition STA (_ : list Spec.box) := Rules.STA.
Definition wrong boxes order rule (rewards : list (Q * Q)) :=
  filter (fun '(g0, reward) => negb (Qeq_bool (Spec.ALG boxes (rule boxes g0) order) reward)) rewards.
`)
	plays, switches := 0, 0
	for seed, order := range orders {
		r := testkit.Random(seed)
		boxes, numbers := make([]string, len(order)), make([]string, len(order))
		for stage, i := range r.Perm(len(order)) {
			boxes[i], numbers[stage] = untidy(r, order[stage]), fmt.Sprint(i)
		}
		for _, class := range []instances.Class{instances.STA, instances.TVA, instances.TVD} {
			var rewards []string
			for _, g0 := range tiedTargets(order) {
				play := testkit.Must(online.Run(class, order, g0))
				rewards = append(rewards, "("+rational(g0)+", "+rational(play.Reward)+")")
				if plays++; play.Steps[len(order)-1].Switched {
					switches++
				}
			}
			// If this fails, Coq shows the targets at which the two differ.
			f.printf("Goal wrong [%s] [%s]%%nat %s [%s] = []. vm_compute. reflexivity. Qed.\n",
				strings.Join(boxes, "; "), strings.Join(numbers, "; "), strings.ToUpper(string(class)), strings.Join(rewards, "; "))
		}
	}
	testkit.Must(0, f.flush())
	if _, err := coqc(t, t.TempDir(), "Plays", text.String()); err != nil {
		t.Error(err)
	}
	if t.Logf("%d plays, of which %d switch", plays, switches); switches < seeds {
		t.Error("too few plays reach TVD's conservative mode")
	}
}

// tiedTargets returns the first targets at which a later target equals a value of its
// box, or the expected maximum that TVD compares it with; and one just above each.
func tiedTargets(order []instances.Box) []*big.Rat {
	targets := []*big.Rat{new(big.Rat)}
	for t, b := range order {
		levels := []*big.Rat{testkit.Must(online.Prophet(order[t+1:]))}
		for _, o := range b.Outcomes() {
			levels = append(levels, o.Value)
		}
		for _, level := range levels {
			// Backward induction undoes the updates of the target.
			g0 := testkit.Must(online.Optimum(append(slices.Clone(order[:t+1]), instances.Sure("level", level)))).Reward
			targets = append(targets, g0, new(big.Rat).Add(g0, big.NewRat(1, 1000)))
		}
	}
	slices.SortFunc(targets, (*big.Rat).Cmp)
	return slices.CompactFunc(targets, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// untidy writes a box as Spec allows and Go does not: in any order, and perhaps with a
// value of no chance, or with one value twice, once not in lowest terms.
func untidy(r *rand.Rand, b instances.Box) string {
	var pairs []string
	for _, o := range b.Outcomes() {
		pairs = append(pairs, "("+rational(o.Value)+", "+rational(o.Prob)+")")
	}
	switch first := b.Outcomes()[0]; r.IntN(3) {
	case 0:
		pairs = append(pairs, fmt.Sprintf("(%d, 0)", r.IntN(9)))
	case 1:
		half := rational(new(big.Rat).Quo(first.Prob, big.NewRat(2, 1)))
		pairs[0] = fmt.Sprintf("(%s, %s)", rational(first.Value), half)
		pairs = append(pairs, fmt.Sprintf("((%s) * (2 # 2), %s)", rational(first.Value), half))
	}
	r.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	return "[" + strings.Join(pairs, "; ") + "]"
}
