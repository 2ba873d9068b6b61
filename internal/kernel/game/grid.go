package game

import (
	"context"
	"fmt"
	"math"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/interval"
)

// Guarantee returns what a mix on the program's grid guarantees: against the
// replies on that grid, or against all if the program is continuous. There is a
// weight, at least 0, for each point and then for each further choice.
func (p *Program) Guarantee(ctx context.Context, s *Side, weights *arith.Vector, exact bool) (g Guarantee, err error) {
	defer arith.Catch(&err)
	if choices := p.n + 1 + len(s.Extras); weights.Len() != choices {
		return g, fmt.Errorf("%s: %d weights for %d choices", s.Player, weights.Len(), choices)
	}
	if exact {
		return onGrid(ctx, p, s, func(i int) num { return interval.NewReal(arith.At[arith.Exact](weights, i).Rat(), 0) })
	}
	return onGrid(ctx, p, s, func(i int) arith.Span { return arith.At[arith.Span](weights, i) })
}

func onGrid[T formula.Number[T]](ctx context.Context, program *Program, s *Side, weight func(i int) T) (Guarantee, error) {
	n := program.n
	p := newPlay(s, OnGrid[T](program.game, n))
	p.points, p.steps, p.share = n+1, n+1, p.atom
	p.mass = func(k int) T { return weight(program.Index(k)) }
	for i := range s.Extras {
		p.extras = append(p.extras, weight(n+1+i))
	}
	first, step := p.first.Float(), p.step.Float()
	after := make([]T, len(s.Below)+len(s.Above))
	return p.run(ctx, func(k int, sums []T) error {
		place := first + float64(k)*step
		if _, _, err := p.atPoint(k, sums, place); err != nil || program.replies != Continuous || k == n {
			return err
		}
		copy(after, sums)
		for i := range s.Below {
			after[i] = after[i].Add(p.atom(k, i))
		}
		return p.between(ctx, k, after, n)
	})
}

// between takes in the replies strictly between the points k and k+1 of a grid of n steps.
func (p *play[T]) between(ctx context.Context, k int, sums []T, n int) error {
	// The grid's strategies are off by about 1/n, and a thousandth of that is given away.
	const quickDepth = 4
	share := 1e-3 / float64(n)
	margin := p.first.OfFloat(share)

	// Nearly always one polynomial of low order, in float64, is narrow enough.
	for _, order := range []int{2, 8} {
		s := p.quickly(k, sums, order)
		ratio := s.g.End().Quo(s.h.End())
		if sign, _ := s.h.Range().Signs(); sign > 0 && ratio.High().Sub(ratio.Low()).Float() <= share*(math.Abs(ratio.Float())+p.norm.Float()) {
			trial := p.worst
			if open, err := trial.stretches(ctx, []stretch[T]{s}, margin, quickDepth); open == nil {
				p.worst = trial
				return err
			}
		}
	}

	// Where opt vanishes, or a formula has a kink, a jump or a spike, cut the cell up.
	c := coverer{accuracy: newAccuracy(int(-math.Log2(share)) + 10), functions: []function{{expr: p.Scale}}, budget: maxCells, look: p.lookAtOpt}
	var weights []poly
	p.addends(k+1, k+1, sums, func(weight T, e *expr, own int) {
		if !formula.IsZero(weight) {
			c.functions, weights = append(c.functions, p.function(e, own)), append(weights, poly{formula.ToReal(p.signed(weight))})
		}
	})
	cells, err := c.cover(ctx, p.point(k), p.point(k+1))
	if err != nil {
		return err
	}
	var all []stretch[num]
	for _, at := range cells {
		all = append(all, at.stretches(weights)...)
	}
	precise := worst[num]{formula.ToReal(p.bound), p.found, p.choice, p.at, formula.ToReal(p.norm)}
	if err := settle(ctx, p.Side, &precise, all, formula.ToReal(margin), c.depth); err != nil || !precise.found {
		return err
	}
	if !p.lower(formula.From[T](precise.bound), precise.at, precise.choice) {
		return fmt.Errorf("%w: the numbers are too large", ErrNoBound)
	}
	return nil
}

// quickly returns g and h between the points k and k+1, each as one polynomial.
func (p *play[T]) quickly(k int, sums []T, order int) stretch[T] {
	var zero T
	taylor := formula.Cell[T]{Anchor: p.near(k), Width: p.step, Order: order}
	s := stretch[T]{g: formula.Poly[T]{zero}, at: taylor.Anchor.Float(), width: p.step.Float()}
	s.h, _ = taylor.Poly(p.Scale, 0, zero)
	p.addends(k+1, k+1, sums, func(weight T, e *expr, own int) {
		if formula.IsZero(weight) {
			return
		}
		fixed, value := formula.Vars(0), zero
		if own >= 0 {
			fixed, value = p.Own, p.near(own)
		}
		f, _ := taylor.Poly(e, fixed, value)
		s.g = s.g.Plus(f.Times(formula.Poly[T]{p.signed(weight)}))
	})
	return s
}

// maxCells limits the cells between two points.
const maxCells = 20_000

// settle takes in some stretches, or says where it cannot.
func settle(ctx context.Context, s *Side, w *worst[num], all []stretch[num], margin num, depth int) error {
	open, err := w.stretches(ctx, all, margin, depth)
	if open == nil {
		return err
	}
	at := formula.Zero.Value() // it has a precision, so that a long power of it becomes an interval
	if !math.IsNaN(open.at) && !math.IsInf(open.at, 0) {
		at = at.Add(at.OfFloat(open.at))
	}
	if err := s.lookAtOpt(at); err != nil {
		return err
	}
	return noBound(s, "replies near "+s.Place("", open.at))
}
