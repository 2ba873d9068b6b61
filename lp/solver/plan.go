package solver

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// plan is the orders that a solver looks at: numbered positions, and the steps
// between them. The start is position 0, and those after fewer boxes come first.
type plan[T approx.Point[T]] struct {
	first  []int32 // position p has steps[first[p]:first[p+1]], and none if it is forced
	steps  []step
	optima []tree.Range[T] // of the orders that the plan has from each position on
}

type step struct{ lane, box, next int32 }

func (p *plan[T]) from(position int32) []step { return p.steps[p.first[position]:p.first[position+1]] }

// menu appends the moves that a solver looks at from a position: one at least, unless it is forced.
type menu func(tree.Pos, []tree.Move) []tree.Move

// survey makes the plan of the positions that a menu reaches, if the memory allows so many states for each.
func (g *graph[T]) survey(ctx context.Context, offer menu, density float64) error {
	p := &g.plan
	*p = plan[T]{p.first[:0], p.steps[:0], p.optima[:0]}
	var moves []tree.Move
	var next []tree.Pos
	ids, count := map[tree.Pos]int32{}, int32(1)
	for level := []tree.Pos{{}}; len(level) > 0; level, next = next, level[:0] {
		clear(ids)
		for _, pos := range level {
			var optima tree.Range[T]
			if moves = offer(pos, moves[:0]); len(moves) == 0 {
				optima = tree.Range[T]{Least: g.values.Tail(pos), Most: g.values.Tail(pos)}
			}
			p.first, p.optima = append(p.first, int32(len(p.steps))), append(p.optima, optima)
			for _, m := range moves {
				id, known := ids[m.Next]
				if !known {
					id, ids[m.Next], next = count, count, append(next, m.Next)
					count++
				}
				p.steps = append(p.steps, step{int32(m.Lane), int32(m.Box), id})
			}
			states := float64(count) * density
			if err := g.afford(states*bytesPerState, states); err != nil {
				return err
			}
			if err := progress.Tick(ctx, "finding the positions", len(p.first), 0); err != nil {
				return err
			}
		}
	}
	p.first = append(p.first, int32(len(p.steps)))
	for id := range slices.Backward(p.optima) {
		for i, s := range p.from(int32(id)) {
			optima := p.optima[s.next].Before(&g.values.Boxes[s.box])
			if i > 0 {
				optima = optima.Union(p.optima[id])
			}
			p.optima[id] = optima
		}
	}
	return ctx.Err()
}
