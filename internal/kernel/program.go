package kernel

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// checkFormulas checks a game of formulas in the certificate's arithmetic. Whoever wrote
// a claim may have rounded in other places, so a near miss is tried again in fractions.
func checkFormulas(ctx context.Context, c *Certificate) (Bounds, error) {
	b, err := checkProgram(ctx, c, c.Exact)
	if err == nil && nearMiss(b, c.Claimed) {
		if exact, err := checkProgram(ctx, c, true); err == nil {
			return exact, nil
		}
	}
	return b, err
}

// checkProgram returns the guarantees of the two strategies in a game of
// formulas. They are checked at once.
func checkProgram(ctx context.Context, c *Certificate, exact bool) (b Bounds, err error) {
	p, g := c.Game.Program, c.Game.Program.Game()
	switch {
	case exact && p.Replies() != game.Grid:
		return b, fault.Inputf("exact arithmetic is for a game on a grid, not for the continuous one")
	case p.Replies() == game.Stated && c.Proposal.Weights.Len()+c.Proposal.Strategy.Len() > 0:
		return b, errors.New("weights belong to a grid, not to stated strategies")
	}
	check := func(ctx context.Context, s *game.Side, weights *arith.Vector) (err error) {
		var got game.Guarantee
		switch {
		case p.Replies() == game.Stated:
			var stated *game.Strategy
			if stated, err = g.Stated(s); stated == nil || err != nil {
				return err
			}
			got, err = stated.Check(ctx, s, p.Digits())
		case weights.Len() > 0 || s.Upper:
			got, err = p.Guarantee(ctx, s, weights, exact)
		default:
			return nil
		}
		if s.Upper {
			_, b.Upper = got.Bound.Bounds()
		} else {
			b.Lower, _ = got.Bound.Bounds()
		}
		return err
	}
	var other error
	var group sync.WaitGroup
	group.Go(func() { other = check(progress.With(ctx, nil), g.Algorithm, &c.Proposal.Strategy) })
	err = check(ctx, g.Adversary, &c.Proposal.Weights)
	group.Wait()
	if err = cmp.Or(err, other); err == nil && b == (Bounds{}) {
		err = errors.New("the game states no strategy")
	}
	return b, err
}

// nearMiss reports whether bounds miss their claim by no more than rounding could explain.
func nearMiss(b, claim Bounds) bool {
	within := func(over, under *big.Rat) bool {
		return over != nil && under != nil && over.Cmp(under) > 0 && new(big.Rat).Sub(over, under).Cmp(big.NewRat(1, 1e9)) < 0
	}
	return within(b.Upper, claim.Upper) || within(claim.Lower, b.Lower)
}
