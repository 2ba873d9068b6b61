// Package arith holds the two kinds of number that the checker computes with: Span,
// an interval, and Exact, a fraction. Both are immutable values, and their zero value is the number zero.
package arith

import "math/big"

// Number is the arithmetic that both share. Solvers also run it on a float64 of their own, which is not Rigorous.
type Number[T Span | Exact | ~float64] interface {
	Span | Exact | ~float64

	Add(T) T
	Sub(T) T
	Mul(T) T
	// Quo divides by a number that is not zero.
	Quo(T) T
	Max(T) T
	Min(T) T
	// Cmp is a total order, and zero only for identical values. It is the order
	// of the numbers for Exact, but says nothing of the numbers in
	// two different Spans.
	Cmp(T) int
	// AtMost reports whether the number is surely at most another. Of two Spans
	// that overlap, neither is.
	AtMost(T) bool
	// OfRat and OfFloat convert their argument and ignore the receiver.
	OfRat(*big.Rat) T
	OfFloat(float64) T
}

// Rigorous is a Number that encloses the true result.
type Rigorous[T Span | Exact] interface {
	Span | Exact
	Number[T]
	// Bounds returns the enclosure, or nils if a result was not finite.
	Bounds() (lo, hi *big.Rat)
}

// Of converts r.
func Of[T Number[T]](r *big.Rat) T {
	var t T
	return t.OfRat(r)
}

// Int converts i.
func Int[T Number[T]](i int) T {
	var t T
	return t.OfFloat(float64(i))
}
