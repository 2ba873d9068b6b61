// Package verify checks certificates. It runs no solver and has no tolerance.
//
// A certificate holds a game and any mixed strategies for its two players. The
// checker finds what each strategy guarantees against every reply, in exact or
// outward-rounded arithmetic. Poor strategies give a wide enclosure of the
// game's value, never a false one.
package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// Certificate is a game and a proposal for it.
type Certificate struct {
	Game     lp.Game
	Proposal lp.Proposal
	Exact    bool   // check in rationals, not in float64 intervals
	Claimed  Bounds // what the check must confirm; nil claims nothing
}

// Bounds encloses the value of a game. Lower is nil if it is not established.
type Bounds struct{ Lower, Upper *big.Rat }

// Check returns the bounds that the certificate proves. It returns an error that
// names the place if the certificate is malformed or claims more.
func Check(ctx context.Context, c *Certificate) (Bounds, error) {
	if err := c.Game.Err(); err != nil {
		return Bounds{}, err
	}
	if err := checkVectors(c.Proposal); err != nil {
		return Bounds{}, err
	}
	evaluate := bounds[arith.Span]
	if c.Exact {
		evaluate = bounds[arith.Exact]
	}
	b, err := evaluate(ctx, c.Game, &c.Proposal)
	switch claim := c.Claimed; {
	case err != nil:
	case b.Lower != nil && b.Lower.Cmp(b.Upper) > 0:
		err = errors.New("the lower bound is above the upper: this is a fault in the checker, please report it")
	case claim.Upper != nil && b.Upper.Cmp(claim.Upper) > 0:
		err = fmt.Errorf("upper: it claims %s, but the adversary proves only %s, which is %s more",
			number.Brief(claim.Upper), number.Up(b.Upper, number.Decimals), number.Size(new(big.Rat).Sub(b.Upper, claim.Upper)))
	case claim.Lower != nil && b.Lower == nil:
		err = errors.New("lower: it claims a lower bound, but gives no algorithm")
	case claim.Lower != nil && b.Lower.Cmp(claim.Lower) < 0:
		err = fmt.Errorf("lower: it claims %s, but the algorithm reaches only %s, which is %s less",
			number.Brief(claim.Lower), number.Down(b.Lower, number.Decimals), number.Size(new(big.Rat).Sub(claim.Lower, b.Lower)))
	}
	if err != nil {
		return Bounds{}, err
	}
	return b, nil
}

// sides is what the two strategies guarantee.
type sides[T arith.Rigorous[T]] struct {
	upper    T
	lower    T
	hasLower bool
}

// atMost lowers the lower side to a ratio that the algorithm gets on some order.
func (s *sides[T]) atMost(ratio T) {
	if s.hasLower {
		ratio = ratio.Min(s.lower)
	}
	s.lower, s.hasLower = ratio, true
}

func bounds[T arith.Rigorous[T]](ctx context.Context, g lp.Game, p *lp.Proposal) (b Bounds, err error) {
	defer arith.Catch(&err)
	var s sides[T]
	switch {
	case len(p.Moves) > 0 && (g.Program != nil || g.Targeted()), len(p.Orders)+len(p.Targets) > 0 && !g.Targeted():
		err = errors.New("the proposal has parts that belong to another kind of game")
	case g.Program != nil:
		s, err = checkProgram[T](ctx, g.Program, p)
	case g.Targeted():
		s, err = checkTargets[T](ctx, g, p)
	default:
		s, err = checkInstance[T](ctx, g.Instance, p)
	}
	if err != nil {
		return Bounds{}, err
	}
	if g.Instance != nil {
		s.upper = s.upper.Min(arith.Int[T](1)) // no algorithm beats the optimum
	}
	_, b.Upper = s.upper.Bounds()
	if s.hasLower {
		b.Lower, _ = s.lower.Max(arith.Int[T](0)).Bounds()
	}
	if b.Upper == nil || s.hasLower && b.Lower == nil {
		return Bounds{}, errors.New("the weights are too large or too small to give a finite bound")
	}
	return b, nil
}

// checkVectors confirms that every number is finite and at least zero.
func checkVectors(p lp.Proposal) error {
	for side, v := range []lp.Vector{p.Weights, p.Strategy} {
		name := []string{"adversary", "algorithm"}[side]
		for i, r := range v.Exact {
			if r == nil || r.Sign() < 0 {
				return fmt.Errorf("%s: number %d is negative or missing", name, i)
			}
		}
		for i, f := range v.Float {
			if !(f >= 0 && f <= math.MaxFloat64) {
				return fmt.Errorf("%s: number %d is %v; it must be finite and at least 0", name, i, f)
			}
		}
	}
	return nil
}

func at[T arith.Rigorous[T]](v *lp.Vector, i int) (t T) {
	if len(v.Exact) > 0 {
		return t.OfRat(v.Exact[i])
	}
	return t.OfFloat(v.Float[i])
}

// sum adds the weights from first up to end, of which one must be positive.
func sum[T arith.Rigorous[T]](v *lp.Vector, first, end int) (T, error) {
	var total, zero T
	for i := first; i < end; i++ {
		total = total.Add(at[T](v, i))
	}
	if total.Cmp(zero) == 0 {
		return zero, errors.New("no weight is positive")
	}
	return total, nil
}

// mix returns the total of a player's weights, of which there must be one for each choice.
func mix[T arith.Rigorous[T]](player string, v *lp.Vector, choices int) (total T, err error) {
	if v.Len() != choices {
		return total, fmt.Errorf("%s: %d weights for %d choices", player, v.Len(), choices)
	}
	if total, err = sum[T](v, 0, choices); err != nil {
		return total, fmt.Errorf("%s: %w", player, err)
	}
	return total, nil
}
