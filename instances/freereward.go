package instances

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/boxes"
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
		Params:  rewardParams(24, big.NewRat(7, 12)),
		Build:   freeReward,
	})
}

func rewardParams(n int, c *big.Rat) Params {
	return Params{
		{Name: "n", Summary: "1/eps", Default: whole(n), Integer: true},
		{Name: "c", Summary: "the top rung, a multiple of eps in (1/2, 1)", Default: c},
		{Name: deltaParam.Name, Summary: deltaParam.Summary, Default: big.NewRat(1, 1_000_000)},
	}
}

// rewardGrid returns 1/eps and c/eps.
func rewardGrid(args Args) (n, steps int, err error) {
	if n, err = args.Int("n", 1, MaxBoxes); err != nil {
		return 0, 0, err
	}
	c, err := args.Between("c", big.NewRat(1, 2), one)
	if err != nil {
		return 0, 0, err
	}
	scaled := new(big.Rat).Mul(c, whole(n))
	if !scaled.IsInt() {
		above := new(big.Int).Quo(big.NewInt(int64(n)), c.Denom())
		above.Mul(above.Add(above, one.Num()), c.Denom())
		return 0, 0, fmt.Errorf("c = %s is no multiple of eps = 1/%d: n must be a multiple of %s, such as %s", c.RatString(), n, c.Denom(), above)
	}
	return n, int(scaled.Num().Int64()), nil
}

func freeReward(args Args) (*Instance, error) {
	n, steps, err := rewardGrid(args)
	if err != nil {
		return nil, err
	}
	copies := n - steps
	if err := boxes.CheckSize((steps+2)*copies, steps+1); err != nil {
		return nil, err
	}
	const rungLane, prizeLane = 0, 1
	var lane []Box
	var orders [][]int
	for i, rung := range rungs(args["c"], zero, steps) {
		lane = append(lane, slices.Repeat([]Box{rung}, copies)...)
		orders = append(orders, slices.Concat(
			slices.Repeat([]int{rungLane}, i*copies),
			slices.Repeat([]int{prizeLane, rungLane}, copies),
			slices.Repeat([]int{rungLane}, (steps-i)*copies)))
	}
	prizes := slices.Repeat([]Box{Free("prize", big.NewRat(1, int64(n)))}, copies)
	return listedWithDelta([][]Box{lane, prizes}, orders, args["delta"])
}

func listedWithDelta(lanes [][]Box, orders [][]int, delta *big.Rat) (*Instance, error) {
	in, err := Merges(lanes...)
	if err != nil {
		return nil, err
	}
	if in, err = in.Only(orders...); err != nil {
		return nil, err
	}
	return in.WithDelta(delta)
}
