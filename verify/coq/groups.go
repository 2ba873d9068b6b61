package coq

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// sameHinge is the distance, relative to the highest optimum, within which two hinges count as one.
const sameHinge = 1e-13

// group is some of the paths from a node: their chance, and the mean of their optima.
type group struct{ mass, mean approx.Float }

// group decides which paths Checker.v takes together.
//
// The optimum of a whole order is a convex, piecewise linear function of the
// optimum s of the boxes after a node. Call the kinks of these functions, over
// all paths to the node, its hinges. Between two hinges they are all linear, so
// the paths whose s lies there can be replaced by their mean at no loss. A good
// adversary has few hinges, and one or two groups at most nodes.
func (g graph) group(ctx context.Context, floats []box) error {
	for _, n := range g[1:] {
		n.low = approx.Float(math.Inf(1))
		for _, m := range n.moves {
			n.low, n.high = min(n.low, floats[m.box].Worth(m.next.low)), max(n.high, floats[m.box].Worth(m.next.high))
		}
	}

	start := g[len(g)-1]
	start.hinges = []approx.Float{0}
	for i, n := range slices.Backward(g) {
		if err := progress.Tick(ctx, "finding the hinges", len(g)-i, len(g)); err != nil {
			return err
		}
		slices.Sort(n.hinges)
		n.hinges = slices.Clone(slices.CompactFunc(n.hinges, func(a, b approx.Float) bool { return max(a-b, b-a) <= sameHinge*start.high }))
		for _, m := range n.moves {
			m.next.inherit(n.hinges, floats[m.box])
		}
	}

	g[0].groups = []group{{mass: 1}}
	for i, n := range g[1:] {
		if err := progress.Tick(ctx, "grouping the orders", i, len(g)); err != nil {
			return err
		}
		n.gather(floats)
	}
	return nil
}

// inherit adds the hinges of a node that leads to n through the box b. A hinge at
// h stands for the term max(s, h), and max(b.Worth(s), h) is the mean of
// max(s, v, b.Inverse(h)). Only s from n.low to n.high matters.
func (n *node) inherit(hinges []approx.Float, b box) {
	for i, h := range hinges {
		from := max(b.Inverse(h), n.low)
		for j, o := range b.Outcomes {
			// The first hinge has already given every value that a higher one would.
			if at := max(o.Value, from); at < n.high && (j == 0 || i == 0 && at > from) {
				n.hinges = append(n.hinges, at)
			}
		}
	}
}

// gather makes a group for each stretch between hinges that some path's optimum lies in.
func (n *node) gather(floats []box) {
	var stretches []int // of the groups
	for i := range n.moves {
		m := &n.moves[i]
		for _, from := range m.next.groups {
			mass, mean := from.mass*approx.Float(m.weight)/certain, floats[m.box].Worth(from.mean)
			// The lowest hinge may be n.low itself, which rounding must not put above the mean.
			stretch, on := slices.BinarySearch(n.hinges, max(mean, n.low))
			if on {
				stretch++
			}
			k := slices.Index(stretches, stretch)
			if k < 0 {
				k, stretches, n.groups = len(stretches), append(stretches, stretch), append(n.groups, group{mean: mean})
			}
			if to := &n.groups[k]; mass > 0 {
				to.mass += mass
				to.mean += (mean - to.mean) * (mass / to.mass)
			}
			m.into = append(m.into, k)
		}
	}
	n.hinges = nil
}

// scaleFor returns a power of two that brings the highest optimum between 1/4 and 1/2.
// By the prophet inequality no order has less than half of that, so few bits are lost.
func scaleFor(highest approx.Float) *big.Rat {
	_, exponent := math.Frexp(float64(highest))
	return new(big.Rat).SetFloat64(math.Ldexp(1, -exponent-1))
}

// box is a distribution in floats.
type box = tree.Box[approx.Float]

func floatsOf(all []instances.Box) []box {
	floats := make([]box, len(all))
	for i, b := range all {
		floats[i] = tree.BoxOf[approx.Float](b)
	}
	return floats
}
