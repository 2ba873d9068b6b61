package game

import (
	"context"
	"fmt"
	"math"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
)

type span = arith.Span

// gaps takes in the replies strictly between neighbouring points of a grid. The mix has no mass there,
// so the expected payoff is a fixed list of addends. There are three ways to enclose it, each slower than
// the last. A way that gives up leaves the bound as it was.
type gaps struct {
	*mix[span]
	effort Effort
	margin float64

	k       int // the gap runs from this point to the next
	addends []addend[span]
}

func newGaps(m *mix[span], effort Effort) *gaps {
	// The grid's strategies are off by about 1/n, and a thousandth of that is given away.
	return &gaps{mix: m, effort: effort, margin: 1e-3 / float64(m.points-1)}
}

// takeIn takes in the gap after point k, which must be in the current block.
func (c *gaps) takeIn(ctx context.Context, k int) error {
	c.k, c.addends = k, c.addends[:0]
	for i, t := range c.Below { // point k itself is below the gap, but not before its own step
		c.addends = c.add(c.addends, c.below[i].each[k%block].Add(c.times(c.mass(k), t.Own, k, k)), t.Reply, -1)
	}
	for i, t := range c.Above {
		c.addends = c.add(c.addends, c.above[i].each[k%block], t.Reply, -1)
	}
	c.addends = c.besideTerms(c.addends, k)
	if done, err := c.atOnce(ctx); done || err != nil {
		return err
	}
	fine := newAccuracy(int(-math.Log2(c.margin)) + 10)
	if !c.Splits && c.effort != Thorough && c.apart(ctx, fine.depth) {
		return nil
	}
	return c.inCells(ctx, formula.Poly[span]{{}}, c.addends, fine)
}

// expand encloses a formula on the whole gap.
func (c *gaps) expand(a addend[span], order int) formula.Poly[span] {
	fixed, value := formula.Vars(0), span{}
	if a.own >= 0 {
		fixed, value = c.Own, c.grid.point(a.own)
	}
	p, _ := (&formula.Cell[span]{Anchor: c.grid.point(c.k), Width: c.grid.step, Order: order}).Poly(a.expr, fixed, value)
	return p
}

// atOnce tries one polynomial of low order, in float64. That is nearly always narrow enough.
func (c *gaps) atOnce(ctx context.Context) (done bool, err error) {
	const depth = 4
	for _, order := range []int{2, 8} {
		s := stretch[span]{g: formula.Poly[span]{{}}, at: c.start + float64(c.k)*c.step, width: c.step}
		s.h = c.expand(addend[span]{expr: c.Scale, own: -1}, order)
		for _, a := range c.addends {
			s.g = s.g.Plus(c.expand(a, order).Times(formula.Poly[span]{a.weight}))
		}
		ratio := s.g.End().Quo(s.h.End())
		if sign, _ := s.h.Range().Signs(); sign > 0 && width(ratio).Float() <= c.margin*(math.Abs(ratio.Float())+c.norm.Float()) {
			trial := c.worst
			if open, err := trial.stretches(ctx, []stretch[span]{s}, ratio.OfFloat(c.margin), depth); open == nil {
				c.worst = trial
				return true, err
			}
		}
	}
	return false, nil
}

// apart is for a payoff that does not split. Every gap may then have a jump or a kink, but in few of its many
// addends. So it adds up the smooth ones once, and cuts the gap into cells only for the rest, and not finely.
// Where opt comes down to 0 that would give too much away.
func (c *gaps) apart(ctx context.Context, depth int) (done bool) {
	const order, bits, rough = 4, 8, 5
	h := c.expand(addend[span]{expr: c.Scale, own: -1}, order)
	if lo, _ := h.Range().Signs(); lo <= 0 && !formula.IsZero(h.Range()) {
		return false
	}
	smooth := formula.Poly[span]{{}}
	var rest []addend[span]
	for _, a := range c.addends {
		f := c.expand(a, order).Times(formula.Poly[span]{a.weight})
		if width(f.End()).Float() <= c.margin*(math.Abs(f.End().Float())+c.norm.Float()*h.Range().Low().Float()) {
			smooth = smooth.Plus(f)
		} else {
			rest = append(rest, a)
		}
	}
	return c.inCells(ctx, smooth, rest, accuracy{bits: bits, depth: depth, rough: rough, order: 2 * order}) == nil
}

// inCells cuts the gap into cells, and works in Reals. The expected payoff is a polynomial on the whole gap, and some addends.
func (c *gaps) inCells(ctx context.Context, known formula.Poly[span], addends []addend[span], a accuracy) error {
	from, to := c.point(c.k), c.point(c.k+1)
	scale, cover := function{expr: c.Scale}, coverer{accuracy: a, look: c.lookAtOpt}
	cover.need(scale)
	var g []weighted
	for _, a := range addends {
		g = append(g, weighted{poly{formula.ToReal(a.weight)}, cover.need(c.function(a))})
	}
	cells, err := cover.cover(ctx, from, to)
	if err != nil {
		return err
	}
	var whole poly
	for _, coefficient := range known {
		whole = append(whole, formula.ToReal(coefficient))
	}
	var all []stretch[num]
	for _, at := range cells {
		onCell := whole.On(at.anchor.Sub(from).Quo(to.Sub(from)), at.width.Quo(to.Sub(from)))
		all = append(all, at.stretches(onCell, g, scale)...)
	}
	precise := worst[num]{bound: formula.ToReal(c.bound), found: c.found, norm: formula.ToReal(c.norm), choice: c.choice, at: c.at}
	if err := settle(ctx, c.Side, &precise, all, formula.ToReal(span{}.OfFloat(c.margin)), a.depth); err != nil || !precise.found {
		return err
	}
	if !c.lower(formula.From[span](precise.bound), precise.at, precise.choice) {
		return fmt.Errorf("%w: the numbers are too large", ErrNoBound)
	}
	return nil
}

func width[T formula.Number[T]](t T) T { return t.High().Sub(t.Low()) }
