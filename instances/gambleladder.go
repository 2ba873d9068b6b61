package instances

import (
	"math/big"
	"strconv"
)

// The gamble ladder adds to the split ladder a few gambles: boxes that hold a
// value like that of a high rung, or else nothing. Each has a lane of its own,
// so the adversary may spend it early or keep it as a fallback behind the prizes.
func init() {
	families = append(families, Family{
		Name:    "gamble-ladder",
		Summary: "the split ladder with gambles that may come at any time",
		Theorem: "a bound below 0.821",
		Params: append(splitParams(80, 10, big.NewRat(149, 100), big.NewRat(69, 100), big.NewRat(1, 10)),
			Param{Name: "gambles", Summary: "how many; each doubles the states or more", Default: whole(3), Integer: true},
			Param{Name: "high", Summary: "the value of the highest gamble", Default: big.NewRat(135, 100)},
			Param{Name: "gap", Summary: "how much lower each further one is", Default: big.NewRat(8, 100)},
			Param{Name: "chance", Summary: "the chance that a gamble holds its value", Default: big.NewRat(42, 100)},
			deltaParam),
		Build: gambleLadder,
	})
}

func gambleLadder(args Args) (*Instance, error) {
	const mostGambles = 50
	gambles, err := args.Int("gambles", 0, mostGambles)
	if err != nil {
		return nil, err
	}
	chance, err := args.Between("chance", zero, one)
	if err != nil {
		return nil, err
	}
	lanes := make([][]Box, gambles)
	for i := range lanes {
		value := new(big.Rat).Mul(args["gap"], whole(i))
		lanes[i] = []Box{Finite("gamble"+strconv.Itoa(i),
			[]*big.Rat{zero, value.Sub(args["high"], value)}, []*big.Rat{new(big.Rat).Sub(one, chance), chance})}
	}
	return splitLadder(args, lanes...)
}
