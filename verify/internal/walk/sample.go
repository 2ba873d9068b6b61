// Package walk follows the players of an accepted certificate along its orders. It works
// in floating point, on the kernel's own boxes, for tables and pictures, and proves nothing.
package walk

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Sample is a sample of the adversary's orders.
type Sample struct {
	// Orders holds each order of the sample once, by how soon its prizes come.
	Orders []*Order

	certificate *verify.Certificate
	lanes       [][]*Box
	graph       *adversary.Graph // for the class any
	rewards     []float64        // of the best reply at the graph's nodes, once they are needed
}

// Order is an order that the adversary plays.
type Order struct {
	Boxes  []*Box
	Lanes  []int
	Share  float64 // of the sample
	Chance float64 // the adversary's

	nodes []int32 // the adversary's, after each box until the rest is forced
	delay float64 // the sum of each prize's mean times its place
}

// Draw samples the adversary of a certificate of an instance. The same certificate gives the same sample.
func Draw(c *verify.Certificate) (*Sample, error) {
	const fewest, most, mostBoxes = 10, 300, 10_000_000
	in := c.Game.Instance
	r := &Sample{certificate: c, lanes: lanesOf(in)}
	draws := min(max(mostBoxes/in.Size(), fewest), most)
	switch c.Game.Kind() {
	case lp.TargetGame:
		chances := Shares(c.Proposal.Weights)
		for j, share := range spread(chances, draws) {
			r.Orders = append(r.Orders, &Order{Share: share, Lanes: c.Proposal.Orders[j], Chance: chances[j]})
		}
	case lp.OrderGame:
		r.drawPaths(draws)
	case lp.FormulaGame, lp.DirectGame, lp.LinearProgram:
		return nil, errNoOrders
	default:
		return nil, kernel.ErrKind
	}
	if len(r.Orders) == 0 {
		return nil, errors.New("the adversary's weights are too large or too small to draw")
	}
	for _, o := range r.Orders {
		o.Boxes = r.boxes(o.Lanes)
		for t, b := range o.Boxes {
			o.delay += float64(t) * b.Prize
		}
	}
	slices.SortFunc(r.Orders, func(a, b *Order) int { return cmp.Or(cmp.Compare(a.delay, b.delay), slices.Compare(a.Lanes, b.Lanes)) })
	return r, nil
}

var errNoOrders = errors.New("this kind of game has no random order of an adversary")

func (r *Sample) drawPaths(draws int) {
	c := r.certificate
	r.graph = adversary.New(c.Proposal.Moves, c.Proposal.Weights.At)
	random := rand.New(rand.NewPCG(1, 1))
	for k := range draws {
		lanes, nodes := r.graph.Draw((float64(k)+0.5)/float64(draws), random)
		if i := slices.IndexFunc(r.Orders, func(o *Order) bool { return slices.Equal(o.Lanes[:len(o.nodes)], lanes) }); i >= 0 {
			r.Orders[i].Share += 1 / float64(draws)
			continue
		}
		crowd := adversary.Start()
		for _, lane := range lanes {
			crowd = r.graph.Follow(crowd, lane)
		}
		r.Orders = append(r.Orders, &Order{Share: 1 / float64(draws), Chance: crowd.Mass(), Lanes: Complete(c.Game.Instance, lanes), nodes: nodes})
	}
}

// spread yields the places that n evenly spread quantiles of some chances fall on, each with its share of them.
func spread(chances []float64, n int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		sum, before := 0.0, 0.0
		for i, chance := range chances {
			sum += chance
			upTo := math.Round(sum * float64(n))
			if upTo > before && !yield(i, (upTo-before)/float64(n)) {
				return
			}
			before = upTo
		}
	}
}

func (r *Sample) boxes(order []int) []*Box {
	boxes, next := make([]*Box, len(order)), make([]int, len(r.lanes))
	for t, l := range order {
		boxes[t] = r.lanes[l][next[l]]
		next[l]++
	}
	return boxes
}

// Typical cuts the sample into k equal parts, and returns the heaviest order of each, in the sample's
// sequence. Where one order is the heaviest of several parts, the heaviest of the rest fill up.
func (r *Sample) Typical(k int) []*Order {
	const rounding = 1e-9
	heaviest, before := make([]*Order, k), 0.0
	for _, o := range r.Orders {
		for part := int((before + rounding) * float64(k)); part < k && float64(part) < (before+o.Share-rounding)*float64(k); part++ {
			if heaviest[part] == nil || o.Chance > heaviest[part].Chance {
				heaviest[part] = o
			}
		}
		before += o.Share
	}
	chosen := map[*Order]bool{}
	for _, o := range append(heaviest, slices.SortedStableFunc(slices.Values(r.Orders), func(a, b *Order) int { return cmp.Compare(b.Chance, a.Chance) })...) {
		if o != nil && len(chosen) < k {
			chosen[o] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(r.Orders), func(o *Order) bool { return !chosen[o] })
}
