package rules

import (
	"context"
	"maps"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Curve is an algorithm's expected reward on one order, at every target >= 0.
type Curve[T arith.Number[T]] struct {
	// Rewards[k] holds for targets in (Ends[k-1], Ends[k]]. The first also holds
	// from zero, and the last, for which there is no end, for ever after.
	Ends    []exact
	Rewards []T
	Optimum T // the online optimum of the order
}

// At returns the reward at a target.
func (c *Curve[T]) At(target exact) T {
	k, _ := slices.BinarySearchFunc(c.Ends, target, exact.Cmp)
	return c.Rewards[k]
}

// Playable returns an error unless the class is one of the paper's algorithms
// and it is defined on the boxes.
func Playable(class boxes.Class, order []boxes.Box) error {
	if !boxes.Classes[class].Targeted {
		targeted := maps.Clone(boxes.Classes)
		maps.DeleteFunc(targeted, func(_ boxes.Class, t boxes.Traits) bool { return !t.Targeted })
		return boxes.Known("algorithm", class, targeted)
	}
	for _, b := range order {
		if err := b.Err(); err != nil {
			return fault.Input(err)
		}
		if b.FreeMean().Sign() > 0 {
			return fault.Inputf("box %q is a free box in the limit, where %s is not defined: set delta, as in --set delta=1e-6", b.Name(), class)
		}
	}
	return nil
}

// CurveOn returns the curve of a class on an order of Playable boxes. The rests may have served for other orders of them.
func CurveOn[T arith.Number[T]](ctx context.Context, class boxes.Traits, order []boxes.Box, known *Rests) (c *Curve[T], err error) {
	defer arith.Catch(&err)
	var maxima []*Maximum
	if class.Detects {
		maxima = known.Of(order)
	}
	var stages []stage[T]
	var s stage[T] // copies in a row share their outcomes
	var largest exact
	for t, b := range order {
		// Whoever passes the first of a run of equal sure boxes meets the same
		// target and the same maximum of the rest at every later one but the last.
		if t > 0 && t+1 < len(order) && sameSure(order[t-1], b) && sameSure(b, order[t+1]) {
			continue
		}
		if t == 0 || b != order[t-1] {
			s = stage[T]{exact: tree.BoxOf[exact](b), box: tree.BoxOf[T](b)}
		}
		if class.Detects {
			s.rest, s.later = maxima[t], maxima[t+1].Mean
		}
		stages, largest = append(stages, s), largest.Max(s.exact.Outcomes[len(s.exact.Outcomes)-1].Value)
	}
	all := newSweep(class.Falls, stages, largest)
	for t := 0; t < len(stages) && len(all.live) > 0; t++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if class.Detects {
			all.detect(t)
		}
		all.meet(&stages[t])
	}

	c = &Curve[T]{}
	for _, r := range all.results() {
		if last := len(c.Rewards) - 1; last >= 0 && r.reward.Cmp(c.Rewards[last]) == 0 {
			c.Ends[last] = r.end
		} else {
			c.Ends, c.Rewards = append(c.Ends, r.end), append(c.Rewards, r.reward)
		}
	}
	c.Ends = c.Ends[:len(c.Ends)-1]
	for t := range slices.Backward(stages) {
		c.Optimum = stages[t].box.Worth(c.Optimum)
	}
	return c, nil
}

func sameSure(a, b boxes.Box) bool {
	x, y := a.Outcomes(), b.Outcomes()
	return len(x) == 1 && len(y) == 1 && x[0].Value.Num().Cmp(y[0].Value.Num()) == 0 && x[0].Value.Denom().Cmp(y[0].Value.Denom()) == 0
}
