package game

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// play is a strategy against all replies. The strategy is a row of steps: masses at
// rising points, and perhaps cells of density between them. If the payoff splits,
// the expected payoff against a reply needs only running sums over the steps.
type play[T formula.Number[T]] struct {
	*Side
	*Values[T]
	worst[T]

	points int
	mass   func(point int) T
	extras []T // the masses of the own choices off the range
	steps  int
	// share returns the integral of summed[i] over a step.
	share  func(step, i int) T
	summed []*expr // the Own of Below and of Above, the Norm, and the payoff against each of the Replies
}

func newPlay[T formula.Number[T]](s *Side, values *Values[T]) *play[T] {
	p := &play[T]{Side: s, Values: values}
	for _, t := range slices.Concat(s.Below, s.Above) {
		p.summed = append(p.summed, t.Own)
	}
	p.summed = append(p.summed, s.Norm)
	for _, reply := range s.Replies {
		p.summed = append(p.summed, reply.Payoff)
	}
	return p
}

// times returns a weight times a formula, which need not be defined where its weight is zero.
func (p *play[T]) times(weight T, e *expr, own, reply int) T {
	if e == formula.One || formula.IsZero(weight) {
		return weight
	}
	x, y := XY(p.Side, own, reply)
	return weight.Mul(p.At(e, x, y))
}

// atom is share for the mass at a point. No reply lies beyond the ends of the range.
func (p *play[T]) atom(k, i int) (zero T) {
	below, both := len(p.Below), len(p.Below)+len(p.Above)
	switch mass := p.mass(k); {
	case i < below && k == p.points-1, i >= below && i < both && k == 0:
		return zero
	case i == both && p.Norm != formula.One && !formula.IsZero(mass):
		return mass.Mul(p.Opt(p.Norm, k))
	default:
		return p.times(mass, p.summed[i], k, k)
	}
}

// run calls visit for each step, with the sums of the Own of Below over the steps
// before it, and of Above over those after it. It takes in the replies off the range,
// and visit must take in all others. It adds in blocks and never subtracts, so that little is lost to rounding.
func (p *play[T]) run(ctx context.Context, visit func(step int, sums []T) error) (g Guarantee, err error) {
	below, both := len(p.Below), len(p.Below)+len(p.Above)
	total := make([]T, len(p.summed))
	later := make([][]T, (p.steps+block-1)/block) // the sums over the steps after each block
	for b := len(later) - 1; b >= 0; b-- {
		later[b] = slices.Clone(total)
		part := make([]T, len(total))
		for k := b * block; k < min(b*block+block, p.steps); k++ {
			for i := below; i < len(total); i++ {
				part[i] = part[i].Add(p.share(k, i))
			}
		}
		total = formula.Poly[T](total).Plus(part)
		if err := cmp.Or(p.Err, ctx.Err()); err != nil {
			return g, err
		}
	}
	if err := p.offTheRange(total[both], total[both+1:]); err != nil {
		return g, cmp.Or(p.Err, err)
	}
	sums, earlier := make([]T, block*both), make([]T, below)
	for b := range later {
		first, size := b*block, min(block, p.steps-b*block)
		for i := range both {
			var part T
			for j := range size {
				base, k := later[b][i], size-1-j
				if i < below {
					base, k = earlier[i], j
				}
				sums[k*both+i], part = base.Add(part), part.Add(p.share(first+k, i))
			}
			if i < below {
				earlier[i] = earlier[i].Add(part)
			}
		}
		for k := range size {
			if err := visit(first+k, sums[k*both:][:both]); err != nil || p.Err != nil {
				return g, cmp.Or(p.Err, err)
			}
			if !p.Splits && ctx.Err() != nil { // such a step is long
				return g, ctx.Err()
			}
		}
		if err := progress.Report(ctx, "checking", first, p.steps); err != nil {
			return g, err
		}
	}
	bound := p.bound.Quo(p.norm).Low()
	if !p.found || !bound.Defined() {
		return g, fmt.Errorf("%w: opt is 0 everywhere, or the numbers are too large", ErrNoBound)
	}
	return Guarantee{formula.ToReal(p.signed(bound)), formula.ToReal(p.norm), p.choice, p.at}, nil
}

// offTheRange adds the own further choices to the totals, and takes in those of the opponent.
func (p *play[T]) offTheRange(norm T, payoffs []T) error {
	for i, mass := range p.extras {
		norm = norm.Add(p.times(mass, p.Extras[i].Opt, 0, 0))
		for j := range payoffs {
			payoffs[j] = payoffs[j].Add(p.times(mass, p.Against[i][j], 0, 0))
		}
	}
	if sign, _ := norm.Signs(); sign <= 0 && norm.Defined() {
		return fmt.Errorf("%w: %s: no weight is positive, or only where opt is 0", ErrNoBound, p.Player)
	} else if sign <= 0 {
		return fmt.Errorf("%w: %s: the weights are too large", ErrNoBound, p.Player)
	}
	p.norm = norm
	for j, r := range p.Replies {
		if !p.reply(p.signed(payoffs[j]), p.At(r.Opt, 0, 0), 0, r.Name) {
			return noBound(p.Side, p.Place(r.Name, 0))
		}
	}
	return p.Err
}

func (p *play[T]) signed(t T) T {
	if p.Upper {
		return t.Neg()
	}
	return t
}

// addends gives the expected payoff as a sum of weights times formulas of the reply.
// The reply lies above the points before k, and below the points from end on.
// A formula in both variables comes with its own point, and any other with -1.
func (p *play[T]) addends(k, end int, sums []T, add func(weight T, e *expr, own int)) {
	for i, t := range p.Below {
		add(sums[i], t.Reply, -1)
	}
	for i, t := range p.Above {
		add(sums[len(p.Below)+i], t.Reply, -1)
	}
	for i, mass := range p.extras {
		add(mass, p.Extras[i].Payoff, -1)
	}
	for own := 0; !p.Splits && own < p.points; own++ {
		if own < k {
			add(p.mass(own), p.Payoff[0], own)
		} else if own >= end {
			add(p.mass(own), p.Payoff[2], own)
		}
	}
}

// atPoint takes in the reply at point k, which is near the given place. It returns its g and h.
func (p *play[T]) atPoint(k int, sums []T, place float64) (g, h T, err error) {
	g = p.times(p.mass(k), p.Payoff[1], k, k)
	p.addends(k, k+1, sums, func(weight T, e *expr, own int) {
		if own < 0 {
			own = k
		}
		g = g.Add(p.times(weight, e, own, k))
	})
	if g, h = p.signed(g), p.Opt(p.Scale, k); !p.reply(g, h, place, "") {
		err = noBound(p.Side, p.Place("", place))
	}
	return g, h, err
}
