// Package sample draws small random instances, for the tested claims and the tests.
package sample

import (
	"math/big"
	"math/rand/v2"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/boxes"
)

// Boxes draws from one to most boxes of up to three values, not all of them
// zero. Sure boxes and long shots are common, since their mix is what makes the
// order matter, and values repeat, since ties are where definitions go wrong.
func Boxes(r *rand.Rand, most int) []boxes.Box {
	drawn := make([]boxes.Box, 1+max(r.IntN(most), r.IntN(most)))
	for i := range drawn {
		name := "box" + strconv.Itoa(i)
		switch kind := r.IntN(5); {
		case i == 0 || kind < 2:
			drawn[i] = boxes.Sure(name, big.NewRat(4+r.Int64N(5), 4))
		case kind < 4:
			odds := 2 + r.Int64N(12)
			drawn[i] = boxes.Finite(name,
				[]*big.Rat{new(big.Rat), big.NewRat(odds*(1+r.Int64N(4)), 3)},
				[]*big.Rat{big.NewRat(odds-1, odds), big.NewRat(1, odds)})
		default:
			a, b, c := 1+r.Int64N(6), 1+r.Int64N(4), 1+r.Int64N(2)
			drawn[i] = boxes.Finite(name,
				[]*big.Rat{big.NewRat(r.Int64N(3), 2), big.NewRat(r.Int64N(9), 4), big.NewRat(r.Int64N(12), 2)},
				[]*big.Rat{big.NewRat(a, a+b+c), big.NewRat(b, a+b+c), big.NewRat(c, a+b+c)})
		}
	}
	r.Shuffle(len(drawn), func(i, j int) { drawn[i], drawn[j] = drawn[j], drawn[i] })
	return drawn
}
