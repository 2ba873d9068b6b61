package interval

import (
	"math/big"
	"testing"
)

// Exp and Log add guard bits, which would hide a wrong rounding here. The geometric series is 1/(1 - u).
func TestPowerSeriesRoundsOutward(t *testing.T) {
	for bits := uint(8); bits < 40; bits++ {
		for den := int64(4); den < 300; den++ {
			lo, hi := powerSeries(Rat(big.NewRat(1, den), bits), func(int64) (int64, int64) { return 1, 1 }).Bounds()
			if want := big.NewRat(den, den-1); lo.Cmp(want) > 0 || hi.Cmp(want) < 0 {
				t.Fatalf("u = 1/%d at %d bits: got %v to %v", den, bits, lo, hi)
			}
		}
	}
}
