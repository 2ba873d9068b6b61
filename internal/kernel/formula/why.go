package formula

import (
	"strings"

	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Why returns the error for a formula that has no enclosure at a point, or on two intervals. An
// interval also fails where the formula only comes near trouble, so a cause is stated only if it is sure.
func (e *Expr) Why(x, y Real) error {
	for _, pick := range []func(Real) Real{simplest, Real.Low, Real.High} {
		if sure, err := e.why(pick(x), pick(y), true); sure {
			return err
		}
	}
	_, err := e.why(x, y, true)
	return err
}

// simplest returns the simplest fraction in x, which is where a pole most often lies.
func simplest(x Real) Real {
	if lo, hi := x.Bounds(); lo != nil {
		return interval.NewReal(number.Simplest(lo, hi), 128)
	}
	return x
}

// why finds the innermost operation that fails. It is reached if all conditions around it are settled.
func (e *Expr) why(x, y Real, reached bool) (sure bool, err error) {
	if Eval(e, x, y).Defined() || len(e.args) == 0 {
		return false, e.Errorf("the value is too large%s", e.At(x, y))
	}
	args := e.args
	if difference := Eval(args[0], x, y); e.op == opIf && difference.Defined() {
		if taken := e.branch(difference.Signs()); taken != nil {
			return taken.why(x, y, reached)
		}
		reached = false
	}
	for _, a := range args {
		if !Eval(a, x, y).Defined() {
			return a.why(x, y, reached)
		}
	}
	const wayOut = "; if the formula has a limit there, make that point an end of the range or of a part"
	var cause, doubt, hint string
	lo, hi := Eval(args[0], x, y).Signs()
	switch divisor := args[len(args)-1]; {
	case e.op == opQuo && touchesZero(Eval(divisor, x, y)):
		sure, cause, doubt, hint = divisor.hasZero(x, y), "division by zero", "the divisor from 0", wayOut
	case e.op == opLog && lo <= 0:
		sure, cause, doubt, hint = hi <= 0, "the logarithm of zero or of a negative number", "that the logarithm's argument is above 0", "; for a*ln(a), write xlnx(a)"
	case e.op == opXlnx && lo < 0:
		sure, cause, doubt = hi < 0, "the logarithm of a negative number", "that the logarithm's argument is at least 0"
	case e.op == opSqrt && lo < 0:
		sure, cause, doubt = hi < 0, "the square root of a negative number", "that the root's argument is at least 0"
	case e.op == opPow && lo <= 0 && args[1].vars != 0:
		sure, cause, doubt = hi <= 0, "a power of zero or of a negative number, whose exponent is no constant", "the base of the power from 0"
	case e.op == opPow && lo <= 0:
		sure, cause, doubt = hi <= 0, "a negative power of zero, or a fractional power of a negative number", "the base of the power from 0"
	default:
		return false, e.Errorf("the value is too large%s", e.At(x, y))
	}
	if sure && reached {
		return true, e.Errorf("%s%s", cause, e.At(x, y))
	}
	return false, e.Errorf("cannot tell %s%s%s", doubt, strings.Replace(e.At(simplest(x), simplest(y)), " at ", " near ", 1), hint)
}

func touchesZero(r Real) bool {
	lo, hi := r.Signs()
	return lo*hi <= 0
}

// hasZero reports whether a formula that is defined on two intervals is surely zero somewhere in them.
// Without conditions it is continuous, so it is enough that it changes its sign between two corners.
func (e *Expr) hasZero(x, y Real) bool {
	var below, above bool
	for _, corner := range [][2]Real{{x.Low(), y.Low()}, {x.Low(), y.High()}, {x.High(), y.Low()}, {x.High(), y.High()}} {
		lo, hi := Eval(e, corner[0], corner[1]).Signs()
		below, above = below || hi < 0, above || lo > 0
	}
	return IsZero(Eval(e, x, y)) || below && above && !e.Branches()
}

// At names a point, by the variables that e has.
func (e *Expr) At(x, y Real) string {
	return []string{"", " at x = " + x.String(), " at y = " + y.String(), " at x = " + x.String() + ", y = " + y.String()}[e.vars]
}
