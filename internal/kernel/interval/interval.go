// Package interval is interval arithmetic at any precision. Every result
// contains the true one for all points of its operands.
//
// Intervals are immutable. A result has the larger precision of its operands.
// Where an operation is not defined on the whole of its operands, the result is
// the undefined interval, the zero value, which every operation passes on and
// of which no question is answered with true.
package interval

import (
	"math/big"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Interval is a closed range of real numbers.
type Interval struct{ lo, hi *big.Float }

// maxExponent keeps ends far from where big.Float overflows or flushes to zero,
// neither of which honours the rounding mode.
const maxExponent = 1 << 24

func span(lo, hi *big.Float) Interval {
	for _, end := range []*big.Float{lo, hi} {
		if e := end.MantExp(nil); e > maxExponent || e < -maxExponent {
			return Interval{}
		}
	}
	return Interval{lo, hi}
}

func down(prec uint) *big.Float { return new(big.Float).SetPrec(prec).SetMode(big.ToNegativeInf) }

func up(prec uint) *big.Float { return new(big.Float).SetPrec(prec).SetMode(big.ToPositiveInf) }

// Rat encloses r, with ends of the given number of bits, and at least 8.
func Rat(r *big.Rat, bits uint) Interval {
	bits = max(bits, 8)
	num := new(big.Float).SetInt(r.Num())                                          // exact
	if shift := r.Denom().TrailingZeroBits(); int(shift) == r.Denom().BitLen()-1 { // a power of two needs no division
		num.SetMantExp(num, -int(shift))
		return span(down(bits).Set(num), up(bits).Set(num))
	}
	den := new(big.Float).SetInt(r.Denom())
	return span(down(bits).Quo(num, den), up(bits).Quo(num, den))
}

// Frac encloses num/den at the precision of x.
func (x Interval) Frac(num, den int64) Interval {
	if !x.defined() || den == 0 {
		return Interval{}
	}
	return Rat(big.NewRat(num, den), x.prec())
}

func (x Interval) defined() bool { return x.lo != nil }

func (x Interval) prec() uint { return x.lo.Prec() }

// both applies an operation to two defined intervals.
func both(x, y Interval, op func(prec uint) (lo, hi *big.Float)) Interval {
	if !x.defined() || !y.defined() {
		return Interval{}
	}
	return span(op(max(x.prec(), y.prec())))
}

// Add encloses x + y.
func (x Interval) Add(y Interval) Interval {
	return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Add(x.lo, y.lo), up(p).Add(x.hi, y.hi) })
}

// Sub encloses x - y.
func (x Interval) Sub(y Interval) Interval {
	return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Sub(x.lo, y.hi), up(p).Sub(x.hi, y.lo) })
}

// Neg returns -x.
func (x Interval) Neg() Interval {
	return both(x, x, func(p uint) (lo, hi *big.Float) { return down(p).Neg(x.hi), up(p).Neg(x.lo) })
}

// Mul encloses x * y.
func (x Interval) Mul(y Interval) Interval {
	switch {
	case x.Sign() > 0 && y.Sign() > 0:
		return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Mul(x.lo, y.lo), up(p).Mul(x.hi, y.hi) })
	case x.Sign() < 0 && y.Sign() > 0:
		return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Mul(x.lo, y.hi), up(p).Mul(x.hi, y.lo) })
	case x.Sign() > 0 && y.Sign() < 0:
		return y.Mul(x)
	case x.Sign() < 0 && y.Sign() < 0:
		return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Mul(x.hi, y.hi), up(p).Mul(x.lo, y.lo) })
	}
	return corners(x, y, (*big.Float).Mul)
}

// Quo encloses x / y. It is undefined if y contains zero.
func (x Interval) Quo(y Interval) Interval {
	switch {
	case y.Sign() == 0:
		return Interval{}
	case y.Sign() < 0:
		return x.Neg().Quo(y.Neg())
	case x.Sign() < 0:
		return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Quo(x.lo, y.lo), up(p).Quo(x.hi, y.hi) })
	case x.Sign() > 0:
		return both(x, y, func(p uint) (lo, hi *big.Float) { return down(p).Quo(x.lo, y.hi), up(p).Quo(x.hi, y.lo) })
	}
	return corners(x, y, (*big.Float).Quo)
}

// corners encloses an operation whose extremes lie at the ends of its operands.
func corners(x, y Interval, op func(z, a, b *big.Float) *big.Float) Interval {
	return both(x, y, func(p uint) (lo, hi *big.Float) {
		lo, hi = op(down(p), x.lo, y.lo), op(up(p), x.lo, y.lo)
		for _, ends := range [][2]*big.Float{{x.lo, y.hi}, {x.hi, y.lo}, {x.hi, y.hi}} {
			lo, hi = least(lo, op(down(p), ends[0], ends[1])), most(hi, op(up(p), ends[0], ends[1]))
		}
		return lo, hi
	})
}

// Hull returns the smallest interval that contains x and y.
func (x Interval) Hull(y Interval) Interval { return endwise(least, most)(x, y) }

// endwise returns the operation that picks one of the lower ends, and one of the upper.
func endwise(lower, upper func(a, b *big.Float) *big.Float) func(x, y Interval) Interval {
	return func(x, y Interval) Interval {
		return both(x, y, func(p uint) (lo, hi *big.Float) {
			return down(p).Set(lower(x.lo, y.lo)), up(p).Set(upper(x.hi, y.hi))
		})
	}
}

// Sign returns 1 if all of x is positive, -1 if all of it is negative, and otherwise 0.
func (x Interval) Sign() int {
	switch {
	case x.defined() && x.lo.Sign() > 0:
		return 1
	case x.defined() && x.hi.Sign() < 0:
		return -1
	}
	return 0
}

// Ends returns the lowest point of x, a point near its middle, and its highest point.
func (x Interval) Ends() (lo, mid, hi Interval) {
	if !x.defined() {
		return x, x, x
	}
	m := down(x.prec()).Add(x.lo, x.hi)
	m.SetMantExp(m, -1)
	return Interval{x.lo, x.lo}, Interval{m, m}, Interval{x.hi, x.hi}
}

// Bounds returns the ends of x, or nils if it is undefined.
func (x Interval) Bounds() (lo, hi *big.Rat) {
	if !x.defined() {
		return nil, nil
	}
	lo, _ = x.lo.Rat(nil)
	hi, _ = x.hi.Rat(nil)
	return lo, hi
}

// String prints x rounded outward to 12 decimals.
func (x Interval) String() string {
	if !x.defined() {
		return "undefined"
	}
	lo, hi := x.Bounds()
	return number.Enclosure(lo, hi, number.Decimals)
}

func least(a, b *big.Float) *big.Float {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

func most(a, b *big.Float) *big.Float {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}
