// Package targets reads the kernel's curves of reward against target, for solvers and displays. It proves nothing.
package targets

import (
	"context"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/rules"
)

// Curve returns the curve of an algorithm on one order.
func Curve[T arith.Number[T]](ctx context.Context, class boxes.Class, order []boxes.Box) (*rules.Curve[T], error) {
	if err := rules.Playable(class, order); err != nil {
		return nil, err
	}
	return rules.CurveOn[T](ctx, boxes.Classes[class], order, new(rules.Rests))
}

// Short returns a short fraction that earns what t.Targets[k] does.
func Short[T arith.Number[T]](t *rules.Table[T], k int) *big.Rat {
	if k == 0 {
		return new(big.Rat)
	}
	middle := t.Targets[k-1].Add(t.Targets[k]).Quo(arith.Int[arith.Exact](2))
	return number.Simplest(middle.Rat(), t.Targets[k].Rat())
}

// Distinct returns the numbers in rising order, each once.
func Distinct(xs []arith.Exact) []arith.Exact {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(xs), arith.Exact.Cmp), func(x, y arith.Exact) bool { return x.Cmp(y) == 0 })
}
