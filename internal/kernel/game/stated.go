package game

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// MaxDigits limits the decimals of a stated strategy's guarantee.
const MaxDigits = 1000

// ErrDensity is wrapped by the error for a density that has no finite enclosure at some point.
var ErrDensity = errors.New("a density must be defined and bounded, so end it just beside that point and put the rest in an atom")

// statedAccuracy has ten digits to spare, and the polynomials some more.
func statedAccuracy(digits int) (margin num, a accuracy) {
	bits := (max(digits, 20) + 10) * 10 / 3
	return tiny(bits), newAccuracy(bits + 16)
}

// Bits returns the precision that a game needs for a guarantee to so many decimals.
func Bits(digits int) uint {
	_, a := statedAccuracy(digits)
	return uint(a.depth + 64)
}

// step is the mass at a point, or a cell of the piece that follows that point.
type step struct {
	point int
	piece *piece // nil for a mass
	cell  int
}

// StatedGuarantee returns what a player's stated strategy guarantees, or nil if there is
// none. It works that out once, since whoever explains a bound asks again.
func (p *Program) StatedGuarantee(ctx context.Context, s *Side) (*Guarantee, error) {
	if kept, done := p.stated.Load(s); done {
		g := kept.(Guarantee)
		return &g, nil
	}
	st, err := p.game.Stated(s)
	if st == nil || err != nil {
		return nil, err
	}
	g, err := st.Check(ctx, s, p.digits)
	if err != nil {
		return nil, err
	}
	p.stated.Store(s, g)
	return &g, nil
}

// Check returns what the strategy guarantees against every reply, to about so many decimals.
// Each reply in the range is one of the strategy's points, or lies in a cell of the piece between two.
func (st *Strategy) Check(ctx context.Context, s *Side, digits int) (_ Guarantee, err error) {
	defer arith.Catch(&err)
	margin, a := statedAccuracy(digits)
	p := &play[num]{
		Side: s, Values: &Values[num]{opt: s.opt(), point: func(k int) num { return st.Points[k] }},
		points: len(st.Points), mass: func(k int) num { return st.Masses[k] }, extras: st.Extras,
	}
	steps, err := st.steps(ctx, p, a)
	if err != nil {
		return Guarantee{}, err
	}
	p.row = row[num]{len(steps), func(e *expr, first int, out []num) error {
		for i, at := range steps[first:][:len(out)] {
			if at.piece == nil {
				out[i] = p.times(st.Masses[at.point], e, at.point, at.point)
			} else {
				out[i] = at.piece.integral(e, at.cell).End()
			}
		}
		return p.Err
	}}
	// The cells wait for the end. By then the bound is low, and they need less halving.
	var waiting []stretch[num]
	return p.run(ctx, func(first, count int) error {
		for i, at := range steps[first:][:count] {
			var err error
			if at.piece == nil {
				g, h := p.evaluate(at.point, st.Masses[at.point:][:1], i)
				err = p.atPoint(at.point, g[0], h[0], st.Points[at.point].Float())
			} else {
				waiting = append(waiting, at.piece.stretches(p, at.cell, i)...)
			}
			if err = cmp.Or(err, p.Err, ctx.Err()); err != nil {
				return err
			}
		}
		if first+count < len(steps) {
			return nil
		}
		return settle(ctx, s, &p.worst, waiting, margin, a.bits)
	})
}

// steps cuts the strategy into masses and cells. The pieces are made side by side, and only read p.
func (st *Strategy) steps(ctx context.Context, p *play[num], a accuracy) (steps []step, err error) {
	pieces := make([]*piece, len(st.Densities))
	err = progress.Each(ctx, "enclosing the formulas", len(pieces), func(k int) (err error) {
		defer arith.Catch(&err)
		pieces[k], err = st.piece(ctx, p, k, a)
		return err
	})
	if err != nil {
		return nil, err
	}
	for k, piece := range pieces {
		steps = append(steps, step{point: k})
		for i := range piece.cells {
			steps = append(steps, step{k, piece, i})
		}
	}
	return append(steps, step{point: len(pieces)}), nil
}

// weighs reports whether any of some densities or masses is there.
func weighs(densities []*expr, masses []num) bool {
	return slices.ContainsFunc(densities, func(e *expr) bool { return e != nil }) ||
		slices.ContainsFunc(masses, func(m num) bool { return !formula.IsZero(m) })
}
