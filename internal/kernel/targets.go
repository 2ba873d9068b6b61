package kernel

import (
	"context"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/rules"
)

// checkTargets evaluates a mix of orders and a mix of targets for STA, TVA or
// TVD. It finds the breakpoints of every order itself, so the upper side covers
// all targets, whichever the certificate names.
func checkTargets[T arith.Rigorous[T]](ctx context.Context, g Game, p *Proposal) (s sides[T], err error) {
	if _, err := arith.Mix[T]("adversary", &p.Weights, len(p.Orders)); err != nil {
		return s, err
	}
	for i, order := range p.Orders {
		if _, err := g.Instance.Boxes(order); err != nil {
			return s, fmt.Errorf("adversary: order %d: %w", i, err)
		}
	}
	table, err := rules.TableOf[T](ctx, g.Class, g.Instance)
	if err != nil {
		return s, err
	}

	// The upper side: the best target against the weights of the orders.
	var best, opt T
	rewards := make([]T, len(table.Targets))
	for i, order := range p.Orders {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		j := slices.IndexFunc(table.Orders, func(o []int) bool { return slices.Equal(o, order) })
		w := arith.At[T](&p.Weights, i)
		opt = opt.Add(w.Mul(table.Curves[j].Optimum))
		for k, reward := range table.Row(j) {
			rewards[k] = rewards[k].Add(w.Mul(reward))
		}
	}
	for _, reward := range rewards {
		best = best.Max(reward)
	}
	s.upper = best.Quo(opt)
	if len(p.Targets)+p.Strategy.Len() == 0 {
		return s, nil
	}

	// The lower side: the worst order against the weights of the targets.
	total, err := arith.Mix[T]("algorithm", &p.Strategy, len(p.Targets))
	if err != nil {
		return s, err
	}
	for k, target := range p.Targets {
		if target == nil || target.Sign() < 0 {
			return s, fmt.Errorf("algorithm: target %d is negative or missing", k)
		}
	}
	for _, curve := range table.Curves {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		var reward T
		for k, target := range p.Targets {
			reward = reward.Add(arith.At[T](&p.Strategy, k).Mul(curve.At(arith.Of[arith.Exact](target))))
		}
		s.atMost(reward.Quo(curve.Optimum).Quo(total))
	}
	return s, nil
}
