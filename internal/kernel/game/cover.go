package game

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/formula"
)

// Limits on a cover: its cells, and the halvings for the sake of a smooth function. Beside a singular point
// each halving takes cells of a high order. Up to 120 digits, no accuracy goes so deep.
const (
	maxCells       = 20_000
	maxSmoothDepth = 600
)

// accuracy steers how narrow the enclosures are. They hold whatever it is.
type accuracy struct {
	bits  int // a remainder is small at 2^-bits of the function's size
	depth int // the most halvings of a cell
	rough int // the most for the sake of a kink or a jump
	order int // the highest degree
}

func newAccuracy(bits int) accuracy {
	depth := bits + min(bits, 150)
	return accuracy{bits: bits, depth: depth, rough: depth, order: min(max(8, bits/2), 2048)}
}

// coverer cuts the part of the range between two points into cells, on which some functions have narrow polynomials.
//
// A proof rests on four facts only: cover begins with two cells that hold every point, refine keeps a cell or
// both parts that cell.cut makes of it, the cells come out in rising order, and each polynomial comes from
// the cell's expander. All else in this file chooses where to cut and at what order, or words a refusal.
type coverer struct {
	accuracy
	wanted []*wanted
	look   func(at num) error // is shown the middle of every cell, and may refuse
	// density, if not nil, is a factor of the integrands.
	density *expr
	cells   int // looked at so far
}

// wanted is a function, and what is known of its size.
type wanted struct {
	function
	size float64 // the largest value seen
	// Of an integrand, only the integral matters, and area is at most that of its absolute value.
	integrand bool
	area      num
}

// need asks for a function's polynomial on every cell, and returns the function. The first is the reply's Scale.
func (c *coverer) need(f function) function {
	c.wanted = append(c.wanted, &wanted{function: f, size: 1e-100})
	return f
}

// needIntegral is need for a function that will be integrated.
func (c *coverer) needIntegral(f function) function {
	c.need(f)
	c.wanted[len(c.wanted)-1].integrand = true
	return f
}

// cover returns cells, in rising order, that hold just the points strictly between two ends: the middle
// twice, which no integral feels, and any other once. The outer cells are anchored at the ends, where opt may vanish.
func (c *coverer) cover(ctx context.Context, from, to num) ([]cell, error) {
	half := to.Sub(from).Mul(from.OfFloat(0.5))
	for _, f := range c.wanted {
		for _, at := range []num{from, from.Add(half), to} {
			f.grow(f.at(at))
		}
	}
	rising, falling := cell{anchor: from, width: half}, cell{anchor: to, width: half.Neg(), falling: true}
	c.measure(rising, falling)
	first, err := c.refine(ctx, rising, 0, nil)
	if err != nil {
		return nil, err
	}
	second, err := c.refine(ctx, falling, 0, nil)
	slices.Reverse(second)
	return append(first, second...), err
}

func (f *wanted) grow(value num) {
	if size := math.Abs(value.Float()); size > f.size && size <= math.MaxFloat64 {
		f.size = size
	}
}

// measure finds the area of each integrand from its least size on the inner parts of some cells.
func (c *coverer) measure(cells ...cell) {
	for _, at := range cells {
		_, inner := at.cut(tiny(1))
		for _, f := range c.wanted {
			if f.integrand {
				if least := abs(f.at(inner.hull())).Low(); least.Defined() {
					f.area = f.area.Add(least.Mul(abs(inner.width)))
				}
			}
		}
	}
}

func abs(r num) num { return r.Max(r.Neg()).Max(num{}) }

