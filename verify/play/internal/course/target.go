package course

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Target is the state of STA, TVA or TVD, whose first target has some distribution.
//
// Each decision asks whether the present target g is at most some number. The first target is
// offset + slope g, so that is a question to its distribution function. The answers so far
// leave a range of quantiles, and so a fixed, an irrational and a random target are played alike.
type Target struct {
	class         boxes.Traits
	upTo          func(x *big.Rat) (*big.Rat, error)
	offset, slope exact
	from, to      exact    // the quantiles
	settled       *big.Rat // the one threshold of TVD after its switch
}

// Aim returns the first state, given the chance that the first target is at most x.
func Aim(class boxes.Traits, upTo func(x *big.Rat) (*big.Rat, error)) Target {
	return Target{class: class, upTo: upTo, slope: one, to: one}
}

func (t Target) String() string {
	if t.settled != nil {
		return t.settled.RatString()
	}
	return fmt.Sprint(t.offset.Rat(), t.slope.Rat(), t.from.Rat(), t.to.Rat())
}

// quantile returns where the present target g stands in the range.
func (t Target) quantile(g exact) (exact, error) {
	chance, err := t.upTo(t.offset.Add(t.slope.Mul(g)).Rat())
	return arith.Of[exact](chance).Max(t.from).Min(t.to), err
}

// Step returns a move for each part of the range that decides alike.
func (t Target) Step(ctx context.Context, box instances.Box, later []instances.Box) (moves []Move, err error) {
	defer arith.Catch(&err)
	if t.settled != nil {
		return []Move{{Threshold: t.settled, State: t}}, nil
	}
	b := tree.BoxOf[exact](box)
	if t.class.Detects {
		rest, err := ExpectedMax(later, exact{}, func(exact) error { return ctx.Err() })
		if err != nil {
			return nil, err
		}
		calm, err := t.quantile(b.Worth(rest)) // the next target is at most x exactly if this one is at most Worth(x)
		if err != nil {
			return nil, err
		}
		if calm.Cmp(t.to) < 0 {
			maximum := rules.NoBoxes().With(box)
			for _, other := range later {
				maximum = maximum.With(other)
			}
			tau := maximum.Threshold().Rat()
			moves, t.to = append(moves, Move{t.to.Sub(calm).Rat(), tau, Target{settled: tau}}), calm
		}
	}
	for refused := 0; t.from.Cmp(t.to) < 0; refused++ {
		part, threshold := t, (*big.Rat)(nil)
		if refused < len(b.Outcomes) {
			takes := b.Outcomes[refused].Value // the highest target that takes this value
			if threshold = takes.Rat(); t.class.Falls {
				takes = b.Worth(takes)
			}
			if part.to, err = t.quantile(takes); err != nil {
				return nil, err
			}
		}
		if refused > 0 && t.class.Falls {
			last := b.Outcomes[refused-1]
			part.offset, part.slope = t.offset.Add(t.slope.Mul(last.Beyond)), t.slope.Mul(last.UpTo)
		}
		moves, t.from = append(moves, Move{part.to.Sub(part.from).Rat(), threshold, part}), part.to
	}
	return moves, nil
}
