package load

import (
	"fmt"
	"math/big"

	"github.com/hardness/hardness/instances"
)

var (
	one = big.NewRat(1, 1)
	// sumSlack is how far from 1 probabilities may sum. It allows for a thousand
	// that were rounded to float64, and not for 0.333.
	sumSlack = big.NewRat(1, 1e12)
)

// finiteBox is instances.Finite, but it divides probabilities by their sum if that is nearly 1.
func finiteBox(name string, values, probs []*big.Rat) (box instances.Box, rescaled bool) {
	if box = instances.Finite(name, values, probs); box.Err() == nil {
		return box, false
	}
	sum := new(big.Rat)
	for _, p := range probs {
		if sum.Add(sum, p).Denom().BitLen() > maxNumberBits {
			return box, false
		}
	}
	if miss := new(big.Rat).Sub(sum, one); miss.Abs(miss).Cmp(sumSlack) > 0 {
		return box, false
	}
	scaled := make([]*big.Rat, len(probs))
	for i, p := range probs {
		scaled[i] = new(big.Rat).Quo(p, sum)
	}
	box = instances.Finite(name, values, scaled)
	return box, box.Err() == nil
}

// rescaledRemark does not give the sum, so that it is the same in each build of a search.
func rescaledRemark(file string, line int) string {
	return fmt.Sprintf("%s:%d: note: the probabilities miss a sum of 1 by 1e-12 or less, and were rescaled to sum to exactly 1", file, line)
}
