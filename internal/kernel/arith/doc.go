// Package arith holds the three kinds of number that the solvers and the
// checker compute with. Span and Exact are rigorous, and the checker uses only
// those. Float is for solvers.
//
// All three are immutable values, and their zero value is the number zero.
package arith

import "math/big"

// Number is the arithmetic that the three kinds share.
type Number[T Span | Exact | Float] interface {
	Span | Exact | Float

	Add(T) T
	Sub(T) T
	Mul(T) T
	// Quo divides by a positive number.
	Quo(T) T
	Max(T) T
	Min(T) T
	// Cmp is a total order, and zero only for identical values. It is the order
	// of the numbers for Exact and Float, but says nothing of the numbers in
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

// Point is a Number that stands for a single value, so that a solver can branch on it.
type Point[T Exact | Float] interface {
	Exact | Float
	Number[T]
	// AppendKey appends bytes that are the same for values that a solver may
	// treat as equal.
	AppendKey([]byte) []byte
	// Noise is the size below which a difference between numbers near 1 means nothing.
	Noise() T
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
