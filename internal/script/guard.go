package script

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxText limits a string that a script builds.
const maxText = 10_000

var errText = fmt.Errorf("a string would be longer than the limit of %d bytes", maxText)

// chargeFor counts a step for each element of a value.
func chargeFor(thread *Thread, v starlark.Value) error {
	const perEntry = 8 // a dictionary's entries are that much larger than a list's
	switch v := v.(type) {
	case starlark.String:
		if len(v) > maxText {
			return errText
		}
		return thread.Charge(len(v) / 16)
	case *starlark.Dict:
		return thread.Charge(perEntry * v.Len())
	}
	return thread.Charge(starlark.Len(v))
}

// printable confirms that values are small enough to turn into text. Shared parts
// can make a small value print at any length.
func printable(values ...starlark.Value) error {
	for left := maxText; len(values) > 0; {
		v := values[len(values)-1]
		values = values[:len(values)-1]
		if left -= 1 + max(0, starlark.Len(v)); left < 0 {
			return errText
		}
		if r := Rat(v); r != nil {
			left -= (r.Num().BitLen() + r.Denom().BitLen()) / 4
		}
		switch v := v.(type) {
		case *starlark.Dict:
			for _, item := range v.Items() {
				values = append(values, item...)
			}
		case starlark.Iterable:
			values = slices.AppendSeq(values, starlark.Elements(v))
		}
	}
	return nil
}

// operand is one side of an operator, wrapped so that the operation comes here.
type operand struct {
	Immutable
	thread *Thread
	value  starlark.Value
	token  syntax.Token // as written, so += is not +, and a relation is not the operator that stands in for it
}

func (o operand) String() string { return o.value.String() }
func (o operand) Type() string   { return o.value.Type() }

func (o operand) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	x, y := o.value, other
	if side == starlark.Right {
		x, y = y, x
	}
	if method := inPlace(o.token, x); method != nil {
		_, err := call(o.thread, method, starlark.Tuple{y}, nil)
		return x, err
	}
	if isRelation(o.token) {
		op = o.token
	}
	if operate := o.thread.script.dialect.Operate; operate != nil {
		if z, err := operate(o.thread, op, x, y); z != nil || err != nil {
			return z, err
		}
	}
	if isRelation(op) {
		holds, err := compare(op, x, y, starlark.CompareLimit)
		return starlark.Bool(holds), err
	}
	a, b := Rat(x), Rat(y)
	if a != nil && b != nil {
		return arithmetic(op, a, b)
	}
	err := errors.Join(chargeFor(o.thread, x), chargeFor(o.thread, y))
	switch {
	case err != nil:
	case op == syntax.PERCENT:
		err = printable(x, y)
	case op == syntax.STAR && a != nil:
		err = o.repeat(y, x)
	case op == syntax.STAR && b != nil:
		err = o.repeat(x, y)
	}
	if err != nil {
		return nil, err
	}
	z, err := starlark.Binary(op, x, y)
	if s, ok := z.(starlark.String); ok && len(s) > maxText {
		return nil, errText
	}
	return z, err
}

func isRelation(op syntax.Token) bool {
	return slices.Contains([]syntax.Token{syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.EQL, syntax.NEQ}, op)
}

// inPlace returns the method that an augmented assignment to x stands for, if any.
func inPlace(token syntax.Token, x starlark.Value) (method starlark.Value) {
	if list, ok := x.(*starlark.List); ok && token == syntax.PLUS_EQ {
		method, _ = list.Attr("extend")
	}
	if dict, ok := x.(*starlark.Dict); ok && token == syntax.PIPE_EQ {
		method, _ = dict.Attr("update")
	}
	return method
}

func (o operand) repeat(sequence, times starlark.Value) error {
	n, err := starlark.AsInt32(times)
	if err != nil {
		return fmt.Errorf("cannot repeat a %s %.30s times: the count must be a whole number within the limit of %d", sequence.Type(), times, o.thread.limit)
	}
	return o.thread.Charge(int(min(int64(n)*int64(max(0, starlark.Len(sequence))), math.MaxInt32)))
}

// call calls a function, and charges a built-in for what it reads and makes.
func call(thread *Thread, f starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if err := thread.Charge(len(args) + len(kwargs)); err != nil {
		return nil, err
	}
	b, builtin := f.(*starlark.Builtin)
	if !builtin || slices.Contains([]string{"len", "type", "bool", "append", "insert", "pop", "get", "setdefault"}, b.Name()) {
		return starlark.Call(thread.Thread, f, args, kwargs)
	}
	given := slices.Clone(args)
	for _, pair := range kwargs {
		given = append(given, pair[1])
	}
	for _, v := range given {
		if err := chargeFor(thread, v); err != nil {
			return nil, err
		}
	}
	if slices.Contains([]string{"str", "repr", "print", "fail", "format", "join", "replace"}, b.Name()) {
		if b.Receiver() != nil {
			given = append(given, b.Receiver())
		}
		if err := printable(given...); err != nil {
			return nil, err
		}
	}
	result, err := starlark.Call(thread.Thread, f, args, kwargs)
	if err != nil {
		return nil, err
	}
	return result, chargeFor(thread, result)
}

// guards returns the built-ins that the rewritten script calls.
func guards() map[string]Function {
	return map[string]Function{
		operandName: func(c Call) (starlark.Value, error) {
			token, err := starlark.AsInt32(c.Args[1])
			return operand{thread: c.Thread, value: c.Args[0], token: syntax.Token(token)}, err
		},
		chargeName: func(c Call) (starlark.Value, error) { return c.Args[0], chargeFor(c.Thread, c.Args[0]) },
		spreadName: func(c Call) (starlark.Value, error) {
			if starlark.Len(c.Args[0]) >= MaxSteps { // call would refuse too, but only once the arguments are made
				return nil, errSteps(MaxSteps)
			}
			return c.Args[0], nil
		},
		callName: func(c Call) (starlark.Value, error) { return call(c.Thread, c.Args[0], c.Args[1:], c.Kwargs) },
	}
}
