package inspect

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

func TestHeaviestOrdersAreTheHeaviest(t *testing.T) {
	g := testkit.Game("split-ladder n=9 top=1.5 bottom=0.8 pieces=3 piece=0.1")
	c := testkit.Must(prove.Game(t.Context(), g, nil)).Certificate
	graph := adversary.New(c.Proposal.Moves, c.Proposal.Weights.At)
	var chances []float64
	for order := range g.Instance.Orders() {
		crowd, left := adversary.Start(), []int{10, 4}
		for i := 0; left[0] > 0 && left[1] > 0; i++ {
			crowd = graph.Follow(crowd, order[i])
			left[order[i]]--
		}
		chances = append(chances, -crowd.Mass())
	}
	slices.Sort(chances)
	got := testkit.Must(Solution(t.Context(), c, c.Claimed, Options{})).Orders
	for i := range 5 {
		if math.Abs(got[i].Chance+chances[i]) > 1e-12 {
			t.Errorf("order %d is %v, want the chance %v", i, got[i], -chances[i])
		}
	}
}

func TestOrderIsBrief(t *testing.T) {
	in := testkit.Game("free-reward n=12").Instance
	if got := Order(in, in.Listed()[2]); got != "rung0 x 5, rung1 x 5, (prize, rung2) x 4, prize, rung2 .. rung7 (26 boxes)" {
		t.Error(got)
	}
}

func TestShortFormIsReadBack(t *testing.T) {
	names := []string{"a", "x", "box 1", "a x 4", "b .. c", "c, d", `"`, "(e)", "f (2 boxes)", " g", "h  i", "7", "..", "and so on", "j x"}
	r := testkit.Random(1)
	for range 2000 {
		r.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		lanes := make([][]instances.Box, 3)
		var order []int
		for len(order) < 40 {
			pattern := slices.Concat(slices.Repeat([]int{r.IntN(3)}, 1+r.IntN(6)), []int{r.IntN(3)})
			order = append(order, slices.Repeat(pattern, 1+r.IntN(4))...)
		}
		order = append(order, 0, 1, 2)
		kinds := []int{1, 1 + r.IntN(2), 1 + r.IntN(5)}
		for _, l := range order {
			lanes[l] = append(lanes[l], instances.Sure(names[5*l+r.IntN(kinds[l])], big.NewRat(1, 1)))
		}
		in := testkit.Must(instances.Merges(lanes...))
		for _, text := range []string{Order(in, order), report.Paragraph("  ", Order(in, order))} {
			if got, err := ReadOrder(in, text); err != nil || !slices.Equal(got, order) {
				t.Fatalf("%s gives %v and %v, want %v", text, got, err, order)
			}
		}
	}
}

func TestBadShortForms(t *testing.T) {
	in := testkit.Game("ladder n=5").Instance
	for text, cause := range map[string]string{
		"rung0 .. rung5": `misses box "prize"`, "rung1 .. rung5, prize": "not what comes next", "rung0 .. prize": "not what comes next",
		"rung0 .. rung5 (5 boxes), prize": "not what comes next", "(prize) x 999999999999": "too often", "prize x 0": "no count",
		"prize, (rung0": "cannot read", "prise": `did you mean "prize"`, "prize, and so on": "cut short", "( ) x 999999999999": "cannot read",
	} {
		_, err := ReadOrder(in, text)
		testkit.WantError(t, err, cause)
	}
}

func TestPolicyInWords(t *testing.T) {
	c := testkit.Must(prove.Game(t.Context(), testkit.Game("ladder n=1 top=3/2 delta=1e-12"), nil)).Certificate
	want := "[{[] rung0 take 1.5 with chance 0.571429} {[] prize take 1000000000000 or more} {[rung0] rung1 take it} {[rung0] prize take 1000000000000 or more}]"
	if got := fmt.Sprint(testkit.Must(policy(t.Context(), c, 10))); got != want {
		t.Error(got)
	}
}
