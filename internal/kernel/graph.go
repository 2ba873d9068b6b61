package kernel

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// maxHinges limits the prefix functions held at one time, and so the memory.
const maxHinges = 10_000_000

// graph is an adversary whose every path is known to be an order, up to where
// the rest is forced. It starts at node 0, and its moves lead to later nodes.
type graph[T arith.Rigorous[T]] []node[T]

type node[T arith.Rigorous[T]] struct {
	moves  []move[T]     // none if the rest is forced
	reward T             // the best expected reward from here on
	optima tree.Range[T] // the online optima of the paths from here on
}

type move[T arith.Rigorous[T]] struct {
	chance T
	box    *tree.Box[T]
	next   int
}

// checkAdversary returns the best reward against the adversary's random order,
// over the expected optimum of that order. The algorithm is shown the node that
// the adversary is at, which can only help it.
func checkAdversary[T arith.Rigorous[T]](ctx context.Context, t *tree.Tree, values *tree.Values[T], p *Proposal) (ratio T, err error) {
	g, err := graphOf(ctx, t, values, p)
	if err != nil {
		return ratio, err
	}
	if err := g.reply(ctx); err != nil {
		return ratio, err
	}
	opt, err := g.optimum(ctx)
	if err != nil {
		return ratio, err
	}
	return g[0].reward.Quo(opt), nil
}

// countNodes confirms that the moves are sorted and have no cycle.
func countNodes(p *Proposal) (int, error) {
	if p.Weights.Len() != len(p.Moves) {
		return 0, fmt.Errorf("%d weights for %d moves", p.Weights.Len(), len(p.Moves))
	}
	count := 1
	for i, m := range p.Moves {
		switch {
		case m.From < 0 || i > 0 && m.From < p.Moves[i-1].From:
			return 0, fmt.Errorf("move %d: the moves are not sorted by their node", i)
		case m.Next <= m.From:
			return 0, fmt.Errorf("node %d: a move leads back to node %d; moves must lead to later nodes, so that there is no cycle", m.From, m.Next)
		case int(m.Next) > len(p.Moves):
			return 0, fmt.Errorf("node %d: a move leads to node %d, which does not exist", m.From, m.Next)
		}
		count = max(count, int(m.Next)+1)
	}
	return count, nil
}

// graphOf confirms that every path of a proposal is an order. It fills in the
// moves, and the reward and optima of the nodes that have none.
func graphOf[T arith.Rigorous[T]](ctx context.Context, t *tree.Tree, values *tree.Values[T], p *Proposal) (graph[T], error) {
	count, err := countNodes(p)
	if err != nil {
		return nil, err
	}
	g, moves, end := make(graph[T], count), make([]move[T], len(p.Moves)), 0
	ahead := positions{0: {}}
	for u := range g {
		if err := progress.Tick(ctx, "checking the adversary", u, count); err != nil {
			return nil, err
		}
		pos, reached := ahead[u]
		if !reached {
			return nil, fmt.Errorf("node %d: no move leads to it", u)
		}
		delete(ahead, u)
		first := end
		for end < len(p.Moves) && int(p.Moves[end].From) == u {
			end++
		}
		if first == end {
			if !t.Forced(pos) {
				return nil, fmt.Errorf("node %d: it has no moves, but more than one order could follow", u)
			}
			tail := values.Tail(pos)
			g[u].reward, g[u].optima = tail, tree.Range[T]{Least: tail, Most: tail}
			continue
		}
		total, err := arith.Sum[T](&p.Weights, first, end)
		if err != nil {
			return nil, fmt.Errorf("node %d: %w", u, err)
		}
		for i := first; i < end; i++ {
			box, err := ahead.enter(t, pos, p.Moves[i])
			if err != nil {
				return nil, fmt.Errorf("node %d, move to node %d: %w", u, p.Moves[i].Next, err)
			}
			moves[i] = move[T]{arith.At[T](&p.Weights, i).Quo(total), &values.Boxes[box], int(p.Moves[i].Next)}
		}
		g[u].moves = moves[first:end]
	}
	return g, nil
}

// positions holds the position of each node that has been reached and not yet left.
type positions map[int]tree.Pos

// enter confirms that a move may be made at a position, and returns the place of its box.
func (ahead positions) enter(t *tree.Tree, from tree.Pos, m Move) (int, error) {
	if t.Forced(from) {
		return 0, errors.New("the rest of the order is forced here, so the node must have no moves")
	}
	step, allowed := t.Step(from, int(m.Lane))
	if !allowed {
		return 0, fmt.Errorf("no order of the instance goes on with lane %d here", m.Lane)
	}
	if pos, reached := ahead[int(m.Next)]; reached && pos != step.Next {
		return 0, errors.New("another path reaches that node with different boxes or orders to come")
	}
	ahead[int(m.Next)] = step.Next
	return step.Box, nil
}

// reply fills in the reward and optima of the other nodes, by backward induction.
func (g graph[T]) reply(ctx context.Context) error {
	for u := range slices.Backward(g) {
		if err := progress.Tick(ctx, "checking the best reply", len(g)-u, len(g)); err != nil {
			return err
		}
		here := &g[u]
		for i, m := range slices.Backward(here.moves) {
			here.reward = here.reward.Add(m.chance.Mul(m.box.Worth(g[m.next].reward)))
			optima := g[m.next].optima.Before(m.box)
			if i < len(here.moves)-1 {
				optima = optima.Union(here.optima)
			}
			here.optima = optima
		}
	}
	return nil
}

// optimum returns the expected optimum of the random order. Going forward, each
// node gets the sum, over the paths to it, of chance times prefix function. That
// is only ever evaluated at the node's optima, so few of its hinges matter.
func (g graph[T]) optimum(ctx context.Context) (opt T, err error) {
	sums, hinges := make([]tree.Prefix[T], len(g)), 1
	sums[0] = tree.Start[T]()
	var spare [][]tree.Hinge[T] // the memory of a few nodes that are done
	for u := range g {
		if err := progress.Tick(ctx, "checking the optimum", u, len(g)); err != nil {
			return opt, err
		}
		sum := sums[u]
		sums[u], hinges = tree.Prefix[T]{}, hinges-len(sum.Hinges)
		if len(g[u].moves) == 0 {
			sum.Tidy()
			opt = opt.Add(sum.At(g[u].reward))
		} else {
			sum.Restrict(g[u].optima)
		}
		for _, m := range g[u].moves {
			next := &sums[m.next]
			if hinges -= len(next.Hinges); next.Hinges == nil && len(spare) > 0 {
				next.Hinges, spare = spare[len(spare)-1], spare[:len(spare)-1]
			}
			next.Add(m.chance, sum, m.box)
			if hinges += len(next.Hinges); hinges > maxHinges {
				return opt, fmt.Errorf("node %d: the prefix functions have more than the limit of %d pieces", u, maxHinges)
			}
		}
		if len(spare) < 4 && cap(sum.Hinges) <= 8 {
			spare = append(spare, sum.Hinges[:0])
		}
	}
	return opt, nil
}
