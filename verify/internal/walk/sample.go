// Package walk follows the players of an accepted certificate along its orders. It works
// in floating point, on the kernel's own boxes, for tables and pictures, and proves nothing.
package walk

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hardness/hardness/internal/adversary"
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
	Boxes []*Box
	Share float64 // of the sample

	lanes  []int
	nodes  []int32 // the adversary's, after each box until the rest is forced
	chance float64 // for a listed order
	delay  float64 // the sum of each prize's mean times its place
}

// Draw samples the adversary of a certificate of an instance. The same certificate gives the same sample.
func Draw(c *verify.Certificate) *Sample {
	const fewest, most, mostBoxes = 10, 300, 10_000_000
	in := c.Game.Instance
	r := &Sample{certificate: c, lanes: lanesOf(in)}
	draws := min(max(mostBoxes/in.Size(), fewest), most)
	if c.Game.Kind() == lp.TargetGame {
		chances := Shares(c.Proposal.Weights)
		for j, share := range spread(chances, draws) {
			r.Orders = append(r.Orders, &Order{Share: share, lanes: c.Proposal.Orders[j], chance: chances[j]})
		}
	} else {
		r.graph = adversary.New(c.Proposal.Moves, c.Proposal.Weights.At)
		random := rand.New(rand.NewPCG(1, 1))
		for k := range draws {
			lanes, nodes := r.graph.Draw((float64(k)+0.5)/float64(draws), random)
			if i := slices.IndexFunc(r.Orders, func(o *Order) bool { return slices.Equal(o.lanes[:len(o.nodes)], lanes) }); i >= 0 {
				r.Orders[i].Share += 1 / float64(draws)
			} else {
				r.Orders = append(r.Orders, &Order{Share: 1 / float64(draws), lanes: Complete(in, lanes), nodes: nodes})
			}
		}
	}
	for _, o := range r.Orders {
		o.Boxes = r.boxes(o.lanes)
		for t, b := range o.Boxes {
			o.delay += float64(t) * b.Prize
		}
	}
	slices.SortFunc(r.Orders, func(a, b *Order) int { return cmp.Or(cmp.Compare(a.delay, b.delay), slices.Compare(a.lanes, b.lanes)) })
	return r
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

// Typical returns up to k orders that are spread evenly through the sample, in its sequence.
func (r *Sample) Typical(k int) []*Order {
	shares := make([]float64, len(r.Orders))
	for i, o := range r.Orders {
		shares[i] = o.Share
	}
	// A likely order may take several quantiles, so finer ones are tried until there are enough.
	for n := k; ; n++ {
		var typical []*Order
		for i := range spread(shares, n) {
			typical = append(typical, r.Orders[i])
		}
		if len(typical) < min(k, len(r.Orders)) {
			continue
		}
		for len(typical) > k {
			typical = slices.Delete(typical, 1, 2)
		}
		return typical
	}
}

// Chance returns the adversary's chance of an order.
func (r *Sample) Chance(o *Order) float64 {
	if r.graph == nil {
		return o.chance
	}
	crowd := adversary.Start()
	for _, lane := range o.lanes[:len(o.nodes)] {
		crowd = r.graph.Follow(crowd, lane)
	}
	return crowd.Mass()
}
