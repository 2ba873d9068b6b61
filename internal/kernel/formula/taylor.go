package formula

// Cell is the points Anchor + t Width, for 0 < t <= 1. The width may be negative.
type Cell[T Number[T]] struct {
	Anchor, Width T
	Order         int // of the polynomials; at least 1

	// Assumed gives a sign to the differences of some conditions. Polynomials then hold only at the points with these signs.
	Assumed map[string]int
	// Open is set to a condition that may change within the cell, as a key for Assumed.
	Open string

	known map[*Expr]found[T]
}

// found is a jet, and the order that it was found to.
type found[T Number[T]] struct {
	jet[T]
	order int
}

// Remember makes the cell expand a part that formulas share only once. After it, only the Order may change.
func (c *Cell[T]) Remember() { c.known = map[*Expr]found[T]{} }

// Poly encloses a formula on the cell. The fixed variable, if there is one, has the given value, and
// the others run through the cell. If the polynomial is defined, so is the formula on the whole cell,
// given that a negative base under a root counts with its absolute value.
//
// By Taylor's theorem with Lagrange's remainder, a smooth F(t) is the sum of its coefficients at
// t = 0 below some order n, and t^n times its coefficient n at some point between. Where the
// formula may have a kink or a jump, the polynomial is rough: a constant that holds all its values.
func (c *Cell[T]) Poly(e *Expr, fixed Vars, value T) (p Poly[T], rough bool) {
	running := jet[T]{Poly[T]{c.Anchor, c.Width}, Poly[T]{c.Anchor.Hull(c.Anchor.Add(c.Width)), c.Width}}
	x := expansion[T]{cell: c, order: c.Order, spare: maxCancelled, fixed: fixed, value: value, running: running}
	switch j := x.jet(e); {
	case j.rough():
		return j.over, true
	case len(j.at) > c.Order:
		return append(j.at[:c.Order:c.Order], j.over[c.Order]), false
	default:
		return j.at, false
	}
}

// slope encloses the derivative of a formula on the interval x. It is undefined if the formula may not be smooth there.
func slope(e *Expr, x Real) (zero Real) {
	variable := Poly[Real]{x, x.OfFloat(1)}
	all := expansion[Real]{cell: &Cell[Real]{}, order: 1, running: jet[Real]{variable, variable}}
	if j := all.jet(e); !j.rough() {
		return j.over.coefficient(1)
	}
	return zero.Quo(zero)
}

// jet describes a formula on a cell, as a function F of t.
//
// Unless it is rough, F agrees for 0 < t <= 1 with a function that is smooth on all of [0, 1].
// Then at[k] and over[k] are finite, and hold that function's Taylor coefficient k, its derivative k over k!:
// at t = 0, and at every t. They are equally long, and coefficients that are left out, up to the order, are zero.
//
// A rough jet has no at. Its over is one number, which holds all values of F or is undefined.
type jet[T Number[T]] struct{ at, over Poly[T] }

func constant[T Number[T]](value T) jet[T] {
	if p := (Poly[T]{value}); value.Defined() {
		return jet[T]{p, p}
	}
	return roughly(value)
}

func roughly[T Number[T]](values T) jet[T] { return jet[T]{over: Poly[T]{values}} }

func (a jet[T]) rough() bool { return a.at == nil }

func (a jet[T]) values() T { return a.over[0] }

func (a jet[T]) minus(b jet[T]) jet[T] {
	return jet[T]{a.at.zip(b.at, T.Sub), a.over.zip(b.over, T.Sub)}
}

// signs returns the least and the greatest sign of F on the cell. Besides the
// values it uses the mean value theorem: F(t) = F(0) + t F'(s) for some s.
func (a jet[T]) signs() (lo, hi int) {
	lo, hi = a.values().Signs()
	if a.rough() {
		return lo, hi
	}
	line := Poly[T]{a.at[0], a.over.coefficient(1)}
	if IsZero(line[0]) { // t is positive, so dividing by it keeps the signs
		line = line[1:]
	}
	low, high := line.Range().Signs()
	return max(lo, low), min(hi, high)
}

// maxCancelled limits the powers of t that are cancelled in quotients, counting those inside one another.
const maxCancelled = 4

// expansion finds the jets of formulas on one cell.
type expansion[T Number[T]] struct {
	cell    *Cell[T]
	order   int
	spare   int // the powers of t that may still be cancelled
	fixed   Vars
	value   T      // of the fixed variable
	running jet[T] // of any other
}

