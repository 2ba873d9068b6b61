package interval

import (
	"cmp"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Real is a real number: a fraction for as long as that is possible, and an
// Interval after that. So ties and zeros of rational data are seen exactly. Its
// zero value is the number zero.
//
// Copies of a Real stand for the same number, even if only an interval is known
// of it. Their difference is exactly zero. So one Real must never stand for two
// quantities that vary independently: make a Hull for each.
type Real struct {
	exact   arith.Exact
	near    Interval
	inexact bool
	vast    bool // see Vast
	bits    uint // the precision of intervals made from it; with 0, a fraction stays one however long
}

// Limits, in bits, past which a fraction becomes an interval, and an interval undefined.
const (
	longFraction = 1 << 14
	largestReal  = 1 << 16
)

// NewReal returns r, which nobody may change afterwards.
func NewReal(r *big.Rat, bits uint) Real { return Real{exact: arith.Of[arith.Exact](r), bits: bits} }

// Real returns a number in x.
func (x Interval) Real() Real { return x.real(false) }

// Vast is Real, but the four operations and Exp take the number as far as an Interval goes. That suits
// a search for roots, which asks only for signs: so large a number is slow to turn into a fraction.
func (x Interval) Vast() Real { return x.real(true) }

func (x Interval) real(vast bool) Real {
	if !x.defined() || !vast && max(x.lo.MantExp(nil), x.hi.MantExp(nil)) > largestReal {
		return Real{inexact: true}
	}
	return Real{near: x, inexact: true, vast: vast, bits: x.prec()}
}

// Interval encloses x.
func (x Real) Interval() Interval { return x.at(0) }

func (x Real) at(bits uint) Interval {
	const usualBits = 128
	if x.inexact {
		return x.near
	}
	return Rat(x.exact.Rat(), cmp.Or(max(bits, x.bits), usualBits))
}

// Rat returns x if it is known exactly, and otherwise nil. The caller must not change it.
func (x Real) Rat() *big.Rat {
	if x.inexact {
		return nil
	}
	return x.exact.Rat()
}

// Bounds returns the ends of x, or nils if it is undefined.
func (x Real) Bounds() (lo, hi *big.Rat) {
	if x.inexact {
		return x.near.Bounds()
	}
	return x.exact.Bounds()
}

// OfFloat returns the finite number f, and ignores the receiver.
func (x Real) OfFloat(f float64) Real { return Real{exact: x.exact.OfFloat(f)} }

// Defined reports whether x is the result of operations that were surely defined.
func (x Real) Defined() bool { return !x.inexact || x.near.defined() }

// Signs returns the least and the greatest sign in x. An undefined x may have any.
func (x Real) Signs() (lo, hi int) {
	switch {
	case !x.inexact:
		return x.exact.Sign(), x.exact.Sign()
	case !x.Defined():
		return -1, 1
	}
	return x.near.lo.Sign(), x.near.hi.Sign()
}

func (x Real) isZero() bool { return !x.inexact && x.exact.Sign() == 0 }

func (x Real) long() bool {
	return x.exact.Rat().Num().BitLen()+x.exact.Rat().Denom().BitLen() > longFraction
}

func (x Real) combine(y Real, exact func(a, b arith.Exact) arith.Exact, near func(a, b Interval) Interval) Real {
	bits := max(x.bits, y.bits)
	if x.inexact || y.inexact || bits > 0 && (x.long() || y.long()) {
		return near(x.at(bits), y.at(bits)).real(x.vast || y.vast)
	}
	return Real{exact: exact(x.exact, y.exact), bits: bits}
}

// Add returns x + y.
func (x Real) Add(y Real) Real {
	switch {
	case y.isZero() && x.bits >= y.bits:
		return x
	case x.isZero() && y.bits >= x.bits:
		return y
	}
	return x.combine(y, arith.Exact.Add, Interval.Add)
}

// Sub returns x - y.
func (x Real) Sub(y Real) Real {
	if x == y && x.Defined() {
		return Real{bits: x.bits}
	}
	return x.combine(y, arith.Exact.Sub, Interval.Sub)
}

// Neg returns -x.
func (x Real) Neg() Real { return Real{}.Sub(x) }

// Mul returns x * y.
func (x Real) Mul(y Real) Real {
	if x.isZero() && y.Defined() || y.isZero() && x.Defined() {
		return Real{bits: max(x.bits, y.bits)}
	}
	return x.combine(y, arith.Exact.Mul, Interval.Mul)
}

// Quo returns x / y. It is undefined if y may be zero.
func (x Real) Quo(y Real) Real {
	if lo, hi := y.Signs(); lo*hi <= 0 {
		return Real{inexact: true}
	}
	if x.isZero() {
		return x.Mul(y)
	}
	return x.combine(y, arith.Exact.Quo, Interval.Quo)
}

// Max returns the larger of x and y.
func (x Real) Max(y Real) Real { return x.combine(y, arith.Exact.Max, endwise(most, most)) }

// Min returns the smaller of x and y.
func (x Real) Min(y Real) Real { return x.combine(y, arith.Exact.Min, endwise(least, least)) }

// Hull returns a number between x and y.
func (x Real) Hull(y Real) Real {
	if !x.inexact && !y.inexact && x.exact.Cmp(y.exact) == 0 {
		return x
	}
	return x.at(y.bits).Hull(y.at(x.bits)).Real()
}

// Low returns the lower end of x.
func (x Real) Low() Real {
	if x.inexact {
		x.near.hi = x.near.lo
	}
	return x
}

// High returns the upper end of x.
func (x Real) High() Real {
	if x.inexact {
		x.near.lo = x.near.hi
	}
	return x
}

// Round returns x as an interval, unless it is zero.
func (x Real) Round() Real {
	if x.inexact || x.isZero() {
		return x
	}
	return x.Interval().Real()
}

// Less reports whether x starts below y, and false if either is undefined.
// It compares the ends themselves, since their difference could overflow.
func (x Real) Less(y Real) bool {
	switch {
	case !x.Defined() || !y.Defined():
		return false
	case x.inexact && y.inexact:
		return x.near.lo.Cmp(y.near.lo) < 0
	}
	a, _ := x.Low().Bounds()
	b, _ := y.Low().Bounds()
	return a.Cmp(b) < 0
}

// Float returns a float64 near x, or NaN if x is undefined. It proves nothing.
func (x Real) Float() float64 {
	switch {
	case !x.inexact:
		return number.Float(x.exact.Rat())
	case !x.Defined():
		return math.NaN()
	}
	f, _ := new(big.Float).Add(x.near.lo, x.near.hi).Float64()
	return f / 2
}

// Exp returns e^x.
func (x Real) Exp() Real {
	// What lies far below the precision is enclosed by zero and a small number.
	floor := x.OfFloat(-1000 - 4*float64(x.bits))
	switch {
	case x.isZero():
		return NewReal(big.NewRat(1, 1), x.bits)
	case x.Defined() && x.Less(floor):
		return x.Max(floor).Interval().Exp().Real().Hull(Real{})
	}
	return x.Interval().Exp().real(x.vast)
}

// Log returns the natural logarithm.
func (x Real) Log() Real {
	if x.Sub(x.OfFloat(1)).isZero() {
		return Real{bits: x.bits}
	}
	return x.Interval().Log().Real()
}

// Sqrt returns the square root. It is undefined if x is surely negative. Where the
// sign of x is open, as at an irrational zero, it encloses the root of |x|. So
// sqrt(a) sqrt(b) holds sqrt(ab), and a negative part of x does not pass for a narrow zero.
func (x Real) Sqrt() Real {
	if _, hi := x.Signs(); hi < 0 {
		return Real{inexact: true}
	}
	if r := x.Rat(); r != nil {
		root := new(big.Rat).SetFrac(new(big.Int).Sqrt(r.Num()), new(big.Int).Sqrt(r.Denom()))
		if new(big.Rat).Mul(root, root).Cmp(r) == 0 {
			return NewReal(root, x.bits)
		}
	}
	return x.Max(Real{}).Hull(x.Max(x.Neg()).High()).Interval().Sqrt().Real()
}

// String prints x for a person.
func (x Real) String() string {
	if lo, hi := x.Bounds(); lo != nil {
		return number.Brief(lo.Quo(lo.Add(lo, hi), big.NewRat(2, 1)))
	}
	return "undefined"
}
