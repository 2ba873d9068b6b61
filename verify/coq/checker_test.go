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

// TestChecker compiles the sources once, and tries the rest of many exports on them.
func TestChecker(t *testing.T) {
	sample, _ := export(t, solved(t, testkit.Game("ladder n=2")))
	check := checker(t, sample)
	t.Run("accepts", func(t *testing.T) { testAccepts(t, check) })
	t.Run("refuses", func(t *testing.T) { testRefuses(t, check) })
}

// testAccepts confirms that Coq reaches the bound of the Go checker, which goes
// by another route, on every shape of instance and for poor adversaries too.
func testAccepts(t *testing.T, check func(*testing.T, ...string) error) {
	certificates := []*verify.Certificate{solved(t, testkit.Game("gamble-ladder n=8 pieces=3 gambles=2 delta=1e-30"))}
	certificates = append(certificates, solved(t, testkit.Game("gamble-ladder n=8 pieces=3 gambles=2")))
	for _, unit := range []string{"1e-90", "1/3", "1e90"} {
		sure := func(name, value string) instances.Box {
			return instances.Sure(name, new(big.Rat).Mul(number.Must(value), number.Must(unit)))
		}
		almost := "0." + strings.Repeat("9", 5) + strings.Repeat("3", 900)
		prize := instances.Finite("prize", []*big.Rat{new(big.Rat), new(big.Rat).Mul(big.NewRat(150000, 1), number.Must(unit))},
			[]*big.Rat{number.Must(almost), new(big.Rat).Sub(big.NewRat(1, 1), number.Must(almost))})
		in := testkit.Must(instances.AllOrders(sure("a", "1.5"), sure("b", "1"), sure("b", "1"), sure("none", "0"), prize))
		certificates = append(certificates, solved(t, lp.Game{Instance: in}))
	}
	for seed := range 40 {
		r := testkit.Random(seed)
		in := testkit.Instance(r, 5)
		certificates = append(certificates, solved(t, lp.Game{Instance: in}), anyAdversary(in, func() int64 { return r.Int64N(4) }, seed%2 == 0))
	}
	var exports []string
	for i, c := range certificates {
		file, bound := export(t, c)
		upper := testkit.Must(verify.Check(t.Context(), c)).Upper
		if bound.Cmp(upper) < 0 || !testkit.Near(bound, upper, "2e-8") {
			t.Errorf("case %d states %s for %s", i, bound.FloatString(12), upper.FloatString(12))
		}
		exports = append(exports, file)
	}
	if err := check(t, exports...); err != nil {
		t.Error(err)
	}
}

// anyAdversary returns a certificate that plays every order, with weights from
// draw, which may be zero. Unless the orders are listed, prefixes of the same
// boxes share a node, so that paths of many optima meet.
func anyAdversary(in *instances.Instance, draw func() int64, exact bool) *verify.Certificate {
	c := &verify.Certificate{Game: lp.Game{Instance: in}, Exact: exact}
	p, orders := &c.Proposal, slices.Collect(in.Orders())
	prefixes, numbers := [][]int{{}}, map[string]int32{}
	for from := 0; from < len(prefixes); from++ {
		prefix := prefixes[from]
		var lanes []int
		for _, order := range orders {
			if len(order) > len(prefix) && slices.Equal(order[:len(prefix)], prefix) {
				lanes = append(lanes, order[len(prefix)])
			}
		}
		if len(lanes) < 2 {
			continue
		}
		slices.Sort(lanes)
		for i, lane := range slices.Compact(lanes) {
			next := append(slices.Clone(prefix), lane)
			key := fmt.Sprint(next)
			if in.Listed() == nil {
				key = fmt.Sprint(slices.Sorted(slices.Values(next)))
			}
			if numbers[key] == 0 {
				numbers[key], prefixes = int32(len(prefixes)), append(prefixes, next)
			}
			p.Moves = append(p.Moves, lp.Move{From: int32(from), Lane: int32(lane), Next: numbers[key]})
			weight := draw()
			if i == 0 {
				weight++
			}
			if exact {
				p.Weights.Exact = append(p.Weights.Exact, big.NewRat(weight, 7))
			} else {
				p.Weights.Float = append(p.Weights.Float, float64(weight)*1e30)
			}
		}
	}
	return c
}

// testRefuses spoils one part of a true theorem at a time.
func testRefuses(t *testing.T, check func(*testing.T, ...string) error) {
	c := solved(t, testkit.Game("ladder n=4 top=3/2 delta=1/100"))
	fork := func(th *theorem) *node {
		return th.graph[slices.IndexFunc(th.graph, func(n *node) bool { return len(n.moves) > 1 })]
	}
	for _, test := range []struct {
		name, flaw string
		spoil      func(*theorem)
		old, new   string
	}{
		{name: "a bound 3e-8 lower", flaw: "BoundTooLow", spoil: func(th *theorem) { th.bound.Sub(th.bound, number.Must("3e-8")) }},
		{name: "a bound of 0", flaw: "BoundTooLow", spoil: func(th *theorem) { th.bound.SetInt64(0) }},
		{name: "an easier instance", flaw: "BoundTooLow", old: "(100, 1 # 100)", new: "(1, 1 # 100)"},
		{name: "a box twice", flaw: "NoOrder", spoil: func(th *theorem) { th.graph[len(th.graph)-1].moves[0].box = 1 }},
		{name: "a box that does not exist", flaw: "NoOrder", spoil: func(th *theorem) { th.graph[len(th.graph)-1].moves[0].box = len(th.boxes) }},
		{name: "a box on no path", flaw: "NoOrder", spoil: func(th *theorem) { th.boxes = append(th.boxes, instances.Sure("more", big.NewRat(1, 9))) }},
		{name: "a path that ends early", flaw: "NoOrder", spoil: func(th *theorem) { fork(th).moves[1].next = th.graph[0] }},
		{name: "probabilities below 1", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(0, 98 # 100)"},
		{name: "probabilities above 1", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(0, 1)"},
		{name: "a negative probability", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(0, 1); (1, -1 # 100)"},
		{name: "a negative value", flaw: "NoDistribution", old: "(0, 99 # 100)", new: "(-1, 99 # 100)"},
		{name: "a weight of 0", flaw: "WrongWeights", spoil: func(th *theorem) { fork(th).moves[0].weight = 0 }},
		{name: "weights above 1", flaw: "WrongWeights", spoil: func(th *theorem) { fork(th).moves[0].weight = certain + 1 }},
		{name: "numbers that overflow", flaw: "WrongScale", old: "scale : Q := (1 # 8)", new: "scale : Q := (2 # 3)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			th := testkit.Must(prepare(t.Context(), testkit.Must(subjectOf(t.Context(), c))))
			if test.spoil != nil {
				test.spoil(th)
			}
			var file strings.Builder
			testkit.Must(0, th.write(t.Context(), &file))
			testkit.WantError(t, check(t, strings.Replace(file.String(), test.old, test.new, 1)), test.flaw)
		})
	}
}