func (x *expansion[T]) jet(e *Expr) jet[T] {
	known := x.cell.known
	if known == nil || x.fixed != 0 {
		return x.find(e)
	}
	if known[e].order < x.order {
		known[e] = found[T]{x.find(e), x.order}
	}
	return known[e].upTo(x.order)
}

func (x *expansion[T]) find(e *Expr) jet[T] {
	switch {
	case e.vars&^x.fixed == 0:
		return constant(Eval(e, x.value, x.value))
	case e.op == opX || e.op == opY:
		return x.running
	case e.op == opIf:
		return x.condition(e)
	}
	var b jet[T]
	a := x.jet(e.args[0])
	if len(e.args) > 1 {
		b = x.jet(e.args[1])
	} else {
		b = constant(*new(T))
	}
	if e.op == opQuo && a.vanishes() && b.vanishes() {
		return x.cancel(e)
	}
	return x.operate(e, a, b)
}

// condition returns the jet of the branch that is taken on the whole cell, or else the values of both.
func (x *expansion[T]) condition(e *Expr) jet[T] {
	difference := x.jet(e.args[0])
	if !difference.values().Defined() {
		return difference
	}
	// A key says nothing of the fixed variable's value, so it names only a condition without that.
	key, named := e.args[0].key, e.args[0].vars&x.fixed == 0
	lo, hi := difference.signs()
	if sign, assumed := x.cell.Assumed[key]; assumed && named {
		lo, hi = sign, sign
	}
	if taken := e.branch(lo, hi); taken != nil {
		return x.jet(taken)
	}
	if named {
		x.cell.Open = key
	}
	return roughly(x.jet(e.args[1]).values().Hull(x.jet(e.args[2]).values()))
}

// operate returns the jet of e from those of its arguments. The second is zero if there is only one.
func (x *expansion[T]) operate(e *Expr, a, b jet[T]) jet[T] {
	values := apply(e, a.values(), b.values())
	if a.rough() || b.rough() || !values.Defined() {
		return roughly(values)
	}
	if e.op == opAbs { // |a| = max(a, 0 - a)
		b = b.minus(a)
	}
	if e.op == opAbs || e.op == opMax || e.op == opMin {
		switch lo, hi := a.minus(b).signs(); {
		case lo < 0 && hi > 0:
			return roughly(values)
		case (lo >= 0) == (e.op == opMin):
			return b
		}
		return a
	}
	// Where the operation is not smooth, as a root is not at zero, its series divides by zero.
	at, over := series(e, apply(e, a.at[0], b.at[0]), a.at, b.at, x.order), series(e, values, a.over, b.over, x.order)
	if at.Defined() && over.Defined() {
		return jet[T]{at, over}
	}
	return roughly(values)
}

// vanishes reports whether F is smooth, is not constant, and is exactly zero at the anchor.
func (a jet[T]) vanishes() bool { return len(a.at) > 1 && IsZero(a.at[0]) }

// cancel returns the jet of a quotient that is 0/0 at the anchor, which is no point of the cell.
//
// If F(0) = 0, then F(t)/t is the integral of F'(st) over s in [0, 1]. So it is smooth, and its coefficient k
// at t is a mean of F's coefficient k + 1 at the points st, with the weight (k + 1) s^k. Its jet is therefore
// that of F without the first entry. To make up for that, both sides are expanded to a higher order.
func (x *expansion[T]) cancel(e *Expr) jet[T] {
	for powers := 1; ; powers++ {
		deeper := *x
		if deeper.order, deeper.spare = x.order+powers, x.spare-powers; deeper.spare < 0 {
			var zero T
			return roughly(zero.Quo(zero))
		}
		a, b := deeper.jet(e.args[0]), deeper.jet(e.args[1])
		for i := 0; i < powers && a.vanishes() && b.vanishes(); i++ {
			a, b = jet[T]{a.at[1:], a.over[1:]}, jet[T]{b.at[1:], b.over[1:]}
		}
		if !a.vanishes() || !b.vanishes() {
			return x.operate(e, a.upTo(x.order), b.upTo(x.order))
		}
	}
}

// upTo drops the coefficients past an order.
func (a jet[T]) upTo(order int) jet[T] {
	return jet[T]{a.at[:min(len(a.at), order+1)], a.over[:min(len(a.over), order+1)]}
}
