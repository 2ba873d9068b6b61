package play

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/targets"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/play/internal/course"
)

// Optimum stands for the online optimum where Paper expects a class. It knows the order, so it has no Start and no Step.
const Optimum instances.Class = "opt"

// Paper is one of the paper's algorithms. With neither Target nor Golden, TVA and TVD draw the
// random target of Theorem 3.2 or 4.1. Their reward is then irrational, and is enclosed.
type Paper struct {
	Class  instances.Class // STA, TVA, TVD or Optimum
	Target *big.Rat        // the first target, or the threshold of STA
	Golden bool            // the target is E[max]/phi
}

// Random reports whether the algorithm draws its target.
func (p Paper) Random() bool { return p.Class != Optimum && p.Target == nil && !p.Golden }

// check confirms that the algorithm is defined on the boxes.
func (p Paper) check(on []instances.Box) error {
	switch {
	case p.Golden && p.Target != nil:
		return fault.Inputf("give --target or --golden, not both")
	case p.Class == Optimum && (p.Golden || p.Target != nil):
		return fault.Inputf("the algorithm opt takes no target")
	case p.Class == Optimum:
		return nil
	case p.Class == instances.STA && p.Random():
		return fault.Inputf("the algorithm sta needs its threshold: give --target or --golden")
	case p.Target != nil && p.Target.Sign() < 0:
		return fault.Inputf("the target must be at least 0")
	}
	return rules.Playable(p.Class, on)
}

var randomTargets = map[bool]func() (*paper.RandomTarget, error){
	false: sync.OnceValues(func() (*paper.RandomTarget, error) { return paper.NewRandomTarget(false) }),
	true:  sync.OnceValues(func() (*paper.RandomTarget, error) { return paper.NewRandomTarget(true) }),
}

func (p Paper) randomTarget() (*paper.RandomTarget, error) {
	return randomTargets[boxes.Classes[p.Class].Detects]()
}

// Start implements Algorithm.
func (p Paper) Start(_ context.Context, all []instances.Box) ([]Move, error) {
	if err := p.check(all); err != nil {
		return nil, err
	}
	if p.Class == Optimum {
		return nil, fault.Inputf("the algorithm opt knows the order, and cannot be played without it")
	}
	prophet, err := online.Prophet(all)
	if err != nil {
		return nil, err
	}
	known := func(reached bool) (*big.Rat, error) {
		if reached {
			return big.NewRat(1, 1), nil
		}
		return new(big.Rat), nil
	}
	return []Move{{State: course.Aim(boxes.Classes[p.Class], func(x *big.Rat) (*big.Rat, error) {
		share := new(big.Rat).Quo(x, prophet)
		switch {
		case p.Target != nil:
			return known(x.Cmp(p.Target) >= 0)
		case p.Golden: // 1/phi is the positive root of s^2 + s = 1
			square := new(big.Rat).Mul(share, share)
			return known(square.Add(square, share).Cmp(big.NewRat(1, 1)) >= 0)
		}
		random, err := p.randomTarget()
		if err != nil {
			return nil, err
		}
		return random.UpTo(share)
	})}}, nil
}

// Step implements Algorithm. Its thresholds are values of the box that decide as the paper's do.
// A random target is drawn only as far as each decision needs, with chances that are right to 24 decimals.
func (p Paper) Step(ctx context.Context, state State, box instances.Box, later []instances.Box) ([]Move, error) {
	aim, ok := state.(course.Target)
	if !ok {
		return nil, errors.New("the state is not one that the algorithm returned")
	}
	return aim.Step(ctx, box, later)
}

// slack bounds the error in a reward that Step's chances cause, as a share of the prophet. On one order
// the reward has a jump for each value and each box at most, and none is larger than the prophet.
func (p Paper) slack(in *instances.Instance) *big.Rat {
	jumps := 0
	for _, lane := range in.Lanes() {
		for _, b := range lane {
			jumps += len(b.Outcomes()) + 1
		}
	}
	if !p.Random() {
		jumps = 0
	}
	return new(big.Rat).SetFrac(big.NewInt(int64(jumps)), new(big.Int).Lsh(big.NewInt(1), paper.UpToBits))
}

// along plays one order in a single pass, where Step would look at all later boxes at each.
// It returns the paper's own steps, unless the target is random.
func (p Paper) along(ctx context.Context, order []instances.Box, prophet *big.Rat) (reward verify.Bounds, steps []online.Step, err error) {
	var played *online.Play
	if p.Class != Optimum && p.Target == nil {
		curve, err := targets.Curve[arith.Exact](ctx, p.Class, order)
		if err != nil {
			return reward, nil, err
		}
		if !p.Golden {
			random, err := p.randomTarget()
			if err == nil {
				reward.Lower, reward.Upper, err = random.Reward(curve, prophet)
			}
			return reward, nil, err
		}
		p.Target = paper.GoldenTarget(curve, prophet)
	}
	if p.Class == Optimum {
		played, err = online.Optimum(order)
	} else {
		played, err = online.Run(p.Class, order, p.Target)
	}
	if err != nil {
		return reward, nil, err
	}
	return verify.Bounds{Lower: played.Reward, Upper: played.Reward}, played.Steps, nil
}

// estimate returns the reward of the random target on one order, and the optimum, in floating point.
func (p Paper) estimate(ctx context.Context, order []instances.Box, prophet float64) (reward, optimum float64, err error) {
	random, err := p.randomTarget()
	if err != nil {
		return 0, 0, err
	}
	curve, err := targets.Curve[approx.Float](ctx, p.Class, order)
	if err != nil {
		return 0, 0, err
	}
	distribution, before := random.Distribution(), 0.0
	for k, r := range curve.Rewards {
		upTo := 1.0
		if k < len(curve.Ends) {
			upTo = distribution(number.Float(curve.Ends[k].Rat()) / prophet)
		}
		reward, before = reward+float64(float64(r)*(upTo-before)), upTo
	}
	return reward, float64(curve.Optimum), nil
}
