package instances

import (
	"math/big"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/number"
)

// The ladder is the instance of Section 5.1: sure boxes that come from the
// highest down, and a prize that the adversary releases between any two.
func init() {
	families = append(families, Family{
		Name:    "ladder",
		Summary: "falling rungs, and one free box that may come at any time",
		Theorem: "Theorem 5.1",
		Params: Params{
			{Name: "n", Summary: "steps from the top rung down to 1", Default: whole(100), Integer: true},
			{Name: "top", Summary: "the top rung; the default is phi to 1e-16", Default: number.Phi()},
			deltaParam,
		},
		Build: ladder,
	})
}

var deltaParam = Param{Name: "delta", Summary: "the chance of each prize; 0 is the limit", Default: zero}

func ladder(args Args) (*Instance, error) {
	n, err := args.Int("n", 1, MaxBoxes-2)
	if err != nil {
		return nil, err
	}
	top, err := args.Between("top", one, nil)
	if err != nil {
		return nil, err
	}
	in, err := Merges(rungs(top, one, n), []Box{Free("prize", one)})
	if err != nil {
		return nil, err
	}
	return in.WithDelta(args["delta"])
}

// rungs returns n+1 sure boxes, evenly spaced from top down to bottom.
func rungs(top, bottom *big.Rat, n int) []Box {
	step := new(big.Rat).Sub(top, bottom)
	step.Quo(step, whole(n))
	// Over a common denominator each rung costs one subtraction.
	den := new(big.Int).Mul(top.Denom(), step.Denom())
	num := new(big.Int).Mul(top.Num(), step.Denom())
	fall := new(big.Int).Mul(step.Num(), top.Denom())
	boxes, value := make([]Box, n+1), new(big.Rat)
	for i := range boxes {
		boxes[i] = Sure("rung"+strconv.Itoa(i), value.SetFrac(num, den))
		num.Sub(num, fall)
	}
	return boxes
}
