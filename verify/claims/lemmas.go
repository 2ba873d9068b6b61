package claims

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/internal/targets"
)

type exact = arith.Exact

// lemma is a floor under an algorithm's reward.
type lemma struct {
	algorithm instances.Class
	// floor returns the most that the lemma promises for any target in (from, to].
	// The range holds no value of a box, nor the optimum or the prophet, but at its end.
	floor func(o *trial, from, to exact) (exact, error)
}

// trial is one order.
type trial struct {
	boxes        []instances.Box
	opt, prophet exact
}

var (
	thresholdLemma = lemma{instances.STA, func(o *trial, _, tau exact) (exact, error) {
		one := arith.Int[exact](1)
		below := one
		for _, b := range o.boxes {
			var chance exact
			for _, outcome := range b.Outcomes() {
				if outcome.Value.Cmp(tau.Rat()) < 0 {
					chance = chance.Add(arith.Of[exact](outcome.Prob))
				}
			}
			below = below.Mul(chance)
		}
		// E[(max - tau)^+] is the prophet with a sure box of value tau added, less tau.
		raised, err := online.Prophet(append(slices.Clone(o.boxes), instances.Sure("tau", tau.Rat())))
		return one.Sub(below).Mul(tau).Add(below.Mul(arith.Of[exact](raised).Sub(tau))), err
	}}
	tvaLemma = lemma{instances.TVA, func(o *trial, from, to exact) (exact, error) {
		if to.Cmp(o.opt) <= 0 {
			return to, nil
		}
		return o.prophet.Sub(from), nil
	}}
	tvdLemma = lemma{instances.TVD, func(o *trial, from, to exact) (exact, error) {
		floor, err := tvaLemma.floor(o, from, to)
		if to.Cmp(o.prophet) <= 0 {
			floor = floor.Max(to.Quo(arith.Int[exact](2)))
		}
		return floor, err
	}}
)

func (a *argument) onRandomOrders(l lemma) {
	const orders, mostBoxes, seed = 400, 6, 2024
	random, ranges := rand.New(rand.NewPCG(seed, 0)), 0
	for i := range orders {
		n, err := l.holdsOn(a.ctx, sample.Boxes(random, mostBoxes))
		if a.fails(fmt.Sprintf("random order %d of seed %d", i, seed), err) {
			return
		}
		ranges += n
	}
	a.step(true, "it holds exactly on %d random orders of up to %d boxes (seed %d), on all %d ranges between breakpoints of the target",
		orders, mostBoxes, seed, ranges)
	a.result.Remark = fmt.Sprintf("%d orders, every target", orders)
}

// holdsOn plays the algorithm at every breakpoint and between each two, and returns the number of ranges.
func (l lemma) holdsOn(ctx context.Context, boxes []instances.Box) (int, error) {
	curve, err := targets.Curve[exact](ctx, l.algorithm, boxes)
	if err != nil {
		return 0, err
	}
	prophet, err := online.Prophet(boxes)
	if err != nil {
		return 0, err
	}
	o := &trial{boxes, curve.Optimum, arith.Of[exact](prophet)}
	points := append([]exact{o.opt, o.prophet}, curve.Ends...)
	for _, b := range boxes {
		for _, outcome := range b.Outcomes() {
			points = append(points, arith.Of[exact](outcome.Value))
		}
	}
	points = targets.Distinct(points)
	points = append(points, points[len(points)-1].Add(arith.Int[exact](1)))
	var from exact
	for _, to := range points {
		floor, err := l.floor(o, from, to)
		if err != nil {
			return 0, err
		}
		for _, target := range []exact{from.Add(to).Quo(arith.Int[exact](2)), to} {
			play, err := online.Run(l.algorithm, boxes, target.Rat())
			if err != nil {
				return 0, err
			}
			if play.Reward.Cmp(curve.At(to).Rat()) != 0 || play.Reward.Cmp(floor.Rat()) < 0 {
				return 0, fmt.Errorf("at target %s the reward is %s; the breakpoints give %s and the lemma promises %s",
					target.Rat().RatString(), play.Reward.RatString(), curve.At(to).Rat().RatString(), floor.Rat().RatString())
			}
		}
		from = to
	}
	return len(points), nil
}

// counterexample plays TVD with the target 3 on one sure box of value 1, and
// returns its reward and the g0/2 that Lemma 4.1 promises as printed.
func counterexample() (reward, promised *big.Rat, err error) {
	target := big.NewRat(3, 1)
	play, err := online.Run(instances.TVD, []instances.Box{instances.Sure("one", big.NewRat(1, 1))}, target)
	if err != nil {
		return nil, nil, err
	}
	return play.Reward, target.Quo(target, big.NewRat(2, 1)), nil
}

func (a *argument) lemmaCounterexample() {
	reward, promised, err := counterexample()
	if !a.fails("the counterexample", err) {
		a.step(reward.Cmp(promised) < 0, "g0 <= E[max] is needed: on one sure box of value 1, TVD with g0 = 3 earns %s, and g0/2 is %s",
			reward.RatString(), promised.RatString())
	}
}
