package game

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
)

type poly = formula.Poly[num]

// function is a formula of the point in a cell. The fixed variable, if any, has the given value.
type function struct {
	*expr
	fixed   formula.Vars
	value   num
	density *expr
}

// cell is the points anchor + t width, 0 < t <= 1, with a polynomial for each function.
type cell struct {
	anchor, width num
	polys         []poly
	// cases replaces polys where a function may jump: at each point of the cell, one of them holds.
	cases [][]poly
}

// accuracy steers how narrow the enclosures are. They hold whatever it is.
type accuracy struct {
	bits  int // a remainder is small at 2^-bits of the function's size
	depth int // the most halvings of a cell
	order int // the highest degree
}

func newAccuracy(bits int) accuracy {
	return accuracy{bits, bits + min(bits, 150), min(max(8, bits/2), 2048)}
}

// coverer cuts stretches of the range into cells on which some functions have narrow polynomials.
type coverer struct {
	accuracy
	functions []function
	sizes     []float64 // the largest value seen of each
	budget    int       // of cells
	// look is shown the middle of every cell.
	look func(at num) error
}

// cover returns cells, in rising order, that hold just the points strictly between
// two ends. The outer cells are anchored at the ends, where opt may vanish.
func (c *coverer) cover(ctx context.Context, from, to num) ([]cell, error) {
	c.sizes = slices.Repeat([]float64{1e-100}, len(c.functions))
	half := to.Sub(from).Mul(from.OfFloat(0.5))
	for i, f := range c.functions {
		for _, at := range []num{from, from.Add(half), to} {
			c.grow(i, f.at(at))
		}
	}
	rising, err := c.cut(ctx, cell{anchor: from, width: half}, 0, nil)
	if err != nil {
		return nil, err
	}
	falling, err := c.cut(ctx, cell{anchor: to, width: half.Neg()}, 0, nil)
	slices.Reverse(falling)
	return append(rising, falling...), err
}

func (f function) xy(at num) (x, y num) {
	switch f.fixed {
	case formula.X:
		return f.value, at
	case formula.Y:
		return at, f.value
	}
	return at, at
}

func (f function) at(at num) num {
	x, y := f.xy(at)
	return formula.Eval(f.expr, x, y)
}

func (c *coverer) grow(i int, value num) {
	if size := math.Abs(value.Float()); size > c.sizes[i] && size <= math.MaxFloat64 {
		c.sizes[i] = size
	}
}

