package coq

import (
	"context"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// subject is a checked certificate for an instance with no free boxes.
type subject struct {
	*verify.Certificate
	boxes []instances.Box // the lanes, end to end
	upper *big.Rat        // what verify.Check proves of these boxes
	delta *big.Rat        // the chance of the prizes that stand for free boxes, or nil if there were none
}

// subjectOf checks a certificate, and makes its free boxes real. The adversary
// stays as it is: any adversary proves a bound, and this one nearly the same.
func subjectOf(ctx context.Context, c *verify.Certificate) (*subject, error) {
	bounds, err := verify.Check(ctx, c)
	if err != nil {
		return nil, err
	}
	s := &subject{Certificate: c, delta: prizeChance(c.Game.Instance)}
	if s.delta != nil {
		s.Certificate = &verify.Certificate{Game: c.Game, Proposal: c.Proposal}
		s.Proposal.Strategy = lp.Vector{}
		if s.Game.Instance, err = realise(c.Game.Instance, s.delta); err != nil {
			return nil, err
		}
		if bounds, err = verify.Check(ctx, s.Certificate); err != nil {
			return nil, err
		}
	}
	s.boxes, s.upper = slices.Concat(s.Game.Instance.Lanes()...), bounds.Upper
	return s, nil
}

// prizeChance returns the largest power of ten with which some prize is won at most
// once in 1e9 runs, or nil if no box is free. A ratio then moves by about as little.
func prizeChance(in *instances.Instance) *big.Rat {
	free := int64(0)
	for _, lane := range in.Lanes() {
		for _, b := range lane {
			free += int64(b.FreeMean().Sign())
		}
	}
	if free == 0 {
		return nil
	}
	power := int64(1)
	for power < free {
		power *= 10
	}
	return big.NewRat(1, 1e9*power)
}

func realise(in *instances.Instance, delta *big.Rat) (*instances.Instance, error) {
	out, err := in.WithDelta(delta)
	if err != nil {
		return nil, fault.Inputf("making the free boxes prizes of the chance %s: %v", delta.RatString(), err)
	}
	return out, nil
}

// WithPrizes returns the game with the prizes that Write would put for its free
// boxes, and says so in its label. The classes sta, tva and tvd are not defined
// on free boxes, so such a game must pass through here before it is solved.
func WithPrizes(g lp.Game) (_ lp.Game, err error) {
	if g.Instance == nil || !g.Instance.HasFree() {
		return g, nil
	}
	delta := prizeChance(g.Instance)
	g.Label += ", with each free box as a real prize of the chance " + delta.RatString()
	g.Instance, err = realise(g.Instance, delta)
	return g, err
}
