package formula

import "slices"

// series returns the Taylor coefficients of a smooth operation, up to an order, from its value and the coefficients
// of its arguments at the same point. Each rule compares the coefficients of t^k in the identity beside it.
// A list of one coefficient is a constant, and those past the end of any list are zero.
func series[T Number[T]](e *Expr, value T, a, b Poly[T], order int) Poly[T] {
	times := func(p, q Poly[T]) Poly[T] { return p.times(q, order) }
	number := func(k int) T { return a[0].OfFloat(float64(k)) }
	ln := func() Poly[T] { return series(&Expr{op: opLog}, a[0].Log(), a, b, order) }
	switch e.op {
	case opAdd:
		return a.Plus(b)
	case opSub:
		return a.zip(b, T.Sub)
	case opMul:
		return times(a, b)
	case opXlnx:
		return times(a, ln())
	case opQuo: // out b = a
		if len(b) == 1 {
			return a.zip(a, func(c, _ T) T { return c.Quo(b[0]) })
		}
		inverse := number(1).Quo(b[0])
		return recurrence[T]{
			next: func(k int, sum T) T { return a.coefficient(k).Sub(sum).Mul(inverse) },
		}.run(value, b, order)
	case opExp: // out' = out a'
		return recurrence[T]{
			weight: func(j, _ int) T { return number(j) },
			next:   func(k int, sum T) T { return sum.Quo(number(k)) },
		}.run(value, a, order)
	case opLog: // out' a = a'
		return recurrence[T]{
			weight: func(j, k int) T { return number(k - j) },
			next:   func(k int, sum T) T { return a.coefficient(k).Sub(sum.Quo(number(k))).Quo(a[0]) },
		}.run(value, a, order)
	}
	exponent := a[0].OfFloat(0.5) // what is left is a square root or a power
	if e.op == opPow {
		if k, whole := e.whole(); whole && k >= 0 {
			out := slices.Clone(repeat(Poly[T]{number(1)}, a, k, times))
			out[0] = value
			return out
		}
		if exponent = b[0]; len(b) > 1 { // out = exp(b ln a)
			return series(&Expr{op: opExp}, value, times(b, ln()), b, order)
		}
	}
	return recurrence[T]{ // out' a = exponent out a'
		weight: func(j, k int) T { return exponent.Mul(number(j)).Sub(number(k - j)) },
		next:   func(k int, sum T) T { return sum.Quo(a[0].Mul(number(k))) },
	}.run(value, a, order)
}

// recurrence is out_k = next(k, the sum over j >= 1 of weight(j, k) a_j out_(k-j)). No weight is a weight of 1.
type recurrence[T Number[T]] struct {
	weight func(j, k int) T
	next   func(k int, sum T) T
}

// run returns the series that starts with first. It is a constant if a is.
func (r recurrence[T]) run(first T, a Poly[T], order int) Poly[T] {
	const exactTerms = 4 // fractions show where a formula vanishes, but they grow with every term
	out := Poly[T]{first}
	for k := 1; k <= order && len(a) > 1; k++ {
		if k == exactTerms {
			a = a.rounded()
		}
		var sum T
		for j := 1; j <= k && j < len(a); j++ {
			term := a[j].Mul(out[k-j])
			if r.weight != nil {
				term = term.Mul(r.weight(j, k))
			}
			sum = sum.Add(term)
		}
		out = append(out, r.next(k, sum))
	}
	return out
}