// refine appends the cell to out, or its parts, nearest to the anchor first.
func (c *coverer) refine(ctx context.Context, at cell, depth int, out []cell) ([]cell, error) {
	if c.cells++; c.cells > maxCells {
		return nil, fmt.Errorf("%w: the formulas change too fast near %s for the limit of %d cells", ErrNoBound, at.anchor, maxCells)
	}
	middle := at.anchor.Add(at.width.Mul(tiny(1)))
	if err := c.look(middle); err != nil {
		return nil, err
	}
	deepest, narrow, rough := depth >= c.depth, true, false
	at.polys = polys{}
	expand, leeway := at.expander(), c.leeway(at, middle)
	for i := 0; i < len(c.wanted) && (narrow || deepest); i++ {
		if err := tick(ctx, "enclosing the formulas", c.cells, 0); err != nil {
			return nil, err
		}
		f := c.wanted[i]
		var p poly
		p, narrow, rough = c.narrowest(f, expand, f.area.Mul(leeway))
		if at.polys[f.function] = p; !p.Defined() {
			if err := c.undefined(f, at, depth); err != nil {
				return nil, err
			}
		} else if rough && depth >= c.rough {
			narrow = true
		}
	}
	if deepest || narrow {
		if depth >= c.rough {
			at.cases = at.byCases(c.functions(), nil)
		}
		return append(out, at), nil
	}
	if !rough && depth >= maxSmoothDepth {
		return nil, fault.Inputf("too large: a formula is not smooth at %.10g, as a square root is not at its zero, and there the limit is 120 digits", at.anchor.Float())
	}
	halvings := 1
	if rough && depth == 0 && c.roughAtAnchor(at) { // a kink or a jump often lies at an end
		halvings = c.rough
	}
	near, far := at.cut(tiny(halvings))
	out, err := c.refine(ctx, near, depth+halvings, out)
	if err != nil {
		return nil, err
	}
	return c.refine(ctx, far, depth+1, out)
}

// roughAtAnchor reports whether some function is rough even on a small part of a cell, next to its anchor.
func (c *coverer) roughAtAnchor(at cell) bool {
	near, _ := at.cut(tiny(16))
	expand := near.expander()
	return slices.ContainsFunc(c.wanted, func(f *wanted) bool {
		_, rough := expand(f.function, 2)
		return rough
	})
}

func (c *coverer) functions() (all []function) {
	for _, f := range c.wanted {
		all = append(all, f.function)
	}
	return all
}

// undefined returns an error if a function has no enclosure on some part of a cell, however small the part.
func (c *coverer) undefined(f *wanted, at cell, depth int) error {
	p, _ := at.expander()(f.function, 1)
	switch c.cells++; {
	case p.Defined() || c.cells > maxCells:
		return nil
	case depth < c.depth:
		near, far := at.cut(tiny(1))
		if err := c.undefined(f, near, depth+1); err != nil {
			return err
		}
		return c.undefined(f, far, depth+1)
	case f.integrand:
		if density, _ := at.expander()(function{expr: c.density}, 1); !density.Defined() {
			return fmt.Errorf("%w; %w", c.density.Why(at.hull(), at.hull()), ErrDensity)
		}
	}
	return f.Why(f.xy(at.hull()))
}

// tiny returns 2^-bits.
func tiny(bits int) num {
	power := formula.One.Value()
	for ; bits > 0; bits -= 1000 {
		power = power.Mul(power.OfFloat(math.Ldexp(1, -min(bits, 1000))))
	}
	return power
}

// leeway times its area is a size that an integrand's remainder may be measured by. On a short cell it is large,
// which keeps the cells few beside a square root's zero; but not where opt is small too.
func (c *coverer) leeway(at cell, middle num) num {
	if c.density == nil {
		return num{}
	}
	scale := c.wanted[0]
	return scale.at(middle).Quo(middle.OfFloat(scale.size)).Quo(abs(at.width))
}

// narrowest raises the order of a function's polynomial, while that promises to make it narrow
// beside the function's size, or beside another size if that is larger.
func (c *coverer) narrowest(f *wanted, expand expander, size num) (p poly, narrow, rough bool) {
	var before num // the remainder at the last order
	for last, order := 0, 2; ; {
		if p, rough = expand(f.function, order); !p.Defined() {
			return p, false, true
		}
		if !rough {
			f.grow(p[0])
		}
		if own := size.OfFloat(f.size); !own.Less(size) {
			size = own
		}
		remainder, small := width(p[len(p)-1]), size.Mul(tiny(c.bits))
		narrow = remainder.Less(small)
		if narrow || rough || order == c.order || order > 2 && !remainder.Add(remainder).Less(before) {
			return p, narrow, rough
		}
		next := min(2*order, c.order)
		if order >= 8 && c.order > 32 { // high orders are dear, so look ahead at the rate seen
			enough := float64(order) + float64(order-last)*log2(remainder.Quo(small))/log2(before.Quo(remainder))
			if enough > float64(c.order) {
				return p, false, false
			}
			if enough < float64(next+order) {
				next = min(max(int(enough), order)+2, c.order)
			}
		}
		before, last, order = remainder, order, next
	}
}

// log2 returns about the logarithm of a positive number, which may be too large for a float64.
func log2(r num) float64 {
	if f := r.Float(); f < math.MaxFloat64 {
		return math.Log2(f)
	}
	return r.Log().Float() / math.Ln2
}