// cut appends the cell to out, or its parts, nearest to the anchor first.
func (c *coverer) cut(ctx context.Context, at cell, depth int, out []cell) ([]cell, error) {
	if c.budget--; c.budget < 0 {
		return nil, fmt.Errorf("%w: the formulas change too fast near %s for the limit on cells", ErrNoBound, at.anchor)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := c.look(at.anchor.Add(at.width.Mul(tiny(1)))); err != nil {
		return nil, err
	}
	narrow, rough := true, false
	for i := 0; i < len(c.functions) && (narrow || depth >= c.depth); i++ {
		var p poly
		p, narrow, rough = c.expand(i, at)
		if at.polys = append(at.polys, p); !p.Defined() {
			if err := c.undefined(c.functions[i], at.anchor, at.width, depth); err != nil {
				return nil, err
			}
		}
	}
	if depth >= c.depth {
		at.cases = c.cases(at, nil)
	}
	if depth >= c.depth || narrow {
		return append(out, at), nil
	}
	share, deeper := tiny(1), depth+1
	if rough && depth == 0 { // a kink or a jump often lies at an end
		share, deeper = tiny(c.depth), c.depth
	}
	near := at.width.Mul(share)
	out, err := c.cut(ctx, cell{anchor: at.anchor, width: near}, deeper, out)
	if err != nil {
		return nil, err
	}
	return c.cut(ctx, cell{anchor: at.anchor.Add(near), width: at.width.Mul(formula.One.Value().Sub(share))}, depth+1, out)
}

// undefined returns an error if a function is undefined on some part of a cell, however small the part.
func (c *coverer) undefined(f function, anchor, width num, depth int) error {
	p, _ := (&formula.Cell[num]{Anchor: anchor, Width: width, Order: 1}).Poly(f.expr, f.fixed, f.value)
	switch c.budget--; {
	case p.Defined() || c.budget < 0:
		return nil
	case depth >= c.depth:
		all := anchor.Hull(anchor.Add(width))
		if f.density != nil && !formula.Eval(f.density, all, all).Defined() {
			return fmt.Errorf("%w; %w", f.density.Why(all, all), ErrDensity)
		}
		return f.Why(f.xy(all))
	}
	half := width.Mul(tiny(1))
	if err := c.undefined(f, anchor, half, depth+1); err != nil {
		return err
	}
	return c.undefined(f, anchor.Add(half), half, depth+1)
}

// tiny returns 2^-bits.
func tiny(bits int) num {
	power := formula.One.Value()
	for ; bits > 0; bits -= 1000 {
		power = power.Mul(power.OfFloat(math.Ldexp(1, -min(bits, 1000))))
	}
	return power
}

// expand doubles the order of a function's polynomial while that narrows its remainder.
func (c *coverer) expand(i int, at cell) (p poly, narrow, rough bool) {
	f, before := c.functions[i], num{}
	small := tiny(c.bits)
	for order := 2; ; order = min(2*order, c.order) {
		p, rough = (&formula.Cell[num]{Anchor: at.anchor, Width: at.width, Order: order}).Poly(f.expr, f.fixed, f.value)
		if !p.Defined() {
			return p, false, true
		}
		if !rough {
			c.grow(i, p[0])
		}
		top := p[len(p)-1]
		remainder := top.High().Sub(top.Low())
		narrow = remainder.Less(small.Mul(small.OfFloat(c.sizes[i])))
		if narrow || rough || order == c.order || order > 2 && !remainder.Add(remainder).Less(before) {
			return p, narrow, rough
		}
		before = remainder
	}
}

// cases returns the polynomials on a tiny cell for each sign of each condition
// that may change there. The hull of both branches would lose that all functions jump together.
func (c *coverer) cases(at cell, assumed map[string]int) (all [][]poly) {
	const maxConditions = 5
	taylor := formula.Cell[num]{Anchor: at.anchor, Width: at.width, Order: 2, Assumed: assumed}
	polys := make([]poly, len(c.functions))
	for i, f := range c.functions {
		polys[i], _ = taylor.Poly(f.expr, f.fixed, f.value)
	}
	if taylor.Open == "" || len(assumed) == maxConditions {
		return [][]poly{polys}
	}
	for sign := -1; sign <= 1; sign++ {
		more := map[string]int{taylor.Open: sign}
		maps.Copy(more, assumed)
		all = append(all, c.cases(at, more)...)
	}
	return all
}

// stretches returns g and h on a cell. The first function is the Scale, and each
// of those that follow has a weight, which is a polynomial too.
func (at cell) stretches(weights []poly) (out []stretch[num]) {
	cases := at.cases
	if cases == nil {
		cases = [][]poly{at.polys}
	}
	for _, polys := range cases {
		s := stretch[num]{poly{num{}}, polys[0], at.anchor.Float(), at.width.Float()}
		for i, weight := range weights {
			s.g = s.g.Plus(weight.Times(polys[1+i]))
		}
		out = append(out, s)
	}
	return out
}

// function returns a formula of the reply. If own is not negative, that is the point of the other variable.
func (p *play[T]) function(e *expr, own int) function {
	if own < 0 {
		return function{expr: e}
	}
	return function{expr: e, fixed: p.Own, value: p.point(own)}
}

// lookAtOpt is a coverer's look: it refuses an opt that is surely negative.
func (s *Side) lookAtOpt(at num) error {
	opt := s.Norm.Times(s.Scale)
	if _, hi := formula.Eval(opt, at, at).Signs(); hi < 0 {
		return negative(opt, "opt", at, hi)
	}
	return nil
}
