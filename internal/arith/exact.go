package arith

import (
	"math/big"

	"github.com/hardness/hardness/internal/fault"
)

// Exact is a rational number. A computation with it must defer Catch.
type Exact struct{ r *big.Rat }

// MaxBits limits a numerator or denominator: about 39,000 digits.
const MaxBits = 1 << 17

var zeroRat = new(big.Rat)

type tooLong struct{}

// Catch, when deferred, turns a fraction that outgrew MaxBits into an error.
func Catch(err *error) {
	switch r := recover(); r {
	case nil:
	case tooLong{}:
		*err = fault.Inputf("too large for exact arithmetic: a fraction grew past the limit of %d bits", MaxBits)
	default:
		panic(r)
	}
}

func bounded(r *big.Rat) Exact {
	if r.Num().BitLen() > MaxBits || !r.IsInt() && r.Denom().BitLen() > MaxBits {
		panic(tooLong{})
	}
	return Exact{r}
}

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

// Add returns x + y. Here and below the special cases save a greatest common
// divisor, which is most of the cost.
func (x Exact) Add(y Exact) Exact {
	switch {
	case x.Sign() == 0:
		return y
	case y.Sign() == 0:
		return x
	}
	return bounded(new(big.Rat).Add(x.r, y.r))
}

// Sub returns x - y.
func (x Exact) Sub(y Exact) Exact {
	if y.Sign() == 0 {
		return x
	}
	return bounded(new(big.Rat).Sub(x.Rat(), y.r))
}

// Mul returns x * y.
func (x Exact) Mul(y Exact) Exact {
	switch {
	case x.Sign() == 0 || y.isOne():
		return x
	case y.Sign() == 0 || x.isOne():
		return y
	}
	return bounded(new(big.Rat).Mul(x.r, y.r))
}

// Quo returns x / y.
func (x Exact) Quo(y Exact) Exact {
	if y.isOne() {
		return x
	}
	return bounded(new(big.Rat).Quo(x.Rat(), y.Rat()))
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

// OfRat wraps r, which nobody may change afterwards.
func (Exact) OfRat(r *big.Rat) Exact { return Exact{r} }

// OfFloat returns the finite number f.
func (Exact) OfFloat(f float64) Exact { return Exact{new(big.Rat).SetFloat64(f)} }

// Bounds returns two copies of x.
func (x Exact) Bounds() (lo, hi *big.Rat) {
	return new(big.Rat).Set(x.Rat()), new(big.Rat).Set(x.Rat())
}

// AppendKey appends x in full.
func (x Exact) AppendKey(key []byte) []byte {
	key = append(x.Rat().Num().Append(key, 16), '/')
	return append(x.Rat().Denom().Append(key, 16), ' ')
}

// Noise is zero.
func (Exact) Noise() Exact { return Exact{} }
