package course

import (
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
)

// ExpectedMax returns the expected largest of the floor and the boxes' values. It calls work before each long operation, and stops at its error.
func ExpectedMax(boxes []instances.Box, floor exact, work func() error) (mean exact, err error) {
	defer arith.Catch(&err)
	for i, b := range boxes {
		if mean = mean.Add(arith.Of[exact](b.FreeMean())); i == 0 || b != boxes[i-1] {
			floor = floor.Max(arith.Of[exact](b.Outcomes()[0].Value))
		}
	}
	// Going down through the values, P(max <= x) falls by the factor by which one box's P(v <= x) does.
	type fall struct{ value, factor exact }
	var falls []fall
	for _, b := range boxes {
		outcomes, upTo := b.Outcomes(), one
		for k := len(outcomes) - 1; k > 0 && outcomes[k].Value.Cmp(floor.Rat()) > 0; k-- {
			below := upTo.Sub(arith.Of[exact](outcomes[k].Prob))
			falls, upTo = append(falls, fall{arith.Of[exact](outcomes[k].Value), below.Quo(upTo)}), below
			if err := work(); err != nil {
				return mean, err
			}
		}
	}
	// Going up again, floor is the expected maximum given that it is at most x.
	slices.SortFunc(falls, func(a, b fall) int { return a.value.Cmp(b.value) })
	for _, f := range falls {
		floor = f.value.Add(f.factor.Mul(floor.Sub(f.value)))
		if err := work(); err != nil {
			return mean, err
		}
	}
	return mean.Add(floor), nil
}
