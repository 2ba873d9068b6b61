package arith

import (
	"cmp"
	"math"
)

// These are the operations that formulas need of a Span, beyond those of a Number.

var (
	undefined = Span{math.NaN(), math.NaN()}
	ln2       = Span{math.Nextafter(math.Ln2, 0), math.Nextafter(math.Ln2, 1)}
)

func point(f float64) Span { return Span{f, f} }

// Defined reports whether both ends are finite.
func (x Span) Defined() bool { return x.hi-x.lo <= math.MaxFloat64 }

// Signs returns the least and the greatest sign in x. An undefined x may have any.
func (x Span) Signs() (lo, hi int) {
	switch {
	case x.lo > 0 && x.hi <= math.MaxFloat64:
		return 1, 1
	case !x.Defined():
		return -1, 1
	}
	return cmp.Compare(x.lo, 0), cmp.Compare(x.hi, 0)
}

// Low returns the lower end of x.
func (x Span) Low() Span { return point(x.lo + 0*x.hi) }

// High returns the upper end of x.
func (x Span) High() Span { return point(x.hi + 0*x.lo) }

// Round returns x, which is an interval already.
func (x Span) Round() Span { return x }

// Less reports whether x starts below y.
func (x Span) Less(y Span) bool { return x.lo < y.lo }

// Float returns a number in x. It proves nothing.
func (x Span) Float() float64 { return x.lo + (x.hi-x.lo)/2 }

// Hull encloses both x and y.
func (x Span) Hull(y Span) Span { return Span{min(x.lo, y.lo), max(x.hi, y.hi)} }

// Neg returns -x.
func (x Span) Neg() Span { return Span{-x.hi, -x.lo} }

// rising encloses an increasing function, given its enclosure at a point.
func (x Span) rising(at func(float64) Span) Span {
	if !x.Defined() {
		return undefined
	}
	return at(x.lo).Hull(at(x.hi))
}

// Sqrt encloses the square root. It is undefined if x reaches below zero.
func (x Span) Sqrt() Span {
	return x.rising(func(a float64) Span {
		r := math.Sqrt(a) // IEEE 754 rounds it to nearest
		return Span{max(0, math.Nextafter(r, 0)), math.Nextafter(r, 2*r)}
	})
}

// Exp encloses e^x. It is undefined above about 1e299.
func (x Span) Exp() Span {
	return x.rising(func(a float64) Span {
		const largest, terms = 690, 15
		switch {
		case a > largest:
			return undefined
		case a < -largest:
			return Span{0, 1e-299}
		}
		// e^a = 2^k e^r with |r| < 0.35. Lagrange's remainder has a factor between 1/2 and 2.
		k := math.Round(a / math.Ln2)
		r, sum := point(a).Sub(ln2.Mul(point(k))), Span{0.5, 2}
		for i := terms; i > 0; i-- {
			sum = sum.Mul(r).Quo(point(float64(i))).Add(point(1))
		}
		return sum.Mul(point(math.Ldexp(1, int(k))))
	})
}

// Log encloses the natural logarithm. It is undefined unless x is positive.
func (x Span) Log() Span {
	return x.rising(func(a float64) Span {
		const terms = 12
		if a <= 0 {
			return undefined
		}
		m, k := math.Frexp(a)
		if m < 0.7 {
			m, k = 2*m, k-1
		}
		// ln m = 2z (1 + z^2/3 + z^4/5 + ...), with |z| < 0.18. So the rest of the series is a power times at most 1.
		z := point(m).Sub(point(1)).Quo(point(m).Add(point(1)))
		square, sum := z.Mul(z), Span{0, 1}
		for i := terms - 1; i >= 0; i-- {
			sum = sum.Mul(square).Add(point(1).Quo(point(float64(2*i + 1))))
		}
		return sum.Mul(z.Add(z)).Add(ln2.Mul(point(float64(k))))
	})
}
