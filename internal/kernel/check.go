package kernel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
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

func bounds(ctx context.Context, c *Certificate) (Bounds, error) {
	g, p := c.Game, &c.Proposal
	switch {
	case len(p.Moves) > 0 && (g.Program != nil || boxes.Targeted(g.Class)), len(p.Orders)+len(p.Targets) > 0 && !boxes.Targeted(g.Class),
		g.Direct() && len(p.Moves)+p.Weights.Len()+p.Strategy.Len() > 0:
		return Bounds{}, errors.New("the proposal has parts that belong to another kind of game")
	case g.Program == nil && c.Exact:
		return instanceBounds[arith.Exact](ctx, g, p)
	case g.Program == nil:
		return instanceBounds[arith.Span](ctx, g, p)
	}
	b, err := checkProgram(ctx, c, c.Exact)
	if err == nil && nearMiss(b, c.Claimed) { // whoever wrote the claim may have rounded in other places
		if exact, err := checkProgram(ctx, c, true); err == nil {
			return exact, nil
		}
	}
	return b, err
}

func instanceBounds[T arith.Rigorous[T]](ctx context.Context, g Game, p *Proposal) (b Bounds, err error) {
	defer arith.Catch(&err)
	var s sides[T]
	switch {
	case g.Direct():
		s, err = checkDirect[T](ctx, g)
	case boxes.Targeted(g.Class):
		s, err = checkTargets[T](ctx, g, p)
	default:
		s, err = checkInstance[T](ctx, g.Instance, p)
	}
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

// checkDirect encloses the best reward over the benchmark, which is both sides.
func checkDirect[T arith.Rigorous[T]](ctx context.Context, g Game) (s sides[T], err error) {
	var benchmark T
	if g.Benchmark != boxes.Prophet {
		if benchmark, err = backward.MeanOptimum[T](ctx, g.Instance); err != nil {
			return s, err
		}
	}
	reward, err := backward.Reward[T](ctx, g.Instance, g.Arrival)
	if err != nil {
		return s, err
	}
	if g.Benchmark == boxes.Prophet {
		benchmark = backward.Prophet[T](g.Instance)
	}
	s.upper = reward.Quo(benchmark)
	s.atMost(s.upper)
	return s, nil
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
