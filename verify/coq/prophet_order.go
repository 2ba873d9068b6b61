package coq

import (
	"cmp"
	"context"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// laneStep takes some equal boxes from the front of a lane, as in Lanes.v.
type laneStep struct{ lane, count int }

// stepsOf writes an order, which names the lane of each box, in the fewest steps.
func stepsOf(in *boxes.Instance, order []int) (steps []laneStep) {
	shown := make([]int, len(in.Lanes()))
	for i, l := range order {
		if lane := in.Lanes()[l]; i == 0 || order[i-1] != l || lane[shown[l]].Name() != lane[shown[l]-1].Name() {
			steps = append(steps, laneStep{lane: l})
		}
		steps[len(steps)-1].count++
		shown[l]++
	}
	return steps
}

// longestFirst returns a step for each lane of equal boxes, in the sequence that costs Counts.v the least memory.
func longestFirst(in *boxes.Instance) (steps []laneStep) {
	for l, lane := range in.Lanes() {
		steps = append(steps, laneStep{l, len(lane)})
	}
	slices.SortStableFunc(steps, func(a, b laneStep) int { return cmp.Compare(b.count, a.count) })
	return steps
}

// worstOrder returns the instance's order with the least OPT.
func worstOrder[T arith.Rigorous[T]](ctx context.Context, in *boxes.Instance) (worst []int, err error) {
	if in.Listed() == nil {
		return worstMerge[T](ctx, in)
	}
	lanes := backward.Convert[T](in)
	var least T
	for j, order := range in.Listed() {
		if err := progress.Tick(ctx, "finding the worst order", j, len(in.Listed())); err != nil {
			return nil, err
		}
		if optimum := backward.Optimum(lanes, order); j == 0 || optimum.Cmp(least) < 0 {
			worst, least = order, optimum
		}
	}
	return worst, nil
}

// ending is the worst order of the boxes to come: some copies of one box, and then another ending.
type ending[T arith.Rigorous[T]] struct {
	optimum T
	box     *tree.Box[T]
	count   int
	then    *ending[T]
}

// worstMerge goes backward. A box's worth rises with that of waiting, so a worst order ends in a worst order.
func worstMerge[T arith.Rigorous[T]](ctx context.Context, in *boxes.Instance) (order []int, err error) {
	p, err := backward.New[T](in)
	if err != nil {
		return nil, err
	}
	endings, err := backward.Pass(ctx, p, false, func(moves []backward.Move[T, *ending[T]]) *ending[T] {
		worst := &ending[T]{}
		for i, m := range moves {
			if optimum := m.Box.Worth(m.After.optimum); i == 0 || optimum.Cmp(worst.optimum) < 0 {
				*worst = ending[T]{optimum, m.Box, 1, m.After}
			}
		}
		if then := worst.then; then != nil && then.box == worst.box {
			worst.count, worst.then = then.count+1, then.then
		}
		return worst
	})
	if err != nil {
		return nil, err
	}
	laneOf := map[*tree.Box[T]]int{}
	for l, lane := range p.Lanes {
		for _, box := range lane {
			laneOf[box] = l
		}
	}
	for e := endings[0]; e.then != nil; e = e.then {
		order = append(order, slices.Repeat([]int{laneOf[e.box]}, e.count)...)
	}
	return order, nil
}
