package paper

import (
	"errors"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/rules"
)

// bits is the precision of a random target.
const bits = 96

// RandomTarget is the paper's random target: the prophet times a draw from rho.
type RandomTarget struct{ upTo *formula.Expr }

// NewRandomTarget returns the target of Theorem 3.2, or with detection that of Theorem 4.1.
func NewRandomTarget(detection bool) (*RandomTarget, error) {
	name, integral := "tva-lp", "gamma/2*ln((2*min(max(x, c), 1) - 1)/(2*c - 1))"
	if detection {
		name, integral = "tvd-lp", "gamma/2*ln((2*min(max(x, c), 2/3) - 1)/(2*c - 1)) + 2*gamma*ln(3/2*min(max(x, 2/3), 1))"
	}
	spec, err := Spec(name)
	if err != nil {
		return nil, err
	}
	g, err := game.New(spec, bits)
	if err != nil {
		return nil, err
	}
	upTo, err := g.Scope.Read(formula.Source{Text: integral}, formula.X)
	return &RandomTarget{upTo}, err
}

// Distribution returns its distribution function over shares of the prophet, in floating point.
func (t *RandomTarget) Distribution() func(share float64) float64 {
	return func(share float64) float64 {
		return formula.Eval(t.upTo, arith.Span{}.OfFloat(share), arith.Span{}).Float()
	}
}

// UpToBits says how near UpTo is to the truth: within 2^-UpToBits.
const UpToBits = 80

// UpTo returns the chance that the target is at most a share of the prophet.
func (t *RandomTarget) UpTo(share *big.Rat) (*big.Rat, error) {
	switch {
	case share.Cmp(big.NewRat(1, 2)) <= 0:
		return new(big.Rat), nil
	case share.Cmp(big.NewRat(1, 1)) >= 0:
		return big.NewRat(1, 1), nil
	}
	lower, upper := formula.Eval(t.upTo, interval.Rat(share, bits).Real(), formula.Real{}).Bounds()
	if lower == nil || number.Float(upper.Sub(upper, lower)) > 0.5/(1<<UpToBits) {
		return nil, errors.New("the chance of a target could not be enclosed")
	}
	return lower, nil
}

// Reward encloses the expected reward, given the reward at every target.
func (t *RandomTarget) Reward(c *rules.Curve[arith.Exact], prophet *big.Rat) (lower, upper *big.Rat, err error) {
	var reward, before formula.Real
	for k, r := range c.Rewards {
		upTo := before.OfFloat(1)
		if k < len(c.Ends) && c.Ends[k].Rat().Cmp(prophet) < 0 {
			upTo = formula.Eval(t.upTo, interval.Rat(c.Ends[k].Rat(), bits).Quo(interval.Rat(prophet, bits)).Real(), upTo)
		}
		reward, before = reward.Add(interval.Rat(r.Rat(), bits).Real().Mul(upTo.Sub(before))), upTo
	}
	if lower, upper = reward.Bounds(); lower == nil {
		return nil, nil, errors.New("the expected reward could not be enclosed")
	}
	return lower, upper, nil
}

// GoldenTarget returns a fraction, within one part in 1e15 of prophet/phi, at
// which the curve has the same reward as at that irrational target.
func GoldenTarget(c *rules.Curve[arith.Exact], prophet *big.Rat) *big.Rat {
	// An end b is at least prophet/phi exactly if b (b + prophet) >= prophet^2.
	square := new(big.Rat).Mul(prophet, prophet)
	k, _ := slices.BinarySearchFunc(c.Ends, square, func(b arith.Exact, square *big.Rat) int {
		sum := new(big.Rat).Add(b.Rat(), prophet)
		return sum.Mul(sum, b.Rat()).Cmp(square)
	})
	// phi is 1 + 1/phi, and each round of that takes a fraction closer.
	for phi := number.Phi(); ; phi.Add(big.NewRat(1, 1), phi.Inv(phi)) {
		target := new(big.Rat).Quo(prophet, phi)
		if (k == 0 || target.Cmp(c.Ends[k-1].Rat()) > 0) && (k == len(c.Ends) || target.Cmp(c.Ends[k].Rat()) <= 0) {
			return target
		}
	}
}
