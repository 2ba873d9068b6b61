package formula

import (
	"math"
	"slices"
)

// Poly encloses a function of t on [0, 1]: at every t, the function is the sum
// of c_k t^k for some numbers c_k within the coefficients. It is never empty.
type Poly[T Number[T]] []T

func (p Poly[T]) coefficient(k int) (t T) {
	if k < len(p) {
		return p[k]
	}
	return t
}

func (p Poly[T]) zip(q Poly[T], op func(T, T) T) Poly[T] {
	out := make(Poly[T], max(len(p), len(q)))
	for k := range out {
		out[k] = op(p.coefficient(k), q.coefficient(k))
	}
	return out
}

// Plus encloses p + q.
func (p Poly[T]) Plus(q Poly[T]) Poly[T] { return p.zip(q, T.Add) }

// Times encloses p * q.
func (p Poly[T]) Times(q Poly[T]) Poly[T] { return p.times(q, math.MaxInt-1) }

// times returns the terms of p * q up to an order.
func (p Poly[T]) times(q Poly[T], order int) Poly[T] {
	out := make(Poly[T], min(len(p)+len(q)-1, order+1))
	for k := range out {
		for j := max(0, k-len(p)+1); j <= k && j < len(q); j++ {
			out[k] = out[k].Add(p[k-j].Mul(q[j]))
		}
	}
	return out
}

// rounded returns p with intervals in place of fractions.
func (p Poly[T]) rounded() Poly[T] {
	return p.zip(nil, func(c, _ T) T { return c.Round() })
}

// On encloses the function at from + t width, which must lie in [0, 1] for all t.
func (p Poly[T]) On(from, width T) Poly[T] {
	out := p[len(p)-1:]
	for _, c := range slices.Backward(p[:len(p)-1]) {
		out = out.Times(Poly[T]{from, width}).Plus(Poly[T]{c})
	}
	return out
}

// Defined reports whether all coefficients are.
func (p Poly[T]) Defined() bool {
	return !slices.ContainsFunc(p, func(c T) bool { return !c.Defined() })
}

// At encloses the values for all of t, by Horner's rule.
func (p Poly[T]) At(t T) (sum T) {
	for _, c := range slices.Backward(p) {
		sum = c.Add(sum.Mul(t))
	}
	return sum
}

// End encloses the value at t = 1.
func (p Poly[T]) End() (sum T) {
	for _, c := range p {
		sum = sum.Add(c)
	}
	return sum
}

// Range encloses all values.
func (p Poly[T]) Range() (all T) {
	var zero T
	for _, c := range slices.Backward(p) {
		all = c.Add(all.Hull(zero))
	}
	return all
}

// Integral encloses the integral from 0 to t. Since no power of t is negative,
// each term integrates to a mean of its c_k, times t^(k+1)/(k+1).
func (p Poly[T]) Integral() Poly[T] {
	out := make(Poly[T], len(p)+1)
	for k, c := range p {
		out[k+1] = c.Quo(c.OfFloat(float64(k + 1)))
	}
	return out
}

// Halves encloses the function at t/2, and at (1 + t)/2.
func (p Poly[T]) Halves() (left, right Poly[T]) {
	left = slices.Clone(p)
	scale, half := p[0].OfFloat(1), p[0].OfFloat(0.5)
	for k := range left {
		left[k], scale = left[k].Mul(scale), scale.Mul(half)
	}
	right = slices.Clone(left)
	for i := range right {
		for k := len(right) - 2; k >= i; k-- {
			right[k] = right[k].Add(right[k+1])
		}
	}
	return left, right
}
