package formula

import (
	"math"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Number is an enclosure of a real number: a quick one or a precise one. Every
// operation passes an undefined operand on. The zero value is zero.
type Number[T arith.Span | Real] interface {
	arith.Span | Real

	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Min(T) T
	Max(T) T
	Hull(T) T
	Neg() T
	Exp() T
	Log() T
	Sqrt() T
	Low() T
	High() T
	Round() T
	Less(T) bool
	Defined() bool
	Signs() (lo, hi int)
	OfFloat(float64) T
	Float() float64
}

// From converts a Real.
func From[T Number[T]](r Real) (t T) {
	switch t := any(&t).(type) {
	case *Real:
		*t = r
	case *arith.Span:
		if *t = t.OfFloat(math.NaN()); r.Defined() {
			lo, hi := r.Bounds()
			*t = t.OfRat(lo).Hull(t.OfRat(hi))
		}
	}
	return t
}

// ToReal converts to a Real.
func ToReal[T Number[T]](t T) Real {
	const bits = 128
	span, quick := any(t).(arith.Span)
	if !quick {
		return any(t).(Real)
	}
	if lo, hi := span.Bounds(); lo != nil {
		return interval.NewReal(lo, bits).Hull(interval.NewReal(hi, bits))
	}
	return interval.Interval{}.Real()
}

// IsZero reports whether t is surely zero.
func IsZero[T Number[T]](t T) bool {
	lo, hi := t.Signs()
	return lo == 0 && hi == 0
}

// Eval encloses a formula at a point, or for all points of two intervals.
func Eval[T Number[T]](e *Expr, x, y T) (t T) {
	switch {
	case e.op == opX:
		return x
	case e.op == opY:
		return y
	case e.vars != 0:
		return operate(e, x, y)
	}
	switch t := any(&t).(type) {
	case *Real:
		*t = e.value
	case *arith.Span:
		*t = e.span
	}
	return t
}

// operate evaluates the arguments of e, and then e. Where a condition is open, a
// Real encloses both branches. A Span gives up, so that the caller asks a Real.
func operate[T Number[T]](e *Expr, x, y T) (b T) {
	a := Eval(e.args[0], x, y)
	if e.op != opIf {
		if len(e.args) > 1 {
			b = Eval(e.args[1], x, y)
		}
		return apply(e, a, b)
	}
	if taken := e.branch(a.Signs()); taken != nil {
		return Eval(taken, x, y)
	}
	if _, quick := any(a).(arith.Span); quick || !a.Defined() {
		return b.Quo(b)
	}
	return Eval(e.args[1], x, y).Hull(Eval(e.args[2], x, y))
}

// branch returns what an opIf is if its difference has the signs lo to hi, or nil if that is open.
func (e *Expr) branch(lo, hi int) *Expr {
	switch { // every relation that agrees at two signs agrees between them
	case e.holds[lo+1] != e.holds[hi+1]:
		return nil
	case e.holds[lo+1]:
		return e.args[1]
	}
	return e.args[2]
}

// apply encloses the operation of e on the values of its arguments.
func apply[T Number[T]](e *Expr, a, b T) T {
	switch e.op {
	case opAdd:
		return a.Add(b)
	case opSub:
		return a.Sub(b)
	case opMul:
		return a.Mul(b)
	case opQuo:
		return a.Quo(b)
	case opMin:
		return a.Min(b)
	case opMax:
		return a.Max(b)
	case opAbs:
		return abs(a)
	case opExp:
		return a.Exp()
	case opLog:
		return a.Log()
	case opSqrt:
		return a.Sqrt()
	case opXlnx:
		return xlnx(a)
	}
	return power(e, a, b)
}

func abs[T Number[T]](a T) (zero T) { return a.Max(a.Neg()).Max(zero) }

// xlnx encloses a ln a, which is 0 at 0. It is defined where Sqrt is, and like that it takes |a| where the sign is open.
func xlnx[T Number[T]](a T) (zero T) {
	if lo, _ := a.Signs(); lo > 0 || !a.Sqrt().Defined() {
		return a.Mul(a.Log())
	}
	top := abs(a).High()
	if IsZero(top) {
		return zero
	}
	// From 0 it falls to -1/e at 1/e, and then it rises.
	values := top.Mul(top.Log()).Hull(zero)
	if top.Less(a.OfFloat(0.25)) {
		return values
	}
	return values.Hull(a.OfFloat(-0.375))
}

// whole returns the exponent of an opPow, if it is a whole constant of modest size.
func (e *Expr) whole() (k int, ok bool) {
	const maxBits = 20
	if r := e.args[1].value.Rat(); e.args[1].vars == 0 && r != nil && r.IsInt() && r.Num().BitLen() <= maxBits {
		return int(r.Num().Int64()), true
	}
	return 0, false
}

// fractional reports whether the exponent of an opPow is a constant that is surely not whole.
func (e *Expr) fractional() bool {
	lo, hi := e.args[1].value.Bounds()
	return e.args[1].vars == 0 && lo != nil && number.Floor(hi, 0).Cmp(lo) < 0
}

// power encloses a^b. It is undefined for a base that is surely negative, unless the exponent is a whole constant of up to 20 bits.
func power[T Number[T]](e *Expr, a, b T) (zero T) {
	if k, ok := e.whole(); ok {
		one := a.OfFloat(1).Add(a.Mul(zero)) // undefined if a is
		if k%2 == 0 {
			a = abs(a)
		}
		if k < 0 {
			a, k = one.Quo(a), -k
		}
		return repeat(one, a, k, T.Mul)
	}
	base, _ := a.Signs()
	if exponent, _ := b.Signs(); base > 0 || exponent <= 0 {
		return a.Log().Mul(b).Exp()
	}
	top := a.Sqrt().High() // the base reaches zero, so the power's size lies between zero and that of the base's largest size
	if IsZero(top) {
		return top
	}
	size := top.Log().Mul(b.Add(b)).Exp()
	if base < 0 && !e.fractional() { // the exponent may be odd
		return size.Hull(size.Neg())
	}
	return size.Hull(zero)
}

// repeat returns product times base^k, by squaring.
func repeat[V any](product, base V, k int, times func(V, V) V) V {
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			product = times(product, base)
		}
		if k > 1 {
			base = times(base, base)
		}
	}
	return product
}
