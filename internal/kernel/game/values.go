package game

import (
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/interval"
)

// Values evaluates formulas at numbered points of the range. It keeps the first
// error: a value that is undefined, or a value of opt that may be negative.
type Values[T formula.Number[T]] struct {
	Err error

	opt      *expr
	point    func(k int) num
	rational bool  // whether every value must be a fraction
	grid     *grid // if T is a Span
}

// grid is the points first + k step as spans, of which it keeps one block.
type grid struct {
	first, step arith.Span
	kept        int // 1 + the number of that block
	points      [block]arith.Span
	values      [block]arith.Span
	columns     formula.Columns
}

// OnGrid returns the values on the grid of n steps: enclosures in a Span, and exact fractions in a Real.
func OnGrid[T formula.Number[T]](g *Game, n int) *Values[T] {
	v := &Values[T]{opt: g.Algorithm.opt(), point: func(k int) num { return g.Point(k, n) }}
	if _, v.rational = any(*new(T)).(num); !v.rational {
		v.grid = &grid{first: formula.From[arith.Span](g.Lo), step: formula.From[arith.Span](g.Hi.Sub(g.Lo).Quo(g.Lo.OfFloat(float64(n))))}
	}
	return v
}

func (g *grid) point(k int) arith.Span { return g.first.Add(g.step.Mul(g.step.OfFloat(float64(k)))) }

// column returns a formula at some points within one block. The next call overwrites it.
func (g *grid) column(e *expr, first, count int) []arith.Span {
	if b := first / block; g.kept != b+1 {
		g.kept = b + 1
		for i := range g.points {
			g.points[i] = g.point(b*block + i)
		}
	}
	g.columns.Eval(e, g.points[first%block:][:count], g.values[:count])
	return g.values[:count]
}

// settled reports whether a span will do. One that leaves the sign open, as at a zero or at a tie, is found again as a Real.
func settled(value arith.Span, isOpt bool) bool {
	lo, hi := value.Signs()
	return lo == hi && (lo >= 0 || !isOpt)
}

// At returns a formula where x is point i and y is point j.
func (v *Values[T]) At(e *expr, i, j int) T {
	if v.grid != nil {
		if value := formula.Eval(e, v.grid.point(i), v.grid.point(j)); settled(value, e == v.opt) {
			return any(value).(T)
		}
	}
	return v.precise(e, i, j)
}

// weigh sets out[i] to weights[i] times a formula at point first + i, for points within one block.
// The formula need not be defined where its weight is zero.
func (v *Values[T]) weigh(e *expr, first int, weights, out []T) {
	if e == formula.One {
		copy(out, weights)
		return
	}
	slowly := func(i int) {
		if out[i] = weights[i]; !formula.IsZero(weights[i]) {
			out[i] = weights[i].Mul(v.precise(e, first+i, first+i))
		}
	}
	if v.grid == nil {
		for i := range out {
			slowly(i)
		}
		return
	}
	spanWeights, spanOut := any(weights).([]arith.Span), any(out).([]arith.Span)
	for i, value := range v.grid.column(e, first, len(out)) {
		if settled(value, e == v.opt) {
			spanOut[i] = spanWeights[i].Mul(value)
		} else {
			slowly(i)
		}
	}
}

func (v *Values[T]) precise(e *expr, i, j int) (t T) {
	if v.Err != nil { // nothing is proved any more
		return t.Quo(t)
	}
	x := v.point(i)
	y := x // one Real, so that x - y is exactly zero
	if j != i {
		y = v.point(j)
	}
	r := formula.Eval(e, x, y)
	t = formula.From[T](r)
	switch lo, hi := t.Signs(); {
	case !t.Defined():
		v.Err = e.Why(x, y)
	case v.rational && r.Rat() == nil:
		v.Err = e.Errorf("exact arithmetic needs fractions, and the value%s is not known as one", e.At(x, y))
	case e == v.opt && lo < 0:
		v.Err = negative(e, "opt", y, hi)
	case v.rational:
		t = formula.From[T](interval.NewReal(r.Rat(), 0))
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
