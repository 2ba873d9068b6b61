package game

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// play is a strategy against all replies. Against a reply r in the range, the expected payoff is the sum of
//
//	the mass at r, times the payoff of a tie;
//	for each term of Below, Reply(r) times the integral of Own over the own points below r;
//	for each term of Above, Reply(r) times the integral of Own over the own points above r;
//	for each further choice, its mass times its payoff against r;
//	if the payoff does not split, and so has no terms: each other mass, times its payoff against r.
type play[T formula.Number[T]] struct {
	*Side
	*Values[T]
	worst[T]

	row    row[T]
	points int
	mass   func(point int) T
	extras []T // the masses of the own choices off the range

	// For each term, the integrals of its Own: over the steps before each step of the current block, and over those after it.
	below, above []*sums[T]

	g, h, weights, products []T // room for one block
}

// run takes in the replies off the range, and calls visit for each block of steps, with p.below and p.above
// filled in. Between them, these calls must take in all replies in the range. It then returns the guarantee.
func (p *play[T]) run(ctx context.Context, visit func(first, count int) error) (Guarantee, error) {
	r, size := p.row, min(block, p.row.steps)
	p.g, p.h, p.weights, p.products = make([]T, size), make([]T, size), make([]T, size), make([]T, size)
	for _, t := range p.Below { // the last step is below no reply
		p.below = append(p.below, r.sums(t.Own, 0, r.steps-1))
	}
	for _, t := range p.Above { // and the first is above none
		p.above = append(p.above, r.sums(t.Own, 1, r.steps))
	}
	norm, payoffs := r.sums(p.Norm, 0, r.steps), []*sums[T]{}
	for _, reply := range p.Replies {
		payoffs = append(payoffs, r.sums(reply.Payoff, 0, r.steps))
	}
	if err := r.findTails(ctx, slices.Concat(p.above, []*sums[T]{norm}, payoffs)); err != nil {
		return Guarantee{}, err
	}
	if err := cmp.Or(p.setNorm(norm.total()), p.offTheRange(payoffs)); err != nil || p.Err != nil {
		return Guarantee{}, cmp.Or(p.Err, err)
	}
	for b := range r.blocks() {
		err := progress.Report(ctx, "checking", b*block, r.steps)
		for _, s := range p.below {
			err = cmp.Or(err, r.before(s, b))
		}
		for _, s := range p.above {
			err = cmp.Or(err, r.after(s, b))
		}
		if err == nil {
			err = visit(b*block, min(block, r.steps-b*block))
		}
		if err = cmp.Or(p.Err, err); err != nil {
			return Guarantee{}, err
		}
	}
	// The norm is positive, so g >= bound h gives g/norm >= (bound/norm) h.
	bound := p.bound.Quo(p.norm).Low()
	if !p.found || !bound.Defined() {
		return Guarantee{}, fmt.Errorf("%w: opt is 0 everywhere, or the numbers are too large", ErrNoBound)
	}
	return Guarantee{formula.ToReal(p.signed(bound)), formula.ToReal(p.norm), p.choice, p.at}, nil
}

// setNorm adds the own further choices to the integral of the Norm, and confirms that the sum is positive.
func (p *play[T]) setNorm(onRange T) error {
	p.norm = onRange
	for i, mass := range p.extras {
		p.norm = p.norm.Add(p.times(mass, p.Extras[i].Opt, 0, 0))
	}
	switch sign, _ := p.norm.Signs(); {
	case !p.norm.Defined():
		return fmt.Errorf("%w: %s: the weights are too large", ErrNoBound, p.Player)
	case sign <= 0:
		return fmt.Errorf("%w: %s: no weight is positive, or only where opt is 0", ErrNoBound, p.Player)
	}
	return nil
}

// offTheRange takes in the opponent's further choices, given the integral of the payoff against each.
func (p *play[T]) offTheRange(payoffs []*sums[T]) error {
	for j, reply := range p.Replies {
		g := payoffs[j].total()
		for i, mass := range p.extras {
			g = g.Add(p.times(mass, p.Against[i][j], 0, 0))
		}
		if !p.reply(p.signed(g), p.At(reply.Opt, 0, 0), 0, reply.Name) {
			return noBound(p.Side, p.Place(reply.Name, 0))
		}
	}
	return nil
}

// signed turns a search for the greatest ratio into one for the least.
func (p *play[T]) signed(t T) T {
	if p.Upper {
		return t.Neg()
	}
	return t
}

// times returns a weight times a formula, which need not be defined where its weight is zero.
func (p *play[T]) times(weight T, e *expr, own, reply int) T {
	if e == formula.One || formula.IsZero(weight) {
		return weight
	}
	x, y := XY(p.Side, own, reply)
	return weight.Mul(p.At(e, x, y))
}

// evaluate returns the expected payoff and the Scale for the replies at some points in a row, which have these
// masses and are the steps of the current block from an offset on. It leaves a payoff that does not split to atPoint.
func (p *play[T]) evaluate(first int, masses []T, offset int) (g, h []T) {
	count := len(masses)
	g, h = p.g[:count], p.h[:count]
	add := func(e *expr, weights []T) {
		p.weigh(e, first, weights[:count], p.products[:count])
		for i := range g {
			g[i] = g[i].Add(p.products[i])
		}
	}
	alike := func(weight T) []T {
		for i := range count {
			p.weights[i] = weight
		}
		return p.weights[:count]
	}
	p.weigh(p.Payoff[1], first, masses, g)
	for i, t := range p.Below {
		add(t.Reply, p.below[i].each[offset:])
	}
	for i, t := range p.Above {
		add(t.Reply, p.above[i].each[offset:])
	}
	for i, mass := range p.extras {
		add(p.Extras[i].Payoff, alike(mass))
	}
	p.weigh(p.Scale, first, alike(g[0].OfFloat(1)), h)
	return g, h
}

// atPoint takes in the reply at point k, which is near the given place, from what evaluate found for it.
func (p *play[T]) atPoint(k int, g, h T, place float64) error {
	for own := 0; !p.Splits && own < p.points; own++ {
		if own != k {
			g = g.Add(p.times(p.mass(own), p.Payoff[1+cmp.Compare(own, k)], own, k))
		}
	}
	if !p.reply(p.signed(g), h, place, "") {
		return noBound(p.Side, p.Place("", place))
	}
	return nil
}

// addend is a weight times a formula of the reply. The weight is signed.
type addend[T formula.Number[T]] struct {
	weight T
	*expr
	own int // the point of the own variable, in a payoff that does not split; otherwise -1
}

// add appends an addend, unless its weight is zero: then its formula need not be defined.
func (p *play[T]) add(to []addend[T], weight T, e *expr, own int) []addend[T] {
	if formula.IsZero(weight) {
		return to
	}
	return append(to, addend[T]{p.signed(weight), e, own})
}

// besideTerms appends what the expected payoff has besides its terms, for replies strictly between the points k and k+1.
func (p *play[T]) besideTerms(to []addend[T], k int) []addend[T] {
	for i, mass := range p.extras {
		to = p.add(to, mass, p.Extras[i].Payoff, -1)
	}
	for own := 0; !p.Splits && own < p.points; own++ {
		payoff := p.Payoff[0]
		if own > k {
			payoff = p.Payoff[2]
		}
		to = p.add(to, p.mass(own), payoff, own)
	}
	return to
}

// function returns the formula of an addend, for a cover.
func (p *play[T]) function(a addend[T]) function {
	if a.own < 0 {
		return function{expr: a.expr}
	}
	return function{a.expr, p.Own, p.point(a.own)}
}
