package kernel

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// checkOrders evaluates an adversary and a policy on an instance, for the
// class of all order-unaware algorithms.
func checkOrders[T arith.Rigorous[T]](ctx context.Context, g Game, p *Proposal) (s sides[T], err error) {
	t, err := tree.New(g.Instance)
	if err != nil {
		return s, err
	}
	values := tree.ValuesOf[T](t)
	// The two checks run side by side. One sets the upper end, and the other the lower.
	quiet := progress.With(ctx, nil)
	checks := []func() error{func() (err error) {
		s.upper, err = checkAdversary(ctx, t, values, p)
		return err
	}}
	// With one order there is nothing to decide, and the empty policy is complete.
	if p.Strategy.Len() > 0 || len(p.Moves) == 0 {
		checks = append(checks, func() error { return checkPolicy(quiet, t, values, &p.Strategy, &s) })
	}
	err = progress.Each(quiet, "", len(checks), func(i int) (err error) {
		defer arith.Catch(&err)
		if err := checks[i](); err != nil {
			return fmt.Errorf("%s: %w", []string{"adversary", "algorithm"}[i], err)
		}
		return nil
	})
	return s, err
}

// checkPolicy plays a policy on every order. The policy has a number for each
// move of each prefix: the chance to accept that box, highest values first.
// Where the rest is forced it plays the optimum.
func checkPolicy[T arith.Rigorous[T]](ctx context.Context, t *tree.Tree, values *tree.Values[T], accept *arith.Vector, s *sides[T]) error {
	if t.Edges(accept.Len()) != accept.Len() {
		return fmt.Errorf("its %d numbers are not one for each move of each prefix", accept.Len())
	}
	for i := range accept.Len() {
		if len(accept.Exact) == 0 && accept.Float[i] > 1 || len(accept.Exact) > 0 && accept.Exact[i].Cmp(big.NewRat(1, 1)) > 0 {
			return fmt.Errorf("number %d is a chance above 1", i)
		}
	}
	type state struct {
		reach, gain T
		opt         tree.Prefix[T]
	}
	one := arith.Int[T](1)
	step := func(from state, m tree.Move, edge int) state {
		box, a := &values.Boxes[m.Box], arith.At[T](accept, edge)
		to := state{reach: from.reach.Mul(one.Sub(a)), gain: from.gain.Add(from.reach.Mul(box.Gain(a)))}
		to.opt.Add(one, from.opt, box)
		to.opt.Tidy()
		return to
	}
	end := func(last state, p tree.Pos) {
		tail := values.Tail(p)
		s.atMost(last.gain.Add(last.reach.Mul(tail)).Quo(last.opt.At(tail)))
	}
	return tree.Walk(ctx, t, state{reach: one, opt: tree.Start[T]()}, step, end)
}
