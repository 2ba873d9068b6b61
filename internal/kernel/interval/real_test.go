package interval_test

import (
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/testdata/testkit"
)

// Gauss's formula, 48 atan(1/18) + 32 atan(1/57) - 20 atan(1/239), is a second route to pi.
func TestPi(t *testing.T) {
	want := new(big.Rat)
	for _, term := range [][2]int64{{48, 18}, {32, 57}, {-20, 239}} {
		power := big.NewRat(term[0], term[1])
		for k := int64(1); k < 120; k += 2 {
			want.Add(want, new(big.Rat).Quo(power, big.NewRat(k, 1)))
			power.Quo(power, big.NewRat(-term[1]*term[1], 1))
		}
	}
	for bits := uint(8); bits < 330; bits += 7 {
		if !contains(interval.Pi(bits), want) {
			t.Errorf("at %d bits: %v", bits, interval.Pi(bits))
		}
	}
	if lo, hi := interval.Pi(330).Bounds(); !testkit.Near(lo, hi, "1e-98") {
		t.Error("it is wide")
	}
}

func TestRealsCompareByTheirLowerEnds(t *testing.T) {
	of := func(text string) interval.Real { return interval.NewReal(number.Must(text), 64) }
	huge := interval.NewReal(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(3), 65534)), 64).Round()
	rising := []interval.Real{huge.Neg(), of("-1").Hull(of("5")), of("0"), of("1/3").Round(), of("1/3"), of("1/3").Round().High(), of("2"), huge}
	for i, x := range rising {
		for j, y := range rising {
			if x.Less(y) != (i < j) {
				t.Errorf("numbers %d and %d", i, j)
			}
		}
		if undefined := x.Quo(of("0")); x.Less(undefined) || undefined.Less(x) {
			t.Errorf("number %d and an undefined one", i)
		}
	}
}

// Past its exponents a big.Float flushes to zero or overflows, whatever the rounding mode.
func TestExtremeSizesAreUndefined(t *testing.T) {
	small := interval.Rat(big.NewRat(1, 3), 64)
	for range 40 {
		small = small.Mul(small)
	}
	for i, x := range []span{small, interval.Rat(big.NewRat(1<<21, 1), 64).Exp(), interval.Rat(big.NewRat(3<<53, 1), 64).Exp()} {
		if lo, _ := x.Bounds(); lo != nil {
			t.Errorf("case %d is defined", i)
		}
	}
}

func TestLongDyadicFractionsAreRoundedOutward(t *testing.T) {
	for _, r := range testkit.Rats("1025 -1025 1027/4096 -1027/4096") {
		if !contains(interval.Rat(r, 8), r) {
			t.Errorf("%v became %v", r, interval.Rat(r, 8))
		}
	}
}
