package explain

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hardness/hardness/internal/adversary"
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
	got := testkit.Must(Orders(c, 5))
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

func TestPolicyInWords(t *testing.T) {
	c := testkit.Must(prove.Game(t.Context(), testkit.Game("ladder n=1 top=3/2 delta=1e-12"), nil)).Certificate
	want := "[{[] rung0 take 1.5 with chance 0.571429} {[] prize take 1000000000000 or more} {[rung0] rung1 take it} {[rung0] prize take 1000000000000 or more}]"
	if got := fmt.Sprint(testkit.Must(Policy(t.Context(), c, 10))); got != want {
		t.Error(got)
	}
}
