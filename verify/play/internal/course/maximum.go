package course

import (
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
)

// ExpectedMax returns the expected largest of the floor and the boxes' values. It shows work each number that it makes, and stops at its error.
func ExpectedMax(all []instances.Box, floor arith.Exact, work func(arith.Exact) error) (mean arith.Exact, err error) {
	defer arith.Catch(&err)
	for b, copies := range boxes.Runs(all) {
		if floor = floor.Max(arith.Of[exact](b.Outcomes()[0].Value)); b.FreeMean().Sign() > 0 {
			mean = mean.Add(arith.Of[exact](b.FreeMean()).Mul(arith.Int[exact](copies)))
		}
	}
	// Going down through the values, P(max <= x) falls by the factor by which one box's P(v <= x) does.
	type fall struct{ value, factor exact }
	var falls []fall
	for b, copies := range boxes.Runs(all) {
		outcomes, upTo := b.Outcomes(), one
		for k := len(outcomes) - 1; k > 0 && outcomes[k].Value.Cmp(floor.Rat()) > 0; k-- {
			below := upTo.Sub(arith.Of[exact](outcomes[k].Prob))
			factor := power(below.Quo(upTo), copies)
			if err := work(factor); err != nil {
				return mean, err
			}
			falls, upTo = append(falls, fall{arith.Of[exact](outcomes[k].Value), factor}), below
		}
	}
	// Going up again, floor is the expected maximum given that it is at most x.
	slices.SortFunc(falls, func(a, b fall) int { return a.value.Cmp(b.value) })
	for _, f := range falls {
		floor = f.value.Add(f.factor.Mul(floor.Sub(f.value)))
		if err := work(floor); err != nil {
			return mean, err
		}
	}
	return mean.Add(floor), nil
}

func power(x exact, n int) exact {
	if n == 1 {
		return x
	}
	half := power(x, n/2)
	if n%2 == 0 {
		return half.Mul(half)
	}
	return half.Mul(half).Mul(x)
}
