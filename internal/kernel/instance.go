package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// maxHinges limits the prefix functions held at one time, and so the memory.
const maxHinges = 10_000_000

// checkInstance evaluates an adversary and a policy on an instance, for the
// class of all order-unaware algorithms.
func checkInstance[T arith.Rigorous[T]](ctx context.Context, in *boxes.Instance, p *Proposal) (s sides[T], err error) {
	t, err := tree.New(in)
	if err != nil {
		return s, err
	}
	values := tree.ValuesOf[T](t)
	if s.upper, err = checkAdversary(ctx, t, values, p); err != nil {
		return s, fmt.Errorf("adversary: %w", err)
	}
	// With one order there is nothing to decide, and the empty policy is complete.
	if p.Strategy.Len() > 0 || len(p.Moves) == 0 {
		if err := checkPolicy(ctx, t, values, &p.Strategy, &s); err != nil {
			return s, fmt.Errorf("algorithm: %w", err)
		}
	}
	return s, nil
}

// node is what the checker finds out about a node of the adversary's graph.
type node[T arith.Rigorous[T]] struct {
	reached bool
	pos     tree.Pos
	opt     tree.Prefix[T] // the sum, over the paths to it, of chance times prefix function
	reward  T              // the best expected reward from here on
}

// checkAdversary returns the best reward against the adversary's random order,
// over the expected optimum of that order. The algorithm is shown the node that
// the adversary is at, which can only help it.
func checkAdversary[T arith.Rigorous[T]](ctx context.Context, t *tree.Tree, values *tree.Values[T], p *Proposal) (ratio T, err error) {
	if p.Weights.Len() != len(p.Moves) {
		return ratio, fmt.Errorf("%d weights for %d moves", p.Weights.Len(), len(p.Moves))
	}
	count := 1
	for i, m := range p.Moves {
		switch {
		case m.From < 0 || i > 0 && m.From < p.Moves[i-1].From:
			return ratio, fmt.Errorf("move %d: the moves are not sorted by their node", i)
		case m.Next <= m.From:
			return ratio, fmt.Errorf("node %d: a move leads back to node %d; moves must lead to later nodes, so that there is no cycle", m.From, m.Next)
		case int(m.Next) > len(p.Moves):
			return ratio, fmt.Errorf("node %d: a move leads to node %d, which does not exist", m.From, m.Next)
		}
		count = max(count, int(m.Next)+1)
	}
	nodes := make([]node[T], count)
	nodes[0] = node[T]{reached: true, opt: tree.Start[T]()}
	chances, shown := make([]T, len(p.Moves)), make([]*tree.Box[T], len(p.Moves))

	// Forward: confirm that every path is an order, and add up the expected optimum.
	var opt T
	var allowed []tree.Move
	hinges, end := 1, 0
	for u := range nodes {
		if err := progress.Tick(ctx, "checking the adversary", u, count); err != nil {
			return ratio, err
		}
		first, here := end, &nodes[u]
		for end < len(p.Moves) && int(p.Moves[end].From) == u {
			end++
		}
		if !here.reached {
			return ratio, fmt.Errorf("node %d: no move leads to it", u)
		}
		hinges -= len(here.opt.Hinges)
		prefix := here.opt
		here.opt = tree.Prefix[T]{}
		prefix.Tidy()
		allowed = t.Moves(here.pos, allowed[:0])
		if first == end {
			if len(allowed) > 0 {
				return ratio, fmt.Errorf("node %d: it has no moves, but more than one order could follow", u)
			}
			here.reward = values.Tail(here.pos)
			opt = opt.Add(prefix.At(here.reward))
			continue
		}
		total, err := arith.Sum[T](&p.Weights, first, end)
		if err != nil {
			return ratio, fmt.Errorf("node %d: %w", u, err)
		}
		for i := first; i < end; i++ {
			next := &nodes[p.Moves[i].Next]
			m, err := next.enter(allowed, int(p.Moves[i].Lane))
			if err != nil {
				return ratio, fmt.Errorf("node %d, move to node %d: %w", u, p.Moves[i].Next, err)
			}
			chances[i], shown[i] = arith.At[T](&p.Weights, i).Quo(total), &values.Boxes[m.Box]
			hinges -= len(next.opt.Hinges)
			next.opt.Add(chances[i], prefix, shown[i])
			if hinges += len(next.opt.Hinges); hinges > maxHinges {
				return ratio, fmt.Errorf("node %d: the prefix functions have more than the limit of %d pieces", u, maxHinges)
			}
		}
	}

	// Backward: the best reply.
	for i, m := range slices.Backward(p.Moves) {
		if err := progress.Tick(ctx, "checking the best reply", len(p.Moves)-i, len(p.Moves)); err != nil {
			return ratio, err
		}
		nodes[m.From].reward = nodes[m.From].reward.Add(chances[i].Mul(shown[i].Worth(nodes[m.Next].reward)))
	}
	return nodes[0].reward.Quo(opt), nil
}

// enter confirms that the allowed move in a lane may lead to n, and returns that move.
func (n *node[T]) enter(allowed []tree.Move, lane int) (tree.Move, error) {
	i := slices.IndexFunc(allowed, func(m tree.Move) bool { return m.Lane == lane })
	switch {
	case len(allowed) == 0:
		return tree.Move{}, errors.New("the rest of the order is forced here, so the node must have no moves")
	case i < 0:
		return tree.Move{}, fmt.Errorf("no order of the instance goes on with lane %d here", lane)
	case n.reached && n.pos != allowed[i].Next:
		return tree.Move{}, errors.New("another path reaches that node with different boxes or orders to come")
	}
	n.reached, n.pos = true, allowed[i].Next
	return allowed[i], nil
}

// checkPolicy plays a policy on every order. The policy has a number for each
// move of each prefix: the chance to accept that box, highest values first.
// Where the rest is forced it plays the optimum.
func checkPolicy[T arith.Rigorous[T]](ctx context.Context, t *tree.Tree, values *tree.Values[T], accept *arith.Vector, s *sides[T]) error {
	if t.Edges(accept.Len()) != accept.Len() {
		return fmt.Errorf("its %d numbers are not one for each move of each prefix", accept.Len())
	}
	for i := range accept.Len() {
		if len(accept.Exact) == 0 && accept.Float[i] > 1 || len(accept.Exact) > 0 && accept.Exact[i].Cmp(big.NewRat(1, 1)) > 0 {
			return fmt.Errorf("number %d is a chance above 1", i)
		}
	}
	type state struct {
		reach, gain T
		opt         tree.Prefix[T]
	}
	one := arith.Int[T](1)
	step := func(from state, m tree.Move, edge int) state {
		box, a := &values.Boxes[m.Box], arith.At[T](accept, edge)
		to := state{reach: from.reach.Mul(one.Sub(a)), gain: from.gain.Add(from.reach.Mul(box.Gain(a)))}
		to.opt.Add(one, from.opt, box)
		to.opt.Tidy()
		return to
	}
	end := func(last state, p tree.Pos) {
		tail := values.Tail(p)
		s.atMost(last.gain.Add(last.reach.Mul(tail)).Quo(last.opt.At(tail)))
	}
	return tree.Walk(ctx, t, state{reach: one, opt: tree.Start[T]()}, step, end)
}
