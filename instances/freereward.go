package instances

import (
	"fmt"
	"math/big"
	"slices"
)

// The free-reward instance is that of Section 5.2. Each of the values c,
// c-eps, ..., 0 has (1-c)/eps sure boxes, and there are as many prizes of mean
// eps. In the order pi_x a prize comes before each box of value x.
func init() {
	families = append(families, Family{
		Name:    "free-reward",
		Summary: "runs of falling rungs, with prizes spread through one run",
		Theorem: "Theorem 5.2",
		Class:   TVD,
		Params: Params{
			{Name: "n", Summary: "1/eps", Default: whole(24), Integer: true},
			{Name: "c", Summary: "the top rung, a multiple of eps in (1/2, 1)", Default: big.NewRat(7, 12)},
			{Name: deltaParam.Name, Summary: deltaParam.Summary, Default: big.NewRat(1, 1_000_000)},
		},
		Build: freeReward,
	})
}

func freeReward(args Args) (*Instance, error) {
	n, err := args.Int("n", 1, MaxBoxes)
	if err != nil {
		return nil, err
	}
	c, err := args.Between("c", big.NewRat(1, 2), one)
	if err != nil {
		return nil, err
	}
	scaled := new(big.Rat).Mul(c, whole(n))
	if !scaled.IsInt() {
		above := new(big.Int).Quo(big.NewInt(int64(n)), c.Denom())
		above.Mul(above.Add(above, one.Num()), c.Denom())
		return nil, fmt.Errorf("c = %s is no multiple of eps = 1/%d: n must be a multiple of %s, such as %s", c.RatString(), n, c.Denom(), above)
	}
	steps := int(scaled.Num().Int64())
	copies := n - steps
	if steps+2 > MaxBoxes/copies {
		return nil, tooManyBoxes((steps + 2) * copies)
	}
	if err := checkListed(steps+1, (steps+2)*copies); err != nil {
		return nil, err
	}
	const rungLane, prizeLane = 0, 1
	var lane []Box
	var orders [][]int
	for i, rung := range rungs(c, zero, steps) {
		lane = append(lane, slices.Repeat([]Box{rung}, copies)...)
		orders = append(orders, slices.Concat(
			slices.Repeat([]int{rungLane}, i*copies),
			slices.Repeat([]int{prizeLane, rungLane}, copies),
			slices.Repeat([]int{rungLane}, (steps-i)*copies)))
	}
	in, err := Merges(lane, slices.Repeat([]Box{Free("prize", big.NewRat(1, int64(n)))}, copies))
	if err != nil {
		return nil, err
	}
	if in, err = in.Only(orders...); err != nil {
		return nil, err
	}
	return in.WithDelta(args["delta"])
}
