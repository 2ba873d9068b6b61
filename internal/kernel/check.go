package kernel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Check returns the bounds that the certificate proves. It returns an error that
// names the place if the certificate is malformed or claims more.
func Check(ctx context.Context, c *Certificate) (Bounds, error) {
	if err := c.Game.Err(); err != nil {
		return Bounds{}, err
	}
	if err := checkVectors(c.Proposal); err != nil {
		return Bounds{}, err
	}
	b, err := bounds(ctx, c)
	upper, lower := c.Game.Players()
	switch claim := c.Claimed; {
	case err != nil:
	case b.Lower != nil && b.Upper != nil && b.Lower.Cmp(b.Upper) > 0:
		err = errors.New("the lower bound is above the upper: this is a fault in the checker, please report it")
	case claim.Upper != nil && b.Upper == nil:
		err = errors.New("upper: it claims an upper bound, but gives no " + upper)
	case claim.Upper != nil && b.Upper.Cmp(claim.Upper) > 0:
		err = fmt.Errorf("upper: it claims %s, but the %s proves only %s, which is %s more",
			number.Brief(claim.Upper), upper, number.Up(b.Upper, number.Decimals), number.Size(new(big.Rat).Sub(b.Upper, claim.Upper)))
	case claim.Lower != nil && b.Lower == nil:
		err = errors.New("lower: it claims a lower bound, but gives no " + lower)
	case claim.Lower != nil && b.Lower.Cmp(claim.Lower) < 0:
		err = fmt.Errorf("lower: it claims %s, but the %s reaches only %s, which is %s less",
			number.Brief(claim.Lower), lower, number.Down(b.Lower, number.Decimals), number.Size(new(big.Rat).Sub(claim.Lower, b.Lower)))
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

// bounds hands the certificate to the check for its kind.
func bounds(ctx context.Context, c *Certificate) (Bounds, error) {
	p := &c.Proposal
	numbers, moves, lists := p.Weights.Len()+p.Strategy.Len() > 0, len(p.Moves) > 0, len(p.Orders)+len(p.Targets) > 0
	proof := p.Linear.Outcome != linear.Valued || len(p.Linear.Primal)+len(p.Linear.Dual)+len(p.Linear.Ray) > 0
	var foreign bool
	var check func(context.Context, *Certificate) (Bounds, error)
	switch c.Game.Kind {
	case FormulaGame:
		foreign, check = moves || lists, checkFormulas
	case OrderGame:
		foreign, check = lists, onBoxes(checkOrders[arith.Exact], checkOrders[arith.Span])
	case TargetGame:
		foreign, check = moves, onBoxes(checkTargets[arith.Exact], checkTargets[arith.Span])
	case DirectGame:
		foreign, check = numbers || moves || lists, onBoxes(checkDirect[arith.Exact], checkDirect[arith.Span])
	case LinearProgram:
		foreign, check = numbers || moves || lists, checkLinear
	default:
		return Bounds{}, ErrKind
	}
	if foreign || proof && c.Game.Kind != LinearProgram {
		return Bounds{}, errors.New("the proposal has parts that belong to another kind of game")
	}
	return check(ctx, c)
}

// boxCheck is the check for one kind of game with boxes, in one arithmetic.
type boxCheck[T arith.Rigorous[T]] func(context.Context, Game, *Proposal) (sides[T], error)

// onBoxes returns the check that uses the certificate's arithmetic.
func onBoxes(exact boxCheck[arith.Exact], quick boxCheck[arith.Span]) func(context.Context, *Certificate) (Bounds, error) {
	return func(ctx context.Context, c *Certificate) (Bounds, error) {
		if c.Exact {
			return exact.bounds(ctx, c)
		}
		return quick.bounds(ctx, c)
	}
}

func (check boxCheck[T]) bounds(ctx context.Context, c *Certificate) (b Bounds, err error) {
	defer arith.Catch(&err)
	s, err := check(ctx, c.Game, &c.Proposal)
	if err != nil {
		return Bounds{}, err
	}
	_, b.Upper = s.upper.Min(arith.Int[T](1)).Bounds() // no algorithm beats the optimum
	if s.hasLower {
		b.Lower, _ = s.lower.Max(arith.Int[T](0)).Bounds()
	}
	if b.Upper == nil || s.hasLower && b.Lower == nil {
		return Bounds{}, errors.New("the weights are too large or too small to give a finite bound")
	}
	return b, nil
}

// checkVectors confirms that every number is finite and at least zero.
func checkVectors(p Proposal) error {
	for side, v := range []arith.Vector{p.Weights, p.Strategy} {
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
