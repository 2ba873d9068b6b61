package instances

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/number"
)

// The split ladder hands out the ladder's prize in pieces. An algorithm that
// has seen some of them still does not know when the rest will come.
func init() {
	families = append(families, Family{
		Name:    "split-ladder",
		Summary: "the ladder with its free box split into pieces",
		Theorem: "a bound below 0.825",
		Params:  append(splitParams(86, 10, big.NewRat(146, 100), big.NewRat(6, 10), big.NewRat(1, 20)), deltaParam),
		Build:   func(args Args) (*Instance, error) { return splitLadder(args) },
	})
}

func splitParams(n, pieces int, top, bottom, piece *big.Rat) Params {
	return Params{
		{Name: "n", Summary: "steps from the top rung down to the bottom one", Default: whole(n), Integer: true},
		{Name: "top", Summary: "the top rung", Default: top},
		{Name: "bottom", Summary: "the bottom rung", Default: bottom},
		{Name: "pieces", Summary: "small free boxes before the one with the rest", Default: whole(pieces), Integer: true},
		{Name: "piece", Summary: "the mean of each; all free boxes add up to 1", Default: piece},
	}
}

// splitLadder returns all merges of the rungs, the prizes and any more lanes.
func splitLadder(args Args, more ...[]Box) (*Instance, error) {
	pieces, err := args.Int("pieces", 0, MaxBoxes-3)
	if err != nil {
		return nil, err
	}
	n, err := args.Int("n", 1, MaxBoxes-2-pieces)
	if err != nil {
		return nil, err
	}
	bottom := args["bottom"]
	if bottom.Sign() < 0 {
		return nil, fmt.Errorf("bottom must be at least 0, not %s", number.Brief(bottom))
	}
	top, err := args.Between("top", bottom, nil)
	if err != nil {
		return nil, err
	}
	piece, err := args.Between("piece", zero, nil)
	if err != nil {
		return nil, err
	}
	split := new(big.Rat).Mul(piece, whole(pieces))
	if split.Cmp(one) > 0 {
		return nil, fmt.Errorf("pieces times piece must be at most 1, not %s", number.Brief(split))
	}
	prizes := slices.Repeat([]Box{Free("piece", piece)}, pieces)
	if split.Cmp(one) < 0 {
		prizes = append(prizes, Free("rest", split.Sub(one, split)))
	}
	in, err := Merges(append([][]Box{rungs(top, bottom, n), prizes}, more...)...)
	if err != nil {
		return nil, err
	}
	return in.WithDelta(args["delta"])
}
