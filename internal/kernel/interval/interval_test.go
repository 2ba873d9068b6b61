package interval_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/testdata/testkit"
)

type span = interval.Interval

func contains(x span, r *big.Rat) bool {
	lo, hi := x.Bounds()
	return lo != nil && lo.Cmp(r) <= 0 && hi.Cmp(r) >= 0
}

func TestArithmeticEnclosesRationals(t *testing.T) {
	r := testkit.Random(1)
	for range 3000 {
		bits := uint(8 + r.IntN(120))
		var points [4]*big.Rat
		for i := range points {
			points[i] = big.NewRat(r.Int64N(2001)-1000, 1+r.Int64N(999))
		}
		x := interval.Rat(points[0], bits).Hull(interval.Rat(points[1], bits))
		y := interval.Rat(points[2], bits).Hull(interval.Rat(points[3], 8+bits/2))
		a, b := points[r.IntN(2)], points[2+r.IntN(2)]
		if !contains(x.Add(y), new(big.Rat).Add(a, b)) || !contains(x.Sub(y), new(big.Rat).Sub(a, b)) || !contains(x.Mul(y), new(big.Rat).Mul(a, b)) {
			t.Fatalf("%v and %v at %d bits", x, y, bits)
		}
		if lo, _ := x.Quo(y).Bounds(); (lo == nil) != (y.Sign() == 0) || lo != nil && !contains(x.Quo(y), new(big.Rat).Quo(a, b)) {
			t.Fatalf("%v / %v at %d bits", x, y, bits)
		}
		if !contains(interval.Rat(new(big.Rat).Mul(a, a), bits).Sqrt(), new(big.Rat).Abs(a)) {
			t.Fatalf("the root of the square of %v at %d bits", a, bits)
		}
	}
}

func TestIdentities(t *testing.T) {
	r := testkit.Random(2)
	for range 150 {
		bits := uint(60 + r.IntN(400))
		a, b := big.NewRat(1+r.Int64N(3000), 1+r.Int64N(99)+100), big.NewRat(1+r.Int64N(3000), 101)
		x, y := interval.Rat(a, bits), interval.Rat(b, bits)
		for name, zero := range map[string]span{
			"log exp":  x.Neg().Exp().Log().Add(x),
			"exp log":  x.Log().Exp().Sub(x),
			"log rule": x.Mul(y).Log().Sub(x.Log()).Sub(y.Log()),
			"exp rule": x.Sub(y).Exp().Mul(y.Exp()).Quo(x.Exp()).Sub(x.Frac(1, 1)),
			"root":     x.Sqrt().Sub(x.Log().Mul(x.Frac(1, 2)).Exp()),
		} {
			lo, hi := zero.Bounds()
			if !contains(zero, new(big.Rat)) || number.Float(hi.Sub(hi, lo)) > math.Ldexp(1, 14-int(bits)) {
				t.Fatalf("%s at %v, %v and %d bits is off by %v", name, a, b, bits, hi)
			}
		}
	}
}

// The partial sums of the series, in rationals, are a second route to exp and log.
func TestAgainstRationalSeries(t *testing.T) {
	for _, x := range testkit.Rats("1 -1 1/3 5/2 -7/2 1/1000") {
		sum, term := big.NewRat(1, 1), big.NewRat(1, 1)
		for k := int64(1); k < 150; k++ {
			sum.Add(sum, term.Mul(term, x).Quo(term, big.NewRat(k, 1)))
		}
		for _, bits := range []uint{8, 24, 53, 300} {
			if !contains(interval.Rat(x, bits).Exp(), sum) || !contains(interval.Rat(sum, bits).Log(), x) {
				t.Errorf("exp or log at %v and %d bits", x, bits)
			}
		}
	}
}

func TestUndefinedIsNeverDecided(t *testing.T) {
	one := interval.Rat(big.NewRat(1, 1), 64)
	around := one.Hull(one.Neg())
	for i, x := range []span{{}, around.Log(), around.Sqrt(), one.Quo(around), one.Frac(1, 0), one.Frac(1<<40, 1).Exp(), one.Frac(0, 1).Log()} {
		for _, y := range []span{x, x.Add(one), one.Mul(x), x.Exp(), x.Hull(one), x.Neg(), x.Frac(1, 1)} {
			if lo, _ := y.Bounds(); lo != nil || y.Sign() != 0 {
				t.Errorf("case %d gave %v", i, y)
			}
		}
	}
}

func TestRoots(t *testing.T) {
	one := interval.Rat(big.NewRat(1, 1), 200)
	want := testkit.Rats("0 1/3 0.33334")
	f := func(x span) span {
		return x.Mul(x.Sub(interval.Rat(want[1], 200))).Mul(x.Sub(interval.Rat(want[2], 200)))
	}
	slope := func(x span) span {
		a, b := x.Sub(interval.Rat(want[1], 200)), x.Sub(interval.Rat(want[2], 200))
		return a.Mul(b).Add(x.Mul(a.Add(b)))
	}
	roots := testkit.Must(interval.Roots(f, slope, one.Hull(one.Neg())))
	if len(roots) != len(want) {
		t.Fatal(roots)
	}
	for i, root := range roots {
		if lo, hi := root.Bounds(); !contains(root, want[i]) || !testkit.Near(lo, hi, "1e-50") {
			t.Errorf("root %d is %v", i, root)
		}
	}
	_, err := interval.Roots(func(x span) span { return x.Mul(x).Neg() }, func(x span) span { return x.Add(x).Neg() }, one.Hull(one.Neg()))
	testkit.WantError(t, err, "cannot isolate")
}

func Example() {
	two := interval.Rat(big.NewRat(2, 1), 100)
	fmt.Println(two.Log())
	// Output: [0.693147180559, 0.693147180560]
}

func BenchmarkLog(b *testing.B) {
	x := interval.Rat(big.NewRat(5, 7), 200)
	for b.Loop() {
		x.Log()
	}
}
