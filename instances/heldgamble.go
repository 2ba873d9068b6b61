package instances

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/number"
)

// The held gamble gives the split ladder a gamble at each high level. One that comes
// just before the rung of its value is of no use to anybody, so the adversary is
// rid of it for free. One that it holds back is a prize that it has chosen to have.
func init() {
	families = append(families, Family{
		Name:    "held-gamble",
		Summary: "the split ladder with a gamble at each high level, for --solver search",
		Theorem: "this project's lowest bound",
		Params: append(splitParams(7, 12, big.NewRat(149, 100), big.NewRat(79, 100), big.NewRat(8, 100)),
			Param{Name: "every", Summary: "the steps from one gamble down to the next", Default: whole(1), Integer: true},
			Param{Name: "high", Summary: "no gamble has a higher value", Default: big.NewRat(148, 100)},
			Param{Name: "low", Summary: "no gamble has a lower value", Default: one},
			Param{Name: "chance", Summary: "the chance that a gamble of the value low holds it", Default: big.NewRat(73, 100)},
			Param{Name: "slope", Summary: "how much less that is for each unit of value above low", Default: one},
			deltaParam),
		Build: heldGamble,
	})
}

func heldGamble(args Args) (*Instance, error) {
	ladder, err := splitLadder(args)
	if err != nil {
		return nil, err
	}
	every, err := args.Int("every", 1, MaxBoxes)
	if err != nil {
		return nil, err
	}
	lanes := ladder.Lanes()
	for i, rungs := 0, lanes[0]; i < len(rungs); i += every {
		value := rungs[i].Outcomes()[0].Value
		if value.Cmp(args["low"]) < 0 || value.Cmp(args["high"]) > 0 {
			continue
		}
		chance := new(big.Rat).Sub(value, args["low"])
		if chance.Sub(args["chance"], chance.Mul(chance, args["slope"])); chance.Sign() <= 0 || chance.Cmp(one) > 0 {
			return nil, fmt.Errorf("chance and slope give the gamble of value %s the chance %s; it must be in (0, 1]", number.Brief(value), number.Brief(chance))
		}
		lanes = append(lanes[:len(lanes):len(lanes)], []Box{Finite("gamble"+strconv.Itoa(i), []*big.Rat{zero, value}, []*big.Rat{new(big.Rat).Sub(one, chance), chance})})
	}
	return Merges(lanes...)
}
