package arith

import (
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// Exact is a rational number. A computation with it must defer Catch.
type Exact struct{ r *big.Rat }

// MaxBits limits a numerator or denominator: about 39,000 digits.
const MaxBits = 1 << 17

var zeroRat = new(big.Rat)

type tooLong struct{}

// Catch must be deferred. It turns a fraction that outgrew MaxBits into an error.
func Catch(err *error) {
	switch r := recover(); r {
	case nil:
	case tooLong{}:
		*err = fault.Inputf("too large for exact arithmetic: a fraction grew past the limit of %d bits", MaxBits)
	default:
		panic(r)
	}
}

// fractionOf returns num/den, which must be in lowest terms with den > 0.
//
// The operations find lowest terms from the operands' parts, as in Knuth's
// Seminumerical Algorithms, 4.5.1. Where one operand is short, that is far quicker
// than the divisor of the whole result, which big.Rat takes.
func fractionOf(num, den *big.Int) Exact {
	if num.BitLen() > MaxBits || den.BitLen() > MaxBits {
		panic(tooLong{})
	}
	r := new(big.Rat).SetInt(num)
	r.Denom().Set(den)
	return Exact{r}
}

// cancel divides a and b by their greatest common divisor, which it also returns.
func cancel(a, b *big.Int) (x, y, divisor *big.Int) {
	if divisor = new(big.Int).GCD(nil, nil, a, b); divisor.BitLen() == 1 {
		return a, b, divisor
	}
	return new(big.Int).Quo(a, divisor), new(big.Int).Quo(b, divisor), divisor
}

func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// Rat returns the value, which the caller must not change.
func (x Exact) Rat() *big.Rat {
	if x.r == nil {
		return zeroRat
	}
	return x.r
}

// Sign returns -1, 0 or 1.
func (x Exact) Sign() int { return x.Rat().Sign() }

func (x Exact) isOne() bool { return x.Sign() > 0 && x.r.IsInt() && x.r.Num().BitLen() == 1 }

// Add returns x + y.
func (x Exact) Add(y Exact) Exact {
	switch {
	case x.Sign() == 0:
		return y
	case y.Sign() == 0:
		return x
	}
	b, d, shared := cancel(x.r.Denom(), y.r.Denom())
	num := times(x.r.Num(), d)
	num, shared, _ = cancel(num.Add(num, times(y.r.Num(), b)), shared)
	return fractionOf(num, times(times(b, d), shared))
}

// Sub returns x - y.
func (x Exact) Sub(y Exact) Exact { return x.Add(Exact{new(big.Rat).Neg(y.Rat())}) }

// Mul returns x * y.
func (x Exact) Mul(y Exact) Exact {
	switch {
	case x.Sign() == 0 || y.isOne():
		return x
	case y.Sign() == 0 || x.isOne():
		return y
	}
	a, d, _ := cancel(x.r.Num(), y.r.Denom())
	c, b, _ := cancel(y.r.Num(), x.r.Denom())
	return fractionOf(times(a, c), times(b, d))
}

// Quo returns x / y.
func (x Exact) Quo(y Exact) Exact {
	if y.isOne() {
		return x
	}
	return x.Mul(Exact{new(big.Rat).Inv(y.Rat())})
}

// Max returns the larger of x and y.
func (x Exact) Max(y Exact) Exact {
	if x.Cmp(y) < 0 {
		return y
	}
	return x
}

// Min returns the smaller of x and y.
func (x Exact) Min(y Exact) Exact {
	if x.Cmp(y) > 0 {
		return y
	}
	return x
}

// Cmp compares x and y.
func (x Exact) Cmp(y Exact) int {
	if x.r == y.r {
		return 0
	}
	return x.Rat().Cmp(y.Rat())
}

// AtMost reports whether x <= y.
func (x Exact) AtMost(y Exact) bool { return x.Cmp(y) <= 0 }

// OfRat wraps r, which nobody may change afterwards.
func (Exact) OfRat(r *big.Rat) Exact { return Exact{r} }

// OfFloat returns the finite number f.
func (Exact) OfFloat(f float64) Exact {
	if math.Abs(f) < 1<<53 && f == math.Trunc(f) { // far quicker
		return Exact{new(big.Rat).SetInt64(int64(f))}
	}
	return Exact{new(big.Rat).SetFloat64(f)}
}

// Bounds returns two copies of x.
func (x Exact) Bounds() (lo, hi *big.Rat) {
	return new(big.Rat).Set(x.Rat()), new(big.Rat).Set(x.Rat())
}
