package coq

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify"
)

var targeted = []instances.Class{instances.STA, instances.TVA, instances.TVD}

// TestClasses compiles the sources once, and tries the rest of many exports on them.
func TestClasses(t *testing.T) {
	sample, _ := export(t, solved(t, testkit.Game("free-reward")))
	ask := asker(t, sample)
	t.Run("agrees with the checker in Go", func(t *testing.T) { testClassBounds(t, ask) })
	t.Run("states and assumes what the docs say", func(t *testing.T) { testClassStatement(t, ask) })
	t.Run("refuses", func(t *testing.T) { testClassRefusals(t, ask) })
}

// classCases returns certificates that are full of ties, with best adversaries and with poor ones.
func classCases(t *testing.T) (all []*verify.Certificate) {
	for _, spec := range []string{"decoy-reward n=20", "decoy-ladder n=20 decoys=4 gambles=2", "free-reward class=tva", "ladder n=9 delta=1e-30 class=tvd"} {
		all = append(all, solved(t, testkit.Game(spec)))
	}
	prized := testkit.Must(WithPrizes(testkit.Game("ladder n=9 class=tva")))
	all = append(all, solved(t, prized))

	// As thresholds for both boxes, the sure value and the prize have the same score.
	var shapes []*instances.Instance
	for _, unit := range []string{"1e-90", "1", "1e90"} {
		times := func(k int64) *big.Rat { return new(big.Rat).Mul(big.NewRat(k, 1), number.Must(unit)) }
		prize := instances.Finite("prize", []*big.Rat{times(0), times(4)}, testkit.Rats("3/4 1/4"))
		shapes = append(shapes, testkit.Must(instances.AllOrders(instances.Sure("a", times(1)), instances.Sure("b", times(2)), instances.Sure("none", times(0)), prize)))
	}
	for seed := range 12 {
		shapes = append(shapes, testkit.Instance(testkit.Random(seed), 5))
	}
	r := testkit.Random(0)
	for _, in := range append(shapes, hostile().Instance) {
		for _, class := range targeted {
			g := lp.Game{Label: hostile().Label, Instance: in, Class: class}
			poor := &verify.Certificate{Game: g, Proposal: lp.Proposal{Orders: slices.Collect(in.Orders())}}
			poor.Proposal.Orders = append(poor.Proposal.Orders, poor.Proposal.Orders[0])
			for i := range poor.Proposal.Orders {
				poor.Proposal.Weights.Float = append(poor.Proposal.Weights.Float, float64(max(r.IntN(4), 1-i)))
			}
			all = append(all, solved(t, g), poor)
		}
	}
	return all
}

// testClassBounds confirms that Coq, which goes backward where the checker in Go goes
// forward, finds the same ratio: it proves the bound, and refuses one that is 3e-8 lower.
func testClassBounds(t *testing.T, ask question) {
	onlyInCI(t)
	var exports []string
	for i, c := range classCases(t) {
		file, bound := export(t, c)
		if upper := testkit.Must(verify.Check(t.Context(), c)).Upper; bound.Cmp(upper) < 0 || !testkit.Near(bound, upper, "2e-8") {
			t.Errorf("case %d states %s for %s", i, bound.FloatString(12), upper.FloatString(12))
		}
		exports = append(exports, file+fmt.Sprintf("Fail Check lie.\n"+
			"Goal Sweep.check Sweep.%s Instance.boxes (bound - (3 # 100000000)) Adversary.scale Adversary.parts = Verdict.Refused Verdict.BoundTooLow.\n"+
			"vm_compute. reflexivity. Qed.\n", strings.ToUpper(string(c.Game.Class))))
	}
	if _, err := ask(t, exports...); err != nil {
		t.Error(err)
	}
}

