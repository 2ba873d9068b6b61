package formula

import "slices"

// Cell is the points Anchor + t Width, for 0 < t <= 1. The width may be negative.
type Cell[T Number[T]] struct {
	Anchor, Width T
	Order         int // of the polynomials; at least 1

	// Assumed gives a sign to the differences of some conditions. Polynomials then hold only at the points with these signs.
	Assumed map[string]int
	// Open is set to a condition that may change within the cell, as a key for Assumed.
	Open string
}

// Poly encloses a formula on the cell, by Taylor's theorem with Lagrange's remainder.
// The fixed variable, if there is one, has the given value, and the others run
// through the cell. Where the formula may have a kink or a jump, the polynomial
// is rough: a constant that holds all its values.
func (c *Cell[T]) Poly(e *Expr, fixed Vars, value T) (p Poly[T], rough bool) {
	j := c.expand(e, fixed, value)
	switch {
	case j.at == nil || !j.over.Defined():
		return j.over, true
	case len(j.at) > c.Order:
		return append(j.at[:c.Order:c.Order], j.over[c.Order]), false
	}
	return j.at, false
}

// slope encloses the derivative of a formula on the interval x. It is undefined if the formula may not be smooth there.
func slope(e *Expr, x Real) (zero Real) {
	c := Cell[Real]{Anchor: x, Order: 1}
	if j := c.jetOf(e, 0, jet[Real]{}, jet[Real]{Poly[Real]{x, x.OfFloat(1)}, Poly[Real]{x, x.OfFloat(1)}}); j.at != nil {
		return j.over.coefficient(1)
	}
	return zero.Quo(zero)
}

// jet is the Taylor coefficients in t of a formula: at the anchor, and enclosed
// over all points of the cell. Those left out, up to the order, are zero.
// A rough formula has no at, and only its values in over.
type jet[T Number[T]] struct{ at, over Poly[T] }

func (c *Cell[T]) expand(e *Expr, fixed Vars, value T) jet[T] {
	constant := Poly[T]{value}
	running := jet[T]{Poly[T]{c.Anchor, c.Width}, Poly[T]{c.Anchor.Hull(c.Anchor.Add(c.Width)), c.Width}}
	return c.jetOf(e, fixed, jet[T]{constant, constant}, running)
}

func (c *Cell[T]) jetOf(e *Expr, fixed Vars, held, running jet[T]) jet[T] {
	of := func(arg *Expr) jet[T] { return c.jetOf(arg, fixed, held, running) }
	switch {
	case e.vars&^fixed == 0:
		p := Poly[T]{Eval(e, held.at.coefficient(0), held.at.coefficient(0))}
		return jet[T]{p, p}
	case e.op == opX || e.op == opY:
		return running
	case e.op == opIf:
		d := of(e.args[0])
		lo, hi := d.signs()
		if sign, assumed := c.Assumed[e.args[0].key]; assumed && e.args[0].vars&fixed == 0 {
			lo, hi = sign, sign
		}
		if !d.over[0].Defined() {
			return jet[T]{over: d.over[:1]}
		}
		if taken := e.branch(lo, hi); taken != nil {
			return of(taken)
		}
		if e.args[0].vars&fixed == 0 {
			c.Open = e.args[0].key
		}
		return jet[T]{over: Poly[T]{of(e.args[1]).over[0].Hull(of(e.args[2]).over[0])}}
	}
	a := of(e.args[0])
	b := jet[T]{Poly[T]{*new(T)}, Poly[T]{*new(T)}}
	if len(e.args) > 1 {
		b = of(e.args[1])
	}
	values := apply(e, a.over[0], b.over[0])
	switch {
	case a.at == nil || b.at == nil || !values.Defined():
	case e.op == opAbs:
		return larger(a, b.minus(a), a, b.minus(a), values)
	case e.op == opMax:
		return larger(a, b, a, b, values)
	case e.op == opMin:
		return larger(a, b, b, a, values)
	default:
		if j := (jet[T]{c.series(e, a.at, b.at), c.series(e, a.over, b.over)}); j.at.Defined() && j.over.Defined() {
			return j
		}
	}
	return jet[T]{over: Poly[T]{values}}
}

