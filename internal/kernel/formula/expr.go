// Package formula reads formulas in x and y, and encloses their values: at a
// point, and on a whole cell as a polynomial.
package formula

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/interval"
)

// Real is the number that formulas are evaluated in where a Span is too coarse.
type Real = interval.Real

// Source is the text of a formula. In JSON it is a string.
type Source struct {
	Text  string
	Place string // where it stands, for messages
}

// IsZero reports whether the formula is not given, so that JSON leaves it out.
func (s Source) IsZero() bool { return s.Text == "" }

// MarshalText returns the text.
func (s Source) MarshalText() ([]byte, error) { return []byte(s.Text), nil }

// UnmarshalText sets the text.
func (s *Source) UnmarshalText(text []byte) error {
	s.Text = string(text)
	return nil
}

// Errorf returns an error about the formula.
func (s Source) Errorf(format string, args ...any) error {
	return fault.Inputf("%s: in %.200q: %w", s.Place, s.Text, fmt.Errorf(format, args...))
}

// Vars is a set of variables.
type Vars uint8

// The variables.
const (
	X Vars = 1 << iota
	Y
)

type op uint8

const (
	opConstant op = iota
	opX
	opY
	opAdd
	opSub
	opMul
	opQuo
	opPow
	opExp
	opLog
	opSqrt
	opXlnx
	opAbs
	opMin
	opMax
	opIf   // of a difference, the formula where the condition holds, and the other
	opName // only before binding
	opRoot // likewise
)

// Expr is a formula. It is immutable.
type Expr struct {
	op    op
	args  []*Expr
	holds [3]bool // of an opIf: whether its condition holds if the difference is below, at or above zero
	vars  Vars
	size  int    // of the tree
	key   string // equal keys mean equal formulas

	value Real // if there are no vars
	span  arith.Span

	source   *Source // with from and to, the text that it came from, if any
	from, to int
}

// The constants that terms are made with. They have a precision, so that a long fraction made of them becomes an interval.
var (
	Zero = literal(interval.NewReal(big.NewRat(0, 1), 128), "0")
	One  = literal(interval.NewReal(big.NewRat(1, 1), 128), "1")
)

func literal(v Real, key string) *Expr {
	return &Expr{op: opConstant, size: 1, key: key, value: v, span: From[arith.Span](v)}
}

// with returns the operation of e, at its place in the text, on other arguments.
func (e *Expr) with(args ...*Expr) *Expr { return e.as(e.op, args...) }

// as returns an operation at the place of e in the text.
func (e *Expr) as(operation op, args ...*Expr) *Expr {
	out := &Expr{op: operation, args: args, size: 1, source: e.source, from: e.from, to: e.to}
	keys := make([]string, len(args))
	for i, a := range args {
		out.vars, out.size, keys[i] = out.vars|a.vars, out.size+a.size, a.key
	}
	if operation == opIf {
		out.holds = e.holds
		keys = append(keys, fmt.Sprint(e.holds))
	}
	out.key = fmt.Sprintf("%d(%s)", operation, strings.Join(keys, ","))
	if out.vars == 0 {
		out.value = operate(out, Real{}, Real{})
		out.span = From[arith.Span](out.value)
	}
	return out
}

// Vars returns the variables in e.
func (e *Expr) Vars() Vars { return e.vars }

// Value returns the value of a formula without variables.
func (e *Expr) Value() Real { return e.value }

// Same reports whether e and f are written alike, and so are equal.
func (e *Expr) Same(f *Expr) bool { return e.key == f.key }

// Branches reports whether e has a condition.
func (e *Expr) Branches() bool { return e.op == opIf || slices.ContainsFunc(e.args, (*Expr).Branches) }

// Plus returns e + f.
func (e *Expr) Plus(f *Expr) *Expr { return e.as(opAdd, e, f) }

// Times returns e * f.
func (e *Expr) Times(f *Expr) *Expr {
	switch {
	case e == One:
		return f
	case f == One:
		return e
	}
	return e.as(opMul, e, f)
}

// Positive returns max(e, 0).
func (e *Expr) Positive() *Expr { return e.as(opMax, e, Zero) }

// Negative returns min(e, 0).
func (e *Expr) Negative() *Expr { return e.as(opMin, e, Zero) }

// Errorf returns an error about e that names its place in the text.
func (e *Expr) Errorf(format string, args ...any) error {
	cause := fmt.Errorf(format, args...)
	switch {
	case e.source == nil:
		return fault.Input(cause)
	case e.to-e.from >= len(strings.TrimSpace(e.source.Text)):
		return e.source.Errorf("%w", cause)
	}
	return e.source.Errorf("%.60q, at character %d: %w", e.source.Text[e.from:e.to], e.from+1, cause)
}

// needsBase reports whether the operation of e is defined only for a first argument of at least zero.
func (e *Expr) needsBase() bool {
	if e.op == opPow {
		_, whole := e.whole()
		return !whole
	}
	return e.op == opSqrt || e.op == opXlnx
}
