package instances

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
)

// The family prophet-secretary has one sure box, and n equal boxes that share a free
// mean of 1. Each of those also holds one of a few values, with the chance rate/n.
// The values are the middles of equal parts of a range. At the place u, from -1 at its
// low end to 1 at its high end, a value's share of the rate is as 1 + tilt u + bend u^2.
func init() {
	families = append(families, Family{
		Name:      "prophet-secretary",
		Summary:   "a sure box among many equal gambles, in random order",
		Theorem:   "this project's bound for prophet secretary",
		Benchmark: Prophet,
		Arrival:   Random,
		Params: Params{
			{Name: "n", Summary: "the equal boxes", Default: whole(100_000), Integer: true},
			{Name: "sure", Summary: "the value of the sure box", Default: number.Must("0.82203")},
			{Name: "values", Summary: "how many values a gamble has besides 0", Default: whole(32), Integer: true},
			{Name: "low", Summary: "the low end of their range", Default: number.Must("1.2239")},
			{Name: "high", Summary: "its high end", Default: number.Must("1.4405")},
			{Name: "rate", Summary: "how many gambles are expected to win", Default: number.Must("0.4065")},
			{Name: "tilt", Summary: "how the rate leans to the high end, from -1 to 1", Default: number.Must("-0.114")},
			{Name: "bend", Summary: "how it leans to both ends", Default: number.Must("0.026")},
			deltaParam,
		},
		Build: secretary,
	})
}

func secretary(args Args) (*Instance, error) {
	const mostValues = 998
	n, err := args.Int("n", 1, MaxBoxes-1)
	if err != nil {
		return nil, err
	}
	count, err := args.Int("values", 0, mostValues)
	if err != nil {
		return nil, err
	}
	if args["rate"].Sign() < 0 || args["rate"].Cmp(whole(n)) > 0 {
		return nil, fmt.Errorf("rate must be from 0 to n, not %s", number.Brief(args["rate"]))
	}
	of := func(name string) arith.Exact { return arith.Of[arith.Exact](args[name]) }
	unit := arith.Int[arith.Exact](1)
	values, probs, shares := []*big.Rat{zero}, []*big.Rat{one}, []arith.Exact{}
	var total arith.Exact
	for k := range count {
		place := arith.Of[arith.Exact](big.NewRat(int64(2*k+1), int64(2*count)))
		u := place.Add(place).Sub(unit)
		share := unit.Add(u.Mul(of("tilt").Add(u.Mul(of("bend")))))
		if share.Sign() <= 0 {
			return nil, errors.New("tilt and bend must leave each value a positive share of the rate")
		}
		values, shares, total = append(values, of("low").Add(of("high").Sub(of("low")).Mul(place)).Rat()), append(shares, share), total.Add(share)
	}
	for _, share := range shares {
		prob := share.Mul(of("rate")).Quo(total).Quo(of("n")).Rat()
		probs = append(probs, prob)
		probs[0] = new(big.Rat).Sub(probs[0], prob)
	}
	gamble := Finite("gamble", values, probs).WithFree(big.NewRat(1, int64(n)))
	in, err := Merges([]Box{Sure("sure", args["sure"])}, slices.Repeat([]Box{gamble}, n))
	if err != nil {
		return nil, err
	}
	return in.WithDelta(args["delta"])
}