func (a jet[T]) minus(b jet[T]) jet[T] {
	return jet[T]{a.at.zip(b.at, T.Sub), a.over.zip(b.over, T.Sub)}
}

// larger returns first if a >= b on the whole cell, second if a <= b, and otherwise the rough values.
func larger[T Number[T]](a, b, first, second jet[T], values T) jet[T] {
	switch lo, hi := a.minus(b).signs(); {
	case lo >= 0:
		return first
	case hi <= 0:
		return second
	}
	return jet[T]{over: Poly[T]{values}}
}

// signs returns the least and the greatest sign on the cell. It also tries the mean value theorem.
func (a jet[T]) signs() (lo, hi int) {
	lo, hi = a.over[0].Signs()
	if a.at == nil {
		return lo, hi
	}
	line := Poly[T]{a.at[0], a.over.coefficient(1)}
	if IsZero(line[0]) { // the anchor is not in the cell, so dividing by t keeps the signs
		line = line[1:]
	}
	low, high := line.Range().Signs()
	return max(lo, low), min(hi, high)
}

// series returns the Taylor coefficients of a smooth operation from those of its arguments.
func (c *Cell[T]) series(e *Expr, a, b Poly[T]) Poly[T] {
	times := func(p, q Poly[T]) Poly[T] { return p.times(q, c.Order) }
	number := func(k int) T { return a[0].OfFloat(float64(k)) }
	value := apply(e, a[0], b[0])
	switch e.op {
	case opAdd:
		return a.Plus(b)
	case opSub:
		return a.zip(b, T.Sub)
	case opMul:
		return times(a, b)
	case opQuo: // from out * b = a
		if len(b) == 1 {
			return a.zip(a, func(c, _ T) T { return c.Quo(b[0]) })
		}
		inverse := number(1).Quo(b[0])
		return c.recur(value, b, nil, func(k int, sum T) T { return a.coefficient(k).Sub(sum).Mul(inverse) })
	case opExp: // from out' = out * a'
		return c.recur(value, a, func(j, _ int) T { return number(j) }, func(k int, sum T) T { return sum.Quo(number(k)) })
	case opXlnx:
		return times(a, c.series(&Expr{op: opLog}, a, b))
	case opLog: // from out' * a = a'
		return c.recur(value, a, func(j, k int) T { return number(k - j) }, func(k int, sum T) T { return a.coefficient(k).Sub(sum.Quo(number(k))).Quo(a[0]) })
	}
	exponent := a[0].OfFloat(0.5)
	if e.op == opPow {
		if k, ok := e.whole(); ok && k >= 0 {
			out := slices.Clone(repeat(Poly[T]{number(1)}, a, k, times))
			out[0] = value
			return out
		}
		if exponent = b[0]; len(b) > 1 {
			return c.series(&Expr{op: opExp}, times(b, c.series(&Expr{op: opLog}, a, b)), b)
		}
	}
	// From out' * a = exponent * out * a'.
	return c.recur(value, a, func(j, k int) T { return exponent.Mul(number(j)).Sub(number(k - j)) },
		func(k int, sum T) T { return sum.Quo(a[0].Mul(number(k))) })
}

// recur returns the series with out_0 = first and out_k = next(k, the sum over j >= 1 of weight(j, k) a_j out_(k-j)).
func (c *Cell[T]) recur(first T, a Poly[T], weight func(j, k int) T, next func(k int, sum T) T) Poly[T] {
	out := Poly[T]{first}
	for k := 1; k <= c.Order && len(a) > 1; k++ {
		var sum T
		for j := 1; j <= k && j < len(a); j++ {
			term := a[j].Mul(out[k-j])
			if weight != nil {
				term = term.Mul(weight(j, k))
			}
			sum = sum.Add(term)
		}
		out = append(out, next(k, sum))
	}
	return out
}
