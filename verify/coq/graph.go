package coq

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
)

// certain is the sum of a node's weights, as in Fixed.v.
const certain = 1 << 48

// graph is an adversary as Checker.v wants it: every path runs to the last box.
// The nodes are sorted by their boxes to come, so the end is first and the start last.
type graph []*node

type node struct {
	moves  []move
	coming int // how many boxes
	number int // its place in the graph

	low, high approx.Float   // the range of the optimum of the boxes to come
	hinges    []approx.Float // see group
	groups    []group
}

type move struct {
	box    int // its place in the lanes laid end to end
	weight uint64
	next   *node
	into   []int // for each group of next, the group that it joins
}

// unfolding follows the paths of a checked proposal, depth first.
type unfolding struct {
	ctx      context.Context
	proposal *lp.Proposal
	listed   [][]int // sorted
	ends     []int   // for each lane, the place after its last box
	places   []int   // for each lane, the place of its next box
	prefix   []int   // the lanes shown so far

	graph   graph
	visited []*node // by the proposal's number
	forced  map[step]*node
	tails   [][]*node // for each lane, the node of its last k boxes
}

type step struct {
	box  int
	next *node
}

// unfold rounds the weights of an adversary, leaves out what then has no chance,
// and spells out the forced ends of the orders.
func unfold(ctx context.Context, in *instances.Instance, p *lp.Proposal) (graph, error) {
	u := unfolding{
		ctx: ctx, proposal: p, listed: slices.SortedFunc(slices.Values(in.Listed()), slices.Compare),
		graph: graph{{}}, visited: make([]*node, len(p.Moves)+1), forced: map[step]*node{},
	}
	place := 0
	for _, lane := range in.Lanes() {
		u.places = append(u.places, place)
		place += len(lane)
		u.ends = append(u.ends, place)
		u.tails = append(u.tails, []*node{u.graph[0]})
	}
	if _, err := u.visit(0); err != nil {
		return nil, err
	}
	slices.SortStableFunc(u.graph, func(a, b *node) int { return cmp.Compare(a.coming, b.coming) })
	return u.graph, nil
}

func (u *unfolding) visit(from int32) (*node, error) {
	if n := u.visited[from]; n != nil {
		return n, nil
	}
	if err := progress.Tick(u.ctx, "following the adversary", len(u.graph), 0); err != nil {
		return nil, err
	}
	byNode := func(m lp.Move, from int32) int { return cmp.Compare(m.From, from) }
	first, _ := slices.BinarySearchFunc(u.proposal.Moves, from, byNode)
	end, _ := slices.BinarySearchFunc(u.proposal.Moves, from+1, byNode)
	if first == end {
		u.visited[from] = u.tail()
		return u.visited[from], nil
	}
	var moves []move
	for i, weight := range round(&u.proposal.Weights, first, end) {
		if weight == 0 {
			continue
		}
		m := u.proposal.Moves[first+i]
		u.prefix = append(u.prefix, int(m.Lane))
		u.places[m.Lane]++
		next, err := u.visit(m.Next)
		if err != nil {
			return nil, err
		}
		u.places[m.Lane]--
		u.prefix = u.prefix[:len(u.prefix)-1]
		moves = append(moves, move{box: u.places[m.Lane], weight: weight, next: next})
	}
	u.visited[from] = u.add(moves...)
	return u.visited[from], nil
}

// tail returns the node of the one order that begins with the prefix. Equal tails are shared.
func (u *unfolding) tail() *node {
	n := u.graph[0]
	if len(u.listed) > 0 {
		i, _ := slices.BinarySearchFunc(u.listed, u.prefix, slices.Compare)
		places := slices.Clone(u.ends)
		for _, l := range slices.Backward(u.listed[i][len(u.prefix):]) {
			places[l]--
			n = u.force(step{places[l], n})
		}
		return n
	}
	for l, end := range u.ends { // only one lane has boxes left
		if left := end - u.places[l]; left > 0 {
			for len(u.tails[l]) <= left {
				known := len(u.tails[l])
				u.tails[l] = append(u.tails[l], u.force(step{end - known, u.tails[l][known-1]}))
			}
			n = u.tails[l][left]
		}
	}
	return n
}

func (u *unfolding) force(s step) *node {
	if u.forced[s] == nil {
		u.forced[s] = u.add(move{box: s.box, weight: certain, next: s.next})
	}
	return u.forced[s]
}

func (u *unfolding) add(moves ...move) *node {
	n := &node{moves: moves, coming: moves[0].next.coming + 1}
	u.graph = append(u.graph, n)
	return n
}

// round turns the weights from first up to end into whole numbers whose sum is
// certain. It rounds their running sums, in floats that cannot overflow.
func round(v *lp.Vector, first, end int) []uint64 {
	sums, total := make([]big.Float, end-first), new(big.Float)
	for i := range sums {
		if sum := sums[i].SetPrec(64); len(v.Exact) > 0 {
			sum.SetRat(v.Exact[first+i])
		} else {
			sum.SetFloat64(v.Float[first+i])
		}
		total = sums[i].Add(&sums[i], total)
	}
	weights, before := make([]uint64, len(sums)), uint64(0)
	for i := range sums {
		share, _ := new(big.Float).Quo(&sums[i], total).Float64()
		weights[i] = uint64(share*certain+0.5) - before
		before += weights[i]
	}
	return weights
}
