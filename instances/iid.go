package instances

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/hardness/hardness/internal/kernel/number"
)

// The family iid is the instance of Hill and Kertz: n equal boxes, on which no algorithm
// gets much more than 0.74544 of the prophet. Its numbers are found in floating
// point and rounded, which is sound, since any instance gives a true bound.
func init() {
	families = append(families, Family{
		Name:      "iid",
		Summary:   "equal boxes, with the hardest law of m values",
		Theorem:   "the bound of Hill and Kertz",
		Benchmark: Prophet,
		Params: Params{
			{Name: "n", Summary: "the boxes", Default: whole(100_000), Integer: true},
			{Name: "m", Summary: "the values of a box", Default: whole(999), Integer: true},
			deltaParam,
		},
		Build: iid,
	})
}

func iid(args Args) (*Instance, error) {
	const mostValues = 999 // which leaves room for a real prize
	n, err := args.Int("n", 1, MaxBoxes)
	if err != nil {
		return nil, err
	}
	m, err := args.Int("m", 2, mostValues)
	if err != nil {
		return nil, err
	}
	// h(j) is the chance that the maximum is at most value j. It must end at 1, and rises with a.
	h, size := make([]float64, m), float64(m)
	for lo, hi, a := 0.0, 1.0, 0.5; lo < a && a < hi; a = (lo + hi) / 2 {
		before := 0.0
		for j := range h {
			h[j] = (float64(size*math.Pow(before, (size-1)/size)) + a) / (size - 1)
			before = h[j]
		}
		if before < 1 {
			lo = a
		} else {
			hi = a
		}
	}
	var values, probs []*big.Rat
	value, step, tail := 0.0, 1.0, one
	for j := range m {
		above := zero
		if j < m-1 {
			above = rounded(-math.Expm1(math.Log(h[j]) / float64(n)))
		}
		values, probs, tail = append(values, rounded(value)), append(probs, new(big.Rat).Sub(tail, above)), above
		if value += step; j < m-1 {
			step *= math.Pow(h[j], 1/size)
		}
	}
	box := Finite("box", values, probs).WithFree(rounded(size * step / float64(n)))
	in, err := Merges(slices.Repeat([]Box{box}, n))
	if err != nil {
		return nil, err
	}
	return in.WithDelta(args["delta"])
}

// rounded returns a finite number to twelve digits.
func rounded(f float64) *big.Rat { return number.Must(strconv.FormatFloat(f, 'e', 11, 64)) }
