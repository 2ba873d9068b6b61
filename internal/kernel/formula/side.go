package formula

// Side returns a formula that equals e wherever x - y has the given sign. It settles each
// condition, min, max and abs that turns on a multiple of x - y, and changes nothing else.
func (e *Expr) Side(sign int) *Expr {
	if e.vars != X|Y {
		return e
	}
	args := make([]*Expr, len(e.args))
	for i, a := range e.args {
		args[i] = a.Side(sign)
	}
	out, decider := e.with(args...), args[0] // whose sign picks a branch
	if e.op == opMin || e.op == opMax {
		decider = e.as(opSub, args...)
	}
	factor, known := decider.multiple()
	if !known {
		return out
	}
	switch sign *= factor; {
	case e.op == opIf:
		return out.branch(sign, sign)
	case e.op == opMax && sign >= 0, e.op == opMin && sign <= 0, e.op == opAbs && sign >= 0:
		return args[0]
	case e.op == opMax, e.op == opMin:
		return args[1]
	case e.op == opAbs:
		return e.as(opSub, Zero, args[0])
	}
	return out
}

// multiple returns the sign of c, if e is known to be exactly c (x - y).
func (e *Expr) multiple() (sign int, known bool) {
	l, straight := e.line()
	lo, hi := l.x.Signs()
	return lo, straight && lo == hi && IsZero(l.constant) && IsZero(l.x.Add(l.y))
}

// line is the function constant + l.x x + l.y y.
type line struct{ constant, x, y Real }

// line returns e as a line, if it is written as one.
func (e *Expr) line() (l line, straight bool) {
	switch {
	case e.vars == 0:
		return line{constant: e.value}, true
	case e.op == opX:
		return line{x: One.value}, true
	case e.op == opY:
		return line{y: One.value}, true
	case e.op != opAdd && e.op != opSub && e.op != opMul && e.op != opQuo:
		return l, false
	}
	a, aStraight := e.args[0].line()
	b, bStraight := e.args[1].line()
	switch { // a constant factor or divisor goes to each coefficient
	case e.op == opAdd || e.op == opSub:
	case e.args[1].vars == 0:
		b.x, b.y = b.constant, b.constant
	case e.args[0].vars == 0 && e.op == opMul:
		a.x, a.y = a.constant, a.constant
	default:
		return l, false
	}
	return line{apply(e, a.constant, b.constant), apply(e, a.x, b.x), apply(e, a.y, b.y)}, aStraight && bStraight
}
