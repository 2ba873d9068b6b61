package claims

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/targets"
)

// tvdInstance runs the real algorithms on the construction of Section 5.2.
func (a *argument) tvdInstance() {
	g, err := paper.Game("free-reward-lp")
	if a.fails("reading the game", err) {
		return
	}
	limit, before, coarser := paper.Constant(g, "gamma").Interval(), a.one, "1"
	c, delta := big.NewRat(7, 12), big.NewRat(1, 1e6)
	for _, n := range []int{12, 24, 48} {
		set := steps(n)
		set["c"], set["delta"] = c, delta
		r, err := solve(a.ctx, "free-reward", set)
		if a.fails("solving", err) {
			return
		}
		k := &construction{c: arith.Of[exact](c), eps: arith.Of[exact](big.NewRat(1, int64(n))), delta: arith.Of[exact](delta)}
		if a.fails("playing the orders", k.measure(a.ctx, r.Certificate.Game.Instance)) {
			return
		}
		slip := k.delta.Quo(k.eps)
		for _, s := range []struct {
			what, allowed string
			off, limit    exact
		}{
			{"Lemma 5.1: OPT(pi_x) is max(c, 1-c+x)", "delta/eps", k.optimum, slip},
			{"Lemma 5.2: TVD earns as stated at every target in [c, 1]", "eps + delta/eps", k.reward, k.eps.Add(slip)},
			{"Claim 5.1: a sure box keeps the target or ends it", "0", k.sure, exact{}},
			{"Claim 5.2: a free box lowers the target by eps", "delta/eps", k.free, slip},
		} {
			a.step(s.off.Cmp(s.limit) <= 0, "n=%d, %s, off by %s where %s is allowed", n, s.what, number.Size(s.off.Rat()), s.allowed)
		}
		value := a.enclosed(r.Bounds)
		a.step(before.Sub(value).Sign() > 0 && value.Sub(limit).Sign() > 0 && limit.Add(a.rat(k.eps.Add(slip).Rat())).Sub(value).Sign() > 0,
			"n=%d, the best ratio of any random target is in %s: below %s, and above the limit by less than eps + delta/eps", n, value, coarser)
		a.value(value)
		a.result.Remark = "3 grids, every target"
		a.result.Caveat = fmt.Sprintf("on so coarse a grid as n=%d, the instance still has the ratio %s, which falls toward 0.7582 as n grows.", n, number.Up(r.Bounds.Upper, 3))
		before, coarser = value, fmt.Sprintf("that of n=%d", n)
	}
}

// construction is the free-reward instance, and the largest deviations from the paper seen on it.
type construction struct {
	c, eps, delta               exact
	optimum, reward, sure, free exact
}

func worsen(worst *exact, x, y exact) { *worst = worst.Max(x.Sub(y)).Max(y.Sub(x)) }

func (k *construction) measure(ctx context.Context, in *instances.Instance) error {
	one, x := arith.Int[exact](1), k.c
	rest := one.Sub(k.c)
	for order := range in.Orders() { // pi_c, pi_(c-eps), ..., pi_0
		boxes, err := in.Boxes(order)
		if err != nil {
			return err
		}
		curve, err := targets.Curve[exact](ctx, instances.TVD, boxes)
		if err != nil {
			return err
		}
		worsen(&k.optimum, curve.Optimum, k.c.Max(rest.Add(x)))

		// The stated reward jumps at the optimum and rises on either side of it, so on
		// a range where the real one is constant they differ most at the ends.
		from := k.c
		worsen(&k.reward, curve.At(from), from)
		for _, to := range targets.Distinct(append([]exact{curve.Optimum, one}, curve.Ends...)) {
			if to.Cmp(k.c) <= 0 || to.Cmp(one) > 0 {
				continue
			}
			for _, stated := range []exact{from, to} {
				if to.Cmp(curve.Optimum) > 0 {
					stated = rest.Max(stated.Sub(rest))
				}
				worsen(&k.reward, curve.At(to), stated)
			}
			from = to
		}
		for _, target := range []exact{curve.Optimum, k.c.Add(curve.Optimum).Quo(arith.Int[exact](2)), one} {
			if err := k.followTarget(boxes, target); err != nil {
				return fmt.Errorf("x = %s: %w", x.Rat().RatString(), err)
			}
		}
		x = x.Sub(k.eps)
	}
	return nil
}

// followTarget compares each update of the target, which TVA and TVD share, with Claims 5.1 and 5.2.
func (k *construction) followTarget(boxes []instances.Box, target exact) error {
	play, err := online.Run(instances.TVA, boxes, target.Rat())
	if err != nil {
		return err
	}
	for t, step := range play.Steps {
		next := arith.Of[exact](step.Target)
		switch outcomes := boxes[t].Outcomes(); {
		case len(outcomes) > 1:
			worsen(&k.free, next, target.Sub(k.eps).Max(exact{}))
		case outcomes[0].Value.Cmp(target.Rat()) >= 0:
			worsen(&k.sure, next, exact{})
		default:
			worsen(&k.sure, next, target)
		}
		target = next
	}
	return nil
}
