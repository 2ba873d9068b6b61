package lp

import (
	"context"
	"fmt"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// derivedEdge is the last move of a prefix. Edge e ends prefix e+1; prefix 0 is empty.
type derivedEdge struct {
	from  int // the prefix before
	move  tree.Move
	reach int // the column of the chance to reach that prefix
	take  int // the column of the box's lowest value; the others follow
}

// derivedLP is the layout of the program of an instance.
type derivedLP struct {
	values *tree.Values[arith.Exact]
	edges  []derivedEdge
	ends   []int // the prefix of each order row
}

// derived writes the program of an instance against every order-unaware
// algorithm. For each prefix k it has the chance reach_k of passing all its
// boxes, the gain_k from them, and for each value i of its last box the chance
// take_k_i of reaching and accepting it, given that the box holds that value. A
// prefix that only one order extends gets that order's row, with the tail's optimum.
func (f *Formulation) derived(ctx context.Context, in *instances.Instance) error {
	t, err := tree.New((*boxes.Instance)(in))
	if err != nil {
		return err
	}
	boxes := slices.Concat(in.Lanes()...)
	widest := slices.MaxFunc(boxes, func(a, b instances.Box) int { return len(a.Outcomes()) - len(b.Outcomes()) })
	if limit := maxTerms / (4*len(widest.Outcomes()) + 8); t.Edges(limit) > limit {
		return tooManyTerms(in.String())
	}
	d := &derivedLP{values: tree.ValuesOf[arith.Exact](t)}
	var anyOptimum arith.Exact // all orders' optima are within a factor of two
	for _, b := range slices.Backward(d.values.Boxes) {
		anyOptimum = b.Worth(anyOptimum)
	}
	scale := f.scaleFor(anyOptimum)

	type state struct {
		prefix, reach, gain int
		opt                 tree.Prefix[arith.Exact]
	}
	one := arith.Int[arith.Exact](1)
	step := func(from state, m tree.Move, edge int) state {
		box, to := &d.values.Boxes[m.Box], state{prefix: edge + 1}
		d.edges = append(d.edges, derivedEdge{from.prefix, m, from.reach, len(f.owner)})
		f.Model.Notes = append(f.Model.Notes, fmt.Sprintf("prefix %d is prefix %d and then box %s", to.prefix, from.prefix, boxes[m.Box].Name()))
		var reach, gain expression
		reach.add(plusOne, from.reach)
		gain.add(plusOne, from.gain)
		gain.add(box.Free.Mul(scale).Rat(), from.reach)
		for i, o := range box.Outcomes {
			take := f.column(fmt.Sprintf("take%d_%d", to.prefix, i), false, len(f.Model.Rows))
			var excess expression
			excess.add(plusOne, take)
			excess.add(minusOne, from.reach)
			f.row(fmt.Sprintf("cap%d_%d", to.prefix, i), excess, AtMost)
			reach.add(neg(o.Prob.Rat()), take)
			gain.add(o.Prob.Mul(o.Value).Mul(scale).Rat(), take)
		}
		to.reach, to.gain = f.define(fmt.Sprint("reach", to.prefix), reach), f.define(fmt.Sprint("gain", to.prefix), gain)
		to.opt.Add(one, from.opt, box)
		to.opt.Tidy()
		return to
	}
	end := func(s state, p tree.Pos) {
		tail := d.values.Tail(p)
		var reward expression
		reward.add(plusOne, s.gain)
		reward.add(tail.Mul(scale).Rat(), s.reach)
		f.order(reward, s.opt.At(tail).Mul(scale).Rat())
		d.ends = append(d.ends, s.prefix)
	}
	f.propose, f.weigh = d.propose, d.weigh
	return tree.Walk(ctx, t, state{0, unit, nothing, tree.Start[arith.Exact]()}, step, end)
}

// propose turns the weights of the orders into a tree of moves, and the takes into a policy.
func (d *derivedLP) propose(primal, weights []float64) *Proposal {
	mass := make([]float64, len(d.edges)+1)
	for j, prefix := range d.ends {
		mass[prefix] = weights[j]
	}
	for e, edge := range slices.Backward(d.edges) {
		mass[edge.from] += mass[e+1]
	}
	p := &Proposal{Strategy: Vector{Float: make([]float64, len(d.edges))}}
	node := make([]int32, len(mass))
	for e, edge := range d.edges {
		if mass[e+1] > 0 {
			node[e+1] = int32(len(p.Moves) + 1)
			p.Moves = append(p.Moves, Move{From: node[edge.from], Lane: int32(edge.move.Lane), Next: node[e+1]})
			p.Weights.Float = append(p.Weights.Float, mass[e+1])
		}
		reach, taken := 1.0, 0.0
		if edge.reach != unit {
			reach = primal[edge.reach]
		}
		for i, o := range d.values.Boxes[edge.move.Box].Outcomes {
			taken += float64(arith.Of[approx.Float](o.Prob.Rat())) * primal[edge.take+i]
		}
		if reach > 0 {
			p.Strategy.Float[e] = min(1, taken/reach)
		}
	}
	return p
}

// weigh finds the chance of each order under an adversary's graph.
func (d *derivedLP) weigh(p *Proposal) []float64 {
	g := adversary.New(p.Moves, p.Weights.At)
	crowds := make([]adversary.Crowd, len(d.edges)+1)
	crowds[0] = adversary.Start()
	for e, edge := range d.edges {
		crowds[e+1] = g.Follow(crowds[edge.from], edge.move.Lane)
	}
	weights := make([]float64, len(d.ends))
	for j, prefix := range d.ends {
		weights[j] = crowds[prefix].Mass()
	}
	return weights
}
