package program

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/script"
)

// expression is a variable, or constant + scale * (the sum of its parts). It points to
// its parts and does not copy them, so an operator takes the same time at any length.
type expression struct {
	script.Immutable
	build           *build
	column          int // of a variable, which has no parts
	parts           []*expression
	constant, scale *big.Rat

	// While flatten runs:
	weight  *big.Rat // its coefficient in the whole, so far
	waiting int      // its uses in the whole that have not added to the weight
}

func (b *build) combine(constant, scale *big.Rat, parts ...*expression) *expression {
	return &expression{build: b, constant: constant, scale: scale, parts: parts}
}

func (e *expression) String() string {
	if e.parts == nil {
		return e.build.Columns[e.column].Name
	}
	return "<expression>"
}

func (*expression) Type() string { return "expression" }

var errCondition = errors.New("a row or a variable is used as a condition, but has no value until the program is solved; " +
	"give each row its own place in the list, and do not join rows by and, or, not or if")

func (e *expression) Truth() starlark.Bool {
	e.build.thread.Fail(errCondition)
	return false
}

// CompareSameType is reached only from inside a list, or from min, max, sorted and in.
func (*expression) CompareSameType(syntax.Token, starlark.Value, int) (bool, error) {
	return false, errors.New("variables cannot be compared inside lists, or by min, max, sorted or in; write a row for each pair, " +
		"and for a maximum, a new variable that is at least each of them")
}

func (e *expression) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return e.build.combine(zero, minusOne, e), nil
	case syntax.PLUS:
		return e, nil
	}
	return nil, fmt.Errorf("an expression has no operator %s", op)
}

// operate applies an operator or a relation to an expression and a number, or to two expressions.
func operate(_ *script.Thread, op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	left, _ := x.(*expression)
	right, _ := y.(*expression)
	if left == nil && right == nil {
		return nil, nil
	}
	p, q := script.Rat(x), script.Rat(y)
	if left == nil && p == nil || right == nil && q == nil {
		return nil, nil
	}
	e, number := cmp.Or(left, right), cmp.Or(p, q)
	b := e.build
	switch op {
	case syntax.PLUS:
		if number == nil {
			return b.combine(zero, one, left, right), nil
		}
		return b.combine(number, one, e), nil
	case syntax.MINUS, syntax.LE, syntax.GE, syntax.EQL:
		var difference *expression
		switch {
		case left == nil:
			difference = b.combine(p, minusOne, right)
		case right == nil:
			difference = b.combine(times(minusOne, q), one, left)
		default:
			difference = b.combine(zero, one, left, b.combine(zero, minusOne, right))
		}
		if op == syntax.MINUS {
			return difference, nil
		}
		return b.compare(difference, relations[op.String()])
	case syntax.STAR:
		if number == nil {
			return nil, errors.New("a product of two variables is not linear")
		}
		return b.combine(zero, number, e), nil
	case syntax.SLASH:
		if right != nil {
			return nil, errors.New("a division by a variable is not linear; multiply both sides by it")
		} else if q.Sign() == 0 {
			return nil, errors.New("division by zero")
		}
		return b.combine(zero, new(big.Rat).Inv(q), left), nil
	case syntax.LT, syntax.GT:
		return nil, fmt.Errorf("a linear program has no strict inequalities; write %s= for %[1]s", op)
	case syntax.NEQ:
		return nil, errors.New("a linear program has no !=; a row has <=, >= or ==")
	}
	return nil, fmt.Errorf("%s on a variable is not linear", op)
}

// sum is the built-in, for numbers and expressions alike.
func sum(c script.Call) (starlark.Value, error) {
	var list starlark.Iterable
	var start starlark.Value = starlark.MakeInt(0)
	if err := c.Unpack("numbers", &list, "start?", &start); err != nil {
		return nil, err
	}
	constant, parts := zero, make([]*expression, 0, min(max(starlark.Len(list), 0)+1, linear.MaxSize))
	add := func(v starlark.Value) error {
		if e, ok := v.(*expression); ok {
			parts = append(parts, e)
			return nil
		}
		r := script.Rat(v)
		if r == nil {
			return fmt.Errorf("sum: got %s, want a number or an expression", v.Type())
		}
		constant = plus(constant, r)
		return cmp.Or(checkLength(constant, script.MaxNumberBits), c.Thread.Charge(0))
	}
	for v := range starlark.Elements(list) {
		if err := add(v); err != nil {
			return nil, err
		}
	}
	if err := add(start); err != nil || len(parts) == 0 {
		return script.Number(constant), err
	}
	return parts[0].build.combine(constant, one, parts...), nil
}

// flatten returns the terms and the constant of an expression. A part may be used many
// times, as in e = e + e, so each is visited once, after all that use it.
func (b *build) flatten(whole *expression) (terms []linear.Term, constant *big.Rat, err error) {
	whole = b.combine(zero, one, whole)
	work := 0
	for stack := []*expression{whole}; len(stack) > 0; {
		e := stack[len(stack)-1]
		stack, e.weight, work = stack[:len(stack)-1], zero, work+len(e.parts)
		for _, part := range e.parts {
			if part.parts != nil {
				if part.waiting++; part.waiting == 1 {
					stack = append(stack, part)
				}
			}
		}
	}
	constant, whole.weight, err = zero, one, b.thread.Charge(work)
	for stack := []*expression{whole}; len(stack) > 0 && err == nil; {
		e := stack[len(stack)-1]
		weight := times(e.weight, e.scale)
		stack, constant, e.weight = stack[:len(stack)-1], plus(constant, times(e.weight, e.constant)), nil
		err = cmp.Or(checkLength(weight, script.MaxNumberBits), checkLength(constant, script.MaxNumberBits), b.thread.Charge(0))
		for _, part := range e.parts {
			if part.parts == nil {
				err = cmp.Or(err, b.add(part.column, weight))
				continue
			}
			part.weight = plus(part.weight, weight)
			if part.waiting--; part.waiting == 0 {
				stack = append(stack, part)
			}
		}
	}
	return b.take(), constant, err
}
