// Package evaluate plays one algorithm on the orders of an instance.
package evaluate

import (
	"context"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/targets"
	"github.com/hardness/hardness/verify"
)

// Optimum stands for the online optimum where a Class is expected.
const Optimum instances.Class = "opt"

// Player is an algorithm and its target. With neither Target nor Golden, TVA
// and TVD draw the paper's random target.
type Player struct {
	Algorithm instances.Class
	Target    *big.Rat
	Golden    bool // the target is E[max]/phi
	Trace     bool // keep the steps
	Prophet   bool // its ratio is to the prophet, and not to the online optimum
}

// Random reports whether the player draws its target.
func (p Player) Random() bool { return p.Algorithm != Optimum && p.Target == nil && !p.Golden }

// Outcome is what a player earns on one order. The bounds meet unless its target is random.
type Outcome struct {
	Order         []int
	Reward, Ratio verify.Bounds
	Optimum       *big.Rat
	Steps         []online.Step
	Worst         bool // its ratio may be the lowest
}

// Run plays the given orders, and returns their outcomes and the prophet.
func Run(ctx context.Context, in *instances.Instance, orders [][]int, p Player) (outcomes []Outcome, prophet *big.Rat, err error) {
	first, err := in.Boxes(orders[0])
	if err == nil && p.Algorithm != Optimum {
		err = rules.Playable(p.Algorithm, first)
	}
	if err == nil {
		prophet, err = online.Prophet(first)
	}
	var random *paper.RandomTarget
	if err == nil && p.Random() {
		random, err = paper.NewRandomTarget(p.Algorithm == instances.TVD)
	}
	if err != nil {
		return nil, nil, err
	}
	outcomes = make([]Outcome, len(orders))
	err = progress.Each(ctx, "playing the orders", len(orders), func(j int) error {
		order, err := in.Boxes(orders[j])
		if err != nil {
			return err
		}
		outcomes[j], err = p.play(ctx, order, prophet, random)
		outcomes[j].Order = orders[j]
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	lowest, _ := Worst(outcomes)
	for j := range outcomes {
		outcomes[j].Worst = outcomes[j].Ratio.Lower.Cmp(lowest.Upper) <= 0
	}
	return outcomes, prophet, nil
}

// Worst returns bounds on the lowest ratio, and the number of orders that may have it.
func Worst(outcomes []Outcome) (ratio verify.Bounds, count int) {
	ratio = outcomes[0].Ratio
	for _, o := range outcomes {
		if o.Ratio.Lower.Cmp(ratio.Lower) < 0 {
			ratio.Lower = o.Ratio.Lower
		}
		if o.Ratio.Upper.Cmp(ratio.Upper) < 0 {
			ratio.Upper = o.Ratio.Upper
		}
		if o.Worst {
			count++
		}
	}
	return ratio, count
}

// Lowest returns up to k outcomes, by rising ratio.
func Lowest(outcomes []Outcome, k int) []Outcome {
	sorted := slices.SortedStableFunc(slices.Values(outcomes), func(a, b Outcome) int { return a.Ratio.Lower.Cmp(b.Ratio.Lower) })
	return sorted[:min(k, len(sorted))]
}

func (p Player) play(ctx context.Context, boxes []instances.Box, prophet *big.Rat, random *paper.RandomTarget) (o Outcome, err error) {
	play, err := online.Optimum(boxes)
	if err != nil {
		return o, err
	}
	o.Optimum = play.Reward
	if p.Algorithm != Optimum && p.Target == nil {
		curve, err := targets.Curve[arith.Exact](ctx, p.Algorithm, boxes)
		if err != nil {
			return o, err
		}
		if p.Golden {
			p.Target = paper.GoldenTarget(curve, prophet)
		} else if o.Reward.Lower, o.Reward.Upper, err = random.Reward(curve, prophet); err != nil {
			return o, err
		}
	}
	if p.Target != nil {
		if play, err = online.Run(p.Algorithm, boxes, p.Target); err != nil {
			return o, err
		}
	}
	if random == nil {
		o.Reward = verify.Bounds{Lower: play.Reward, Upper: play.Reward}
	}
	if p.Trace {
		o.Steps = play.Steps
	}
	benchmark := o.Optimum
	if p.Prophet {
		benchmark = prophet
	}
	o.Ratio = verify.Bounds{Lower: new(big.Rat).Quo(o.Reward.Lower, benchmark), Upper: new(big.Rat).Quo(o.Reward.Upper, benchmark)}
	return o, nil
}
