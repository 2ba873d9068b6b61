package game

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// Effort says how closely a mix on a grid is checked. Each gives a true bound.
type Effort int

// The efforts.
const (
	Usual    Effort = iota
	Exact           // in fractions for a Grid, and otherwise as usual
	Thorough        // with no shortcut for a payoff that does not split; for a Continuous game
)

// Guarantee returns what a mix on the program's grid guarantees: against the
// replies on that grid, or against all if the program is continuous. There is a
// weight, at least 0, for each point and then for each further choice.
func (p *Program) Guarantee(ctx context.Context, s *Side, weights *arith.Vector, effort Effort) (g Guarantee, err error) {
	defer arith.Catch(&err)
	if choices := p.n + 1 + len(s.Extras); weights.Len() != choices {
		return g, fmt.Errorf("%s: %d weights for %d choices", s.Player, weights.Len(), choices)
	}
	if effort == Exact && p.replies == Grid {
		exact := func(i int) num { return interval.NewReal(arith.At[arith.Exact](weights, i).Rat(), 0) }
		return newMix(p, s, exact).check(ctx, nil)
	}
	m := newMix(p, s, func(i int) span {
		if len(weights.Exact) == 0 { // the usual case, kept quick
			return span{}.OfFloat(weights.Float[i])
		}
		return arith.At[span](weights, i)
	})
	if p.replies == Grid {
		return m.check(ctx, nil)
	}
	return m.check(ctx, newGaps(m, effort).takeIn)
}

// mix is a strategy on a grid. Its steps are the points.
type mix[T formula.Number[T]] struct {
	play[T]
	start, step float64 // of the grid, for messages

	masses []T // of the block with the number kept
	kept   int
}

func newMix[T formula.Number[T]](p *Program, s *Side, weight func(i int) T) *mix[T] {
	lo, hi := p.game.Lo.Float(), p.game.Hi.Float()
	m := &mix[T]{start: lo, step: (hi - lo) / float64(p.n), kept: -1}
	m.play = play[T]{Side: s, Values: OnGrid[T](p.game, p.n), points: p.n + 1, mass: func(k int) T { return weight(p.Index(k)) }}
	for i := range s.Extras {
		m.extras = append(m.extras, weight(m.points+i))
	}
	m.row = row[T]{m.points, func(e *expr, first int, out []T) error {
		m.weigh(e, first, m.massesFrom(first)[:len(out)], out)
		return m.Err
	}}
	return m
}

// massesFrom returns the masses from a point to the end of its block.
func (m *mix[T]) massesFrom(first int) []T {
	if b := first / block; b != m.kept {
		m.kept, m.masses = b, m.masses[:0]
		for k := b * block; k < min(b*block+block, m.points); k++ {
			m.masses = append(m.masses, m.mass(k))
		}
	}
	return m.masses[first%block:]
}

// check takes in each point, and has between, unless it is nil, take in the replies from there to the next.
func (m *mix[T]) check(ctx context.Context, between func(ctx context.Context, k int) error) (Guarantee, error) {
	return m.run(ctx, func(first, count int) error {
		g, h := m.evaluate(first, m.massesFrom(first), 0)
		for i := 0; i < count && m.Err == nil; i++ {
			k := first + i
			err := m.atPoint(k, g[i], h[i], m.start+float64(k)*m.step)
			if err == nil && between != nil && k < m.points-1 {
				err = between(ctx, k)
			}
			if !m.Splits { // such a step is long
				err = cmp.Or(err, progress.Report(ctx, "checking", k, m.points))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
