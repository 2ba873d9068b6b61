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

// checkFormulas checks a game of formulas in the certificate's arithmetic. Whoever wrote a claim
// may have rounded in other places, or looked more closely, so a miss may be tried again with more effort.
func checkFormulas(ctx context.Context, c *Certificate) (Bounds, error) {
	if c.Exact {
		return checkProgram(ctx, c, game.Exact)
	}
	b, err := checkProgram(ctx, c, game.Usual)
	if err != nil {
		return b, err
	}
	var effort game.Effort
	switch p, miss := c.Game.Program, shortfall(b, c.Claimed); {
	case miss.Sign() > 0 && p.Replies() == game.Grid && miss.Cmp(big.NewRat(1, 1e9)) < 0:
		effort = game.Exact
	case miss.Sign() > 0 && p.Replies() == game.Continuous && !p.Game().Algorithm.Splits:
		effort = game.Thorough
	default:
		return b, nil
	}
	if closer, err := checkProgram(ctx, c, effort); err == nil {
		return closer, nil
	}
	return b, ctx.Err()
}

// shortfall returns the most by which bounds miss their claim, or zero.
func shortfall(b, claim Bounds) *big.Rat {
	most := new(big.Rat)
	for _, pair := range [][2]*big.Rat{{b.Upper, claim.Upper}, {claim.Lower, b.Lower}} {
		if pair[0] != nil && pair[1] != nil {
			if miss := new(big.Rat).Sub(pair[0], pair[1]); miss.Cmp(most) > 0 {
				most = miss
			}
		}
	}
	return most
}

// checkProgram returns the guarantees of the two strategies in a game of
// formulas. They are checked at once.
func checkProgram(ctx context.Context, c *Certificate, effort game.Effort) (b Bounds, err error) {
	p, g := c.Game.Program, c.Game.Program.Game()
	switch {
	case effort == game.Exact && p.Replies() != game.Grid:
		return b, fault.Inputf("exact arithmetic is for a game on a grid, not for the continuous one")
	case p.Replies() == game.Stated && c.Proposal.Weights.Len()+c.Proposal.Strategy.Len() > 0:
		return b, errors.New("weights belong to a grid, not to stated strategies")
	}
	check := func(ctx context.Context, s *game.Side, weights *arith.Vector) (err error) {
		var got game.Guarantee
		switch {
		case p.Replies() == game.Stated:
			stated, err := p.StatedGuarantee(ctx, s)
			if stated == nil {
				return err
			}
			got = *stated
		case weights.Len() > 0 || s.Upper:
			got, err = p.Guarantee(ctx, s, weights, effort)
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
	// One player's check reports its progress: the adversary's, unless it has no strategy.
	quiet := progress.With(ctx, nil)
	if c.Proposal.Weights.Len() == 0 && (p.Replies() != game.Stated || len(g.Spec.Adversary) == 0) {
		quiet = ctx
	}
	var other error
	var group sync.WaitGroup
	group.Go(func() { other = check(quiet, g.Algorithm, &c.Proposal.Strategy) })
	err = check(ctx, g.Adversary, &c.Proposal.Weights)
	group.Wait()
	if err = cmp.Or(err, other); err == nil && b == (Bounds{}) {
		err = errors.New("the game states no strategy")
	}
	return b, err
}