func testClassStatement(t *testing.T, ask question) {
	var exports []string
	for class, rule := range map[string]string{"sta": "(fun _ => Rules.STA)", "tva": "Rules.TVA", "tvd": "Rules.TVD"} {
		file, _ := export(t, solved(t, testkit.Game("free-reward class="+class)))
		exports = append(exports, file+"Definition proved : Targets.ratio_at_most "+rule+" Instance.boxes bound := hardness.\n")
	}
	exports[0] += "Print Assumptions proved.\n" // one lemma serves all three
	out, err := ask(t, exports...)
	if err != nil {
		t.Fatal(err)
	}
	known, assumed := append(documented(), "PrimInt63.diveucl_21"), axioms(out)
	if len(assumed) == 0 || slices.ContainsFunc(assumed, func(name string) bool { return !slices.Contains(known, name) }) {
		t.Errorf("the theorem assumes\n%v\nbut the docs list\n%v", assumed, known)
	}
}

// testClassRefusals spoils one part of a true theorem at a time.
func testClassRefusals(t *testing.T, ask question) {
	s := testkit.Must(subjectOf(t.Context(), solved(t, testkit.Game("ladder n=4 top=3/2 delta=1/100 class=tva"))))
	for _, test := range []struct {
		name, flaw string
		spoil      func(*classTheorem)
		old, new   string
	}{
		{name: "a bound 3e-8 lower", flaw: "BoundTooLow", spoil: func(th *classTheorem) { th.bound.Sub(th.bound, number.Must("3e-8")) }},
		{name: "a negative bound", flaw: "BoundTooLow", spoil: func(th *classTheorem) { th.bound.SetInt64(-1) }},
		{name: "a better class", flaw: "BoundTooLow", old: "Rules.TVA Instance.boxes bound.\nProof.\n  apply (SweepSound.sound Sweep.TVA",
			new: "Rules.TVD Instance.boxes bound.\nProof.\n  apply (SweepSound.sound Sweep.TVD"},
		{name: "a box twice", flaw: "NoOrder", spoil: func(th *classTheorem) {
			for _, p := range th.paths {
				p.boxes[len(p.boxes)-1] = p.boxes[0]
			}
		}},
		{name: "another box on one path", flaw: "NoOrder", spoil: func(th *classTheorem) { th.paths[1].boxes[len(th.boxes)-1] = 0 }},
		{name: "a box on no path", flaw: "NoOrder", old: "].\n\nEnd Instance.", new: "; [(1, 1)]].\n\nEnd Instance."},
		{name: "probabilities below 1", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(0, 98 # 100)"},
		{name: "values that fall", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(101, 99 # 100)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			th := classTheorem{s, statedBound(s.upper), pathsOf(s)}
			if test.spoil != nil {
				test.spoil(&th)
			}
			var file strings.Builder
			testkit.Must(0, th.write(t.Context(), &file))
			_, err := ask(t, strings.Replace(file.String(), test.old, test.new, 1))
			testkit.WantError(t, err, test.flaw)
		})
	}
}

func TestWithPrizes(t *testing.T) {
	limit := testkit.Game("split-ladder n=4 pieces=3 class=tvd")
	g := testkit.Must(WithPrizes(limit))
	if g.Instance.HasFree() || !limit.Instance.HasFree() || !strings.HasSuffix(g.Label, "the chance 1/10000000000") {
		t.Errorf("got the game %q, with free boxes: %v", g.Label, g.Instance.HasFree())
	}
	if again := testkit.Must(WithPrizes(g)); again.Label != g.Label || again.Instance != g.Instance {
		t.Errorf("a game with no free box became %q", again.Label)
	}
}

// A tree of long orders does not fit one array, and no number may be cut in two.
func TestPartsHoldWholeNumbers(t *testing.T) {
	var s stream
	var want []uint64
	for r := testkit.Random(1); len(s) < 3*wordsPerPart*digitsPerWord; {
		want = append(want, r.Uint64N(1<<63)>>r.IntN(63))
		s.put(want[len(want)-1])
	}
	var got []uint64
	for _, words := range s.parts() {
		x := uint64(0)
		for i := range len(words) * digitsPerWord {
			digit := words[i/digitsPerWord] >> (i % digitsPerWord * (digitBits + 1))
			if x = x<<digitBits + digit%goesOn; digit&goesOn == 0 {
				got, x = append(got, x), 0
			}
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%d numbers went in, and %d came out, not all the same", len(want), len(got))
	}
}
