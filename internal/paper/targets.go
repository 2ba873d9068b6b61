package paper

import (
	"errors"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/interval"
	exact "github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/symbolic"
)

// RandomTarget is the paper's random target: the prophet times a draw from rho.
type RandomTarget struct{ upTo symbolic.Piecewise }

// NewRandomTarget returns the target of Theorem 3.2, or with detection that of Theorem 4.1.
func NewRandomTarget(detection bool) (*RandomTarget, error) {
	one := One(roughBits)
	targets, err := NewTargets(one, detection)
	if err != nil {
		return nil, err
	}
	rho, err := targets.Rho.On(one.Frac(1, 2), one)
	if err != nil {
		return nil, err
	}
	upTo, _ := rho.Running()
	return &RandomTarget{upTo}, nil
}

// Distribution returns its distribution function over shares of the prophet, in floating point.
func (t *RandomTarget) Distribution() func(share float64) float64 { return t.upTo.Approximate() }

// Reward encloses the expected reward, given the reward at every target.
func (t *RandomTarget) Reward(c *rules.Curve[arith.Exact], prophet *big.Rat) (lower, upper *big.Rat, err error) {
	one := One(roughBits)
	reward, before := one.Frac(0, 1), one.Frac(0, 1)
	for k, r := range c.Rewards {
		upTo := one
		if k < len(c.Ends) && c.Ends[k].Rat().Cmp(prophet) < 0 {
			upTo = t.upTo.At(interval.Rat(new(big.Rat).Quo(c.Ends[k].Rat(), prophet), roughBits))
		}
		reward, before = reward.Add(interval.Rat(r.Rat(), roughBits).Mul(upTo.Sub(before))), upTo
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
	for phi := exact.Phi(); ; phi.Add(big.NewRat(1, 1), phi.Inv(phi)) {
		target := new(big.Rat).Quo(prophet, phi)
		if (k == 0 || target.Cmp(c.Ends[k-1].Rat()) > 0) && (k == len(c.Ends) || target.Cmp(c.Ends[k].Rat()) <= 0) {
			return target
		}
	}
}
