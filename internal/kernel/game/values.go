package game

import (
	"cmp"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/interval"
)

// Values evaluates formulas at numbered points of the range. It keeps the first error.
type Values[T formula.Number[T]] struct {
	Err error

	point    func(k int) num
	rational bool // whether every value must be a fraction

	quick       bool // whether T is a Span, and the points a grid
	first, step T
	recent      [block]struct {
		after int // k + 1
		at    T
	}
}

// block is how many steps are added up at a time, and how many points are kept.
const block = 512

// OnGrid returns the values on the grid of n steps: enclosures in a Span, and exact fractions in a Real.
func OnGrid[T formula.Number[T]](g *Game, n int) *Values[T] {
	v := &Values[T]{point: func(k int) num { return g.Point(k, n) }, first: formula.From[T](g.Lo)}
	_, v.quick = any(v.first).(arith.Span)
	v.rational, v.step = !v.quick, formula.From[T](g.Hi.Sub(g.Lo).Quo(g.Lo.OfFloat(float64(n))))
	return v
}

func (v *Values[T]) near(k int) T {
	kept := &v.recent[uint(k)%block]
	if kept.after != k+1 {
		kept.after, kept.at = k+1, v.first.Add(v.step.Mul(v.step.OfFloat(float64(k))))
	}
	return kept.at
}

// At returns a formula where x is point i and y is point j. A Span that leaves
// the sign open, as at a zero or at a tie, is found again as a Real.
func (v *Values[T]) At(e *expr, i, j int) (t T) {
	if v.quick {
		x := v.near(i)
		y := x
		if j != i {
			y = v.near(j)
		}
		t = formula.Eval(e, x, y)
		if lo, hi := t.Signs(); lo == hi {
			return t
		}
	}
	return v.precise(e, i, j)
}

func (v *Values[T]) precise(e *expr, i, j int) (t T) {
	x := v.point(i)
	y := x
	if j != i {
		y = v.point(j)
	}
	r := formula.Eval(e, x, y)
	switch t = formula.From[T](r); {
	case !t.Defined():
		v.Err = cmp.Or(v.Err, e.Why(x, y))
	case !v.rational:
	case r.Rat() == nil:
		v.Err = cmp.Or(v.Err, e.Errorf("exact arithmetic needs fractions, and the value%s is not known as one", e.At(x, y)))
	default:
		t = formula.From[T](interval.NewReal(r.Rat(), 0))
	}
	return t
}

// Opt is At for the optimum, which must be at least zero.
func (v *Values[T]) Opt(e *expr, k int) T {
	t := v.At(e, k, k)
	if lo, hi := t.Signs(); lo < 0 && v.Err == nil {
		v.Err = negative(e, "opt", v.point(k), hi)
	}
	return t
}

// negative returns the error for a value whose greatest sign is hi.
func negative(e *expr, what string, at num, hi int) error {
	if hi < 0 {
		return e.Errorf("%s is negative%s: it is %s", what, e.At(at, at), formula.Eval(e, at, at))
	}
	return e.Errorf("cannot tell that %s is at least 0%s; if it is exactly 0 there, write max(0, ...)", what, e.At(at, at))
}
