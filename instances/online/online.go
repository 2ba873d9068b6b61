// Package online runs the paper's algorithms on one order of boxes, in exact
// rationals and straight from their definitions.
package online

import (
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/kernel/tree"
)

type exact = arith.Exact

// Play is the course of an algorithm over one order.
type Play struct {
	Reward *big.Rat // the expected value taken
	Steps  []Step   // one for each box
}

// Step is what an algorithm does at one box. Steps may share their numbers.
type Step struct {
	// Target is the paper's g_t. It is nil where the algorithm keeps none: for
	// STA and the optimum, and for TVD after the box at which it switches.
	Target *big.Rat
	// Threshold is the least value that it accepts.
	Threshold *big.Rat
	// Switched is whether TVD is in its conservative mode.
	Switched bool
	// Reach is the probability that it has accepted no earlier box.
	Reach *big.Rat
}

// Optimum plays the best order-aware algorithm, whose reward is the paper's OPT.
// With free boxes the reward is the limit.
func Optimum(order []instances.Box) (p *Play, err error) {
	defer arith.Catch(&err)
	if err := check(order); err != nil {
		return nil, err
	}
	steps := make([]Step, len(order))
	var rest exact
	for t := len(order) - 1; t >= 0; t-- {
		steps[t].Threshold = rest.Rat()
		box := tree.BoxOf[exact](order[t])
		rest = box.Worth(rest)
	}
	return follow(order, steps), nil
}

// Prophet returns the expected largest value. With free boxes it is the limit.
func Prophet(boxes []instances.Box) (mean *big.Rat, err error) {
	defer arith.Catch(&err)
	if err := check(boxes); err != nil {
		return nil, err
	}
	maximum, free := rules.NoBoxes(), new(big.Rat)
	for _, b := range boxes {
		maximum = maximum.With(b)
		free.Add(free, b.FreeMean())
	}
	return free.Add(free, maximum.Mean.Rat()), nil
}

// Run plays STA, TVA or TVD with the given target, which for STA is its
// threshold. Free boxes must have been made real: see Instance.WithDelta.
func Run(algorithm instances.Class, order []instances.Box, target *big.Rat) (p *Play, err error) {
	defer arith.Catch(&err)
	if err := rules.Playable(algorithm, order); err != nil {
		return nil, err
	}
	if target == nil || target.Sign() < 0 {
		return nil, fault.Inputf("the target must be at least 0")
	}
	if !boxes.Classes[algorithm].Falls {
		return follow(order, slices.Repeat([]Step{{Threshold: target}}, len(order))), nil
	}
	var maxima []*rules.Maximum
	if boxes.Classes[algorithm].Detects {
		maxima = new(rules.Rests).Of(order)
	}
	steps := make([]Step, len(order))
	g := arith.Of[exact](target)
	for t, b := range order {
		g = nextTarget(b, g)
		if maxima != nil && g.Cmp(maxima[t+1].Mean) > 0 {
			conservative := Step{Threshold: maxima[t].Threshold().Rat(), Switched: true}
			copy(steps[t:], slices.Repeat([]Step{conservative}, len(order)-t))
			steps[t].Target = g.Rat()
			break
		}
		steps[t] = Step{Target: g.Rat(), Threshold: g.Rat()}
	}
	return follow(order, steps), nil
}

// nextTarget returns the least x >= 0 with E[max(v, x)] >= g.
func nextTarget(b instances.Box, g exact) exact {
	box := tree.BoxOf[exact](b)
	if box.Worth(exact{}).Cmp(g) >= 0 {
		return exact{}
	}
	return box.Inverse(g)
}

// follow plays the steps' thresholds, and gives the steps numbers that nobody else holds.
func follow(order []instances.Box, steps []Step) *Play {
	copies := map[*big.Rat]*big.Rat{nil: nil}
	own := func(r *big.Rat) *big.Rat {
		if _, copied := copies[r]; !copied {
			copies[r] = new(big.Rat).Set(r)
		}
		return copies[r]
	}
	var reward exact
	reach := arith.Int[exact](1)
	for t, b := range order {
		s := &steps[t]
		s.Target, s.Threshold, s.Reach = own(s.Target), own(s.Threshold), own(reach.Rat())
		if reach.Sign() == 0 {
			continue
		}
		gain := arith.Of[exact](b.FreeMean())
		var pass exact
		for _, o := range b.Outcomes() {
			if prob := arith.Of[exact](o.Prob); o.Value.Cmp(s.Threshold) >= 0 {
				gain = gain.Add(prob.Mul(arith.Of[exact](o.Value)))
			} else {
				pass = pass.Add(prob)
			}
		}
		reward, reach = reward.Add(reach.Mul(gain)), reach.Mul(pass)
	}
	return &Play{Reward: new(big.Rat).Set(reward.Rat()), Steps: steps}
}

func check(boxes []instances.Box) error {
	for _, b := range boxes {
		if err := b.Err(); err != nil {
			return fault.Input(err)
		}
	}
	return nil
}
