package game

import (
	"context"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
)

// piece is the part of the range strictly between two neighbouring points of a stated strategy, cut into cells.
type piece struct {
	cells []cell
	// integrals has, for each formula of the own point that a play integrates, a polynomial on each cell: the
	// integral of the density times that formula, between the anchor and the point t. It is nil without a density.
	integrals map[*expr][]poly

	// Whether the strategy has any weight below a reply in the piece, and above it.
	// If not, the terms of that side are zero, and their Reply need not be defined.
	below, above bool
	besideTerms  []weighted
}

// piece covers the piece after point k.
//
// A density must be at least 0. At an irrational zero that can be shown only to the
// working accuracy, so it is its positive part that counts: any strategy gives a true bound.
func (st *Strategy) piece(ctx context.Context, p *play[num], k int, a accuracy) (*piece, error) {
	density := st.Densities[k]
	if density != nil && !p.Splits {
		return nil, density.Errorf("a density is integrated only against a payoff that splits into at most %d products f(x)*g(y) on each side of x = y, "+
			"and this one does not; solve --continuous encloses any game", formula.MaxTerms)
	}
	out := &piece{below: weighs(st.Densities[:k+1], st.Masses[:k+1]), above: weighs(st.Densities[k:], st.Masses[k+1:])}
	c := &coverer{accuracy: a, look: p.lookAtOpt, density: density}
	c.need(function{expr: p.Scale})
	for i := 0; out.below && i < len(p.Below); i++ {
		c.need(function{expr: p.Below[i].Reply})
	}
	for i := 0; out.above && i < len(p.Above); i++ {
		c.need(function{expr: p.Above[i].Reply})
	}
	for _, a := range p.besideTerms(nil, k) {
		out.besideTerms = append(out.besideTerms, weighted{poly{a.weight}, c.need(p.function(a))})
	}
	var err error
	if density == nil {
		out.cells, err = c.cover(ctx, st.Points[k], st.Points[k+1])
		return out, err
	}
	return out, out.integrate(ctx, p.Side, c, st.Points[k], st.Points[k+1])
}

// integrate covers a piece that has a density, and finds its integrals.
func (pc *piece) integrate(ctx context.Context, s *Side, c *coverer, from, to num) (err error) {
	var own []*expr
	for _, t := range slices.Concat(s.Below, s.Above) {
		own = append(own, t.Own)
	}
	own = append(own, s.Norm)
	for _, reply := range s.Replies {
		own = append(own, reply.Payoff)
	}
	positive := c.density.Positive()
	integrands, alike := map[*expr]function{}, []*expr{}
	for _, e := range own {
		if i := slices.IndexFunc(alike, e.Same); i >= 0 {
			integrands[e] = integrands[alike[i]]
		} else {
			integrands[e], alike = c.needIntegral(function{expr: positive.Times(e)}), append(alike, e)
		}
	}
	c.need(function{expr: s.Norm.Positive()}) // so that the cells close in on any place where opt turns negative

	var largest num // of the density
	c.look = func(at num) error {
		value := formula.Eval(c.density, at, at)
		if _, hi := value.Signs(); hi < 0 {
			return negative(c.density, "the density", at, hi)
		} else if value.Defined() {
			largest = largest.Max(value)
		}
		return s.lookAtOpt(at)
	}
	if pc.cells, err = c.cover(ctx, from, to); err != nil {
		return err
	}
	pc.integrals = map[*expr][]poly{}
	for _, at := range pc.cells {
		if at.cases == nil && !at.nearlyPositive(c.density, largest.Mul(tiny(c.bits-8))) {
			return negative(c.density, "the density", at.anchor, 0)
		}
		for e, integrand := range integrands {
			pc.integrals[e] = append(pc.integrals[e], at.polys.of(integrand).Integral().Times(poly{abs(at.width)}))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// nearlyPositive reports whether a formula is at least -slip on the whole cell.
func (at cell) nearlyPositive(e *expr, slip num) bool {
	p, _ := at.expander()(function{expr: e.Negative()}, 1)
	sign, _ := p.Range().Add(slip).Signs()
	return sign >= 0
}

// integral returns the integral of the density times a formula, between the anchor of cell i and the point t.
func (pc *piece) integral(e *expr, i int) poly {
	if pc.integrals == nil {
		return poly{num{}}
	}
	return pc.integrals[e][i]
}

// stretches returns the replies in cell i, which is the step at an offset in the play's current block.
//
// A reply cuts its own cell in two: the part on the side of the anchor, and the rest. In a rising cell the
// first lies below the reply and the rest above it, and in a falling cell it is the other way round.
func (pc *piece) stretches(p *play[num], i, offset int) []stretch[num] {
	at := pc.cells[i]
	minusOne := poly{formula.One.Value().Neg()}
	var addends []weighted
	add := func(t Term, otherSteps num, towardAnchor bool) {
		part := pc.integral(t.Own, i)
		if !towardAnchor {
			part = part.Times(minusOne).Plus(poly{part.End()})
		}
		weight := part.Plus(poly{otherSteps})
		if p.Upper {
			weight = weight.Times(minusOne)
		}
		addends = append(addends, weighted{weight, function{expr: t.Reply}})
	}
	for j := 0; pc.below && j < len(p.Below); j++ {
		add(p.Below[j], p.below[j].each[offset], !at.falling)
	}
	for j := 0; pc.above && j < len(p.Above); j++ {
		add(p.Above[j], p.above[j].each[offset], at.falling)
	}
	return at.stretches(poly{num{}}, append(addends, pc.besideTerms...), function{expr: p.Scale})
}
