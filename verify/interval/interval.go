// Package interval is interval arithmetic at any precision, the same that the
// checker uses. Every result contains the true one for all points of its operands.
//
// Intervals are immutable. A result has the larger precision of its operands.
// Where an operation is not defined on the whole of its operands, the result is
// the undefined interval, the zero value, which every operation passes on and
// of which no question is answered with true.
package interval

import (
	"math/big"

	kernel "github.com/hardness/hardness/internal/kernel/interval"
)

// Interval is a closed range of real numbers.
type Interval struct{ x kernel.Interval }

// Rat encloses r, with ends of the given number of bits, and at least 8.
func Rat(r *big.Rat, bits uint) Interval { return Interval{kernel.Rat(r, bits)} }

// Frac encloses num/den at the precision of x.
func (x Interval) Frac(num, den int64) Interval { return Interval{x.x.Frac(num, den)} }

// Add encloses x + y.
func (x Interval) Add(y Interval) Interval { return Interval{x.x.Add(y.x)} }

// Sub encloses x - y.
func (x Interval) Sub(y Interval) Interval { return Interval{x.x.Sub(y.x)} }

// Neg returns -x.
func (x Interval) Neg() Interval { return Interval{x.x.Neg()} }

// Mul encloses x * y.
func (x Interval) Mul(y Interval) Interval { return Interval{x.x.Mul(y.x)} }

// Quo encloses x / y. It is undefined if y contains zero.
func (x Interval) Quo(y Interval) Interval { return Interval{x.x.Quo(y.x)} }

// Sqrt encloses the square root. It is undefined if x reaches below zero.
func (x Interval) Sqrt() Interval { return Interval{x.x.Sqrt()} }

// Exp encloses e^x. It is undefined past about a million in size.
func (x Interval) Exp() Interval { return Interval{x.x.Exp()} }

// Log encloses the natural logarithm. It is undefined unless x is positive.
func (x Interval) Log() Interval { return Interval{x.x.Log()} }

// Hull returns the smallest interval that contains x and y.
func (x Interval) Hull(y Interval) Interval { return Interval{x.x.Hull(y.x)} }

// Sign returns 1 if all of x is positive, -1 if all of it is negative, and otherwise 0.
func (x Interval) Sign() int { return x.x.Sign() }

// Ends returns the lowest point of x, a point near its middle, and its highest point.
func (x Interval) Ends() (lo, mid, hi Interval) {
	lo.x, mid.x, hi.x = x.x.Ends()
	return lo, mid, hi
}

// Bounds returns the ends of x, or nils if it is undefined.
func (x Interval) Bounds() (lo, hi *big.Rat) { return x.x.Bounds() }

// String prints x rounded outward to 12 decimals.
func (x Interval) String() string { return x.x.String() }

// Roots encloses every zero of a function in the domain, each in an interval of
// its own, in rising order. The arguments f and slope must enclose the function
// and its derivative. It returns an error if it cannot separate the zeros, as
// with a double zero or one at an end of the domain.
func Roots(f, slope func(Interval) Interval, domain Interval) (roots []Interval, err error) {
	inner := func(f func(Interval) Interval) func(kernel.Interval) kernel.Interval {
		return func(x kernel.Interval) kernel.Interval { return f(Interval{x}).x }
	}
	found, err := kernel.Roots(inner(f), inner(slope), domain.x)
	for _, root := range found {
		roots = append(roots, Interval{root})
	}
	return roots, err
}
