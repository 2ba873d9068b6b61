package arith

import (
	"flag"
	"math"
	"math/big"
	"os"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "20000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func larger(z, x, y *big.Rat) *big.Rat {
	if x.Cmp(y) > 0 {
		return z.Set(x)
	}
	return z.Set(y)
}

func smaller(z, x, y *big.Rat) *big.Rat { return z.Sub(new(big.Rat).Add(x, y), larger(z, x, y)) }

var operations = []struct {
	name  string
	span  func(x, y Span) Span
	exact func(x, y Exact) Exact
	rat   func(z, x, y *big.Rat) *big.Rat
}{
	{"add", Span.Add, Exact.Add, (*big.Rat).Add}, {"sub", Span.Sub, Exact.Sub, (*big.Rat).Sub},
	{"mul", Span.Mul, Exact.Mul, (*big.Rat).Mul}, {"quo", Span.Quo, Exact.Quo, (*big.Rat).Quo},
	{"max", Span.Max, Exact.Max, larger}, {"min", Span.Min, Exact.Min, smaller},
}

// Floats of every size, with the edges of underflow and overflow.
var floats = rapid.OneOf(
	rapid.Float64Range(-4, 4), rapid.Float64(),
	rapid.SampledFrom([]float64{0, math.Copysign(0, -1), 1, -1, 5e-324, -5e-324, 0x1p-1022, tiny, math.MaxFloat64, -math.MaxFloat64}),
	rapid.Custom(func(t *rapid.T) float64 {
		return math.Ldexp(rapid.Float64Range(-1, 1).Draw(t, "m"), rapid.IntRange(-1074, -440).Draw(t, "e"))
	}))

func TestSpanEnclosesTheExactResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := rapid.SliceOfN(floats, 4, 4).Draw(t, "ends")
		x, y := Span{min(e[0], e[1]), max(e[0], e[1])}, Span{min(e[2], e[3]), max(e[2], e[3])}
		for _, op := range operations {
			lo, hi := op.span(x, y).Bounds()
			if op.name == "quo" && y.lo <= 0 && y.hi >= 0 {
				if lo != nil {
					t.Fatalf("%v / %v is defined", x, y)
				}
				continue
			}
			for corner := range 4 {
				want := op.rat(new(big.Rat), new(big.Rat).SetFloat64(e[corner/2]), new(big.Rat).SetFloat64(e[2+corner%2]))
				if lo != nil && (lo.Cmp(want) > 0 || hi.Cmp(want) < 0) {
					t.Fatalf("%s(%v, %v) = %v misses a corner", op.name, x, y, op.span(x, y))
				}
			}
		}
	})
}

func TestSpanIsTight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Float64Range(1e-9, 1e9).Draw(t, "a"), rapid.Float64Range(1e-9, 1e9).Draw(t, "b")
		for _, op := range operations {
			got := op.span(Span{a, a}, Span{b, b})
			_, exact := op.rat(new(big.Rat), new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b)).Float64()
			if exact && got.lo != got.hi || !exact && math.Nextafter(got.lo, math.Inf(1)) != got.hi {
				t.Fatalf("%s(%v, %v) = %v", op.name, a, b, got)
			}
		}
	})
}

func TestErrorsOfSumsAreExact(t *testing.T) {
	rat := func(f float64) *big.Rat { return new(big.Rat).SetFloat64(f) }
	rapid.Check(t, func(t *rapid.T) {
		a, b := math.Abs(floats.Draw(t, "a"))/4, math.Abs(floats.Draw(t, "b"))/4 // so that the sum is finite
		want := rat(a)
		want.Add(want, rat(b)).Sub(want, rat(a+b))
		for _, got := range []float64{sumError(a, b, a+b), positiveSumError(a, b, a+b)} {
			if rat(got).Cmp(want) != 0 {
				t.Fatalf("the error of %v + %v is %v, not %v", a, b, want, got)
			}
		}
	})
}

func TestUndefinedSpansStayUndefined(t *testing.T) {
	huge, one := Span{math.MaxFloat64, math.MaxFloat64}, Int[Span](1)
	for _, bad := range []Span{huge.Add(huge), huge.Mul(huge), one.Quo(Span{}), one.OfFloat(math.NaN())} {
		for _, op := range operations {
			for _, other := range []Span{{}, one, {-1, 1}} {
				for _, got := range []Span{op.span(bad, other), op.span(other, bad)} {
					if lo, _ := got.Bounds(); lo != nil {
						t.Errorf("%s of %v and %v is %v", op.name, bad, other, got)
					}
				}
			}
		}
	}
}

func TestExactAndConversionsAgreeWithRat(t *testing.T) {
	rationals := rapid.Custom(func(t *rapid.T) *big.Rat {
		part := rapid.OneOf(rapid.Int64Range(1, 12), rapid.Int64Range(1, math.MaxInt64))
		return big.NewRat(rapid.Int64Range(-1, 1).Draw(t, "sign")*part.Draw(t, "num"), part.Draw(t, "den"))
	})
	rapid.Check(t, func(t *rapid.T) {
		x, y := rationals.Draw(t, "x"), rationals.Draw(t, "y")
		if lo, hi := Of[Span](x).Bounds(); lo.Cmp(x) > 0 || hi.Cmp(x) < 0 {
			t.Fatalf("%v became %v", x, Of[Span](x))
		}
		for _, op := range operations {
			if op.name == "quo" && y.Sign() == 0 {
				continue
			}
			if got, want := op.exact(Exact{x}, Exact{y}).Rat().String(), op.rat(new(big.Rat), x, y).String(); got != want {
				t.Fatalf("%s(%v, %v) = %s, want %s", op.name, x, y, got, want)
			}
		}
	})
}

func TestExactRefusesEndlessGrowth(t *testing.T) {
	err := func() (err error) {
		defer Catch(&err)
		for x := Of[Exact](big.NewRat(2, 3)); ; {
			x = x.Mul(x)
		}
	}()
	if err == nil {
		t.Error("no error")
	}
}

func BenchmarkSpanMulAdd(b *testing.B) {
	x, sum := Of[Span](big.NewRat(1, 3)), Span{}
	for b.Loop() {
		sum = sum.Mul(x).Add(x)
	}
}

func TestFunctionsAreUndefinedOffTheirDomain(t *testing.T) {
	for i, got := range []Span{Span{0, 1}.Log(), Span{-1, 1}.Log(), Span{-3, -2}.Log(), Span{-1, 1}.Sqrt(), Span{0, 710}.Exp(), undefined.Exp()} {
		if got.Defined() {
			t.Errorf("case %d is %v", i, got)
		}
	}
}

// So far down, the rounding error of a product or a quotient is itself lost.
func TestUnderflow(t *testing.T) {
	for _, a := range []float64{5e-324, 3e-323, 0x1.8p-1022, 0x1.4p-1000, -5e-324} {
		for _, b := range []float64{0.3, 0x1.0000000000001p0, 3, 1e20, 1e-20} {
			for _, op := range operations {
				want := op.rat(new(big.Rat), new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
				if lo, hi := op.span(Span{a, a}, Span{b, b}).Bounds(); lo.Cmp(want) > 0 || hi.Cmp(want) < 0 {
					t.Errorf("%s(%v, %v) misses", op.name, a, b)
				}
			}
		}
	}
}
