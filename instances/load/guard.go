package load

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxText limits a string that a script builds.
const maxText = 10_000

var errText = fmt.Errorf("a string would be longer than the limit of %d bytes", maxText)

// chargeFor counts a step for each element of a value.
func chargeFor(thread *starlark.Thread, v starlark.Value) error {
	const perEntry = 8 // a dictionary's entries are that much larger than a list's
	switch v := v.(type) {
	case starlark.String:
		if len(v) > maxText {
			return errText
		}
		return charge(thread, len(v)/16)
	case *starlark.Dict:
		return charge(thread, perEntry*v.Len())
	}
	return charge(thread, starlark.Len(v))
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
		if r := ratOf(v); r != nil {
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
	immutable
	thread *starlark.Thread
	value  starlark.Value
	token  syntax.Token // as written, so += is not +
}

func (o operand) String() string { return o.value.String() }
func (o operand) Type() string   { return o.value.Type() }

func (o operand) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	x, y := o.value, other
	if side == starlark.Right {
		x, y = y, x
	}
	a, b := ratOf(x), ratOf(y)
	if a != nil && b != nil {
		return arithmetic(op, a, b)
	}
	if method := inPlace(o.token, x); method != nil {
		_, err := call(o.thread, method, starlark.Tuple{y}, nil)
		return x, err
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
		return fmt.Errorf("cannot repeat a %s %.30s times: the count must be a whole number within the limit of %d", sequence.Type(), times, maxSteps)
	}
	return charge(o.thread, int(min(int64(n)*int64(max(0, starlark.Len(sequence))), maxSteps)))
}

// call calls a function, and charges a built-in for what it reads and makes.
func call(thread *starlark.Thread, f starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if err := charge(thread, len(args)+len(kwargs)); err != nil {
		return nil, err
	}
	b, builtin := f.(*starlark.Builtin)
	if !builtin || slices.Contains([]string{"len", "type", "bool", "append", "insert", "pop", "get", "setdefault"}, b.Name()) {
		return starlark.Call(thread, f, args, kwargs)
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
	result, err := starlark.Call(thread, f, args, kwargs)
	if err != nil {
		return nil, err
	}
	return result, chargeFor(thread, result)
}

// guards returns the built-ins that the rewritten script calls.
func guards() map[string]function {
	return map[string]function{
		operandName: func(c invocation) (starlark.Value, error) {
			token, err := starlark.AsInt32(c.args[1])
			return operand{thread: c.thread, value: c.args[0], token: syntax.Token(token)}, err
		},
		comparedName: func(c invocation) (starlark.Value, error) { return compared{value: c.args[0]}, nil },
		chargeName:   func(c invocation) (starlark.Value, error) { return c.args[0], chargeFor(c.thread, c.args[0]) },
		spreadName: func(c invocation) (starlark.Value, error) {
			if starlark.Len(c.args[0]) >= maxSteps { // call would refuse too, but only once the arguments are made
				return nil, errSteps
			}
			return c.args[0], nil
		},
		callName: func(c invocation) (starlark.Value, error) { return call(c.thread, c.args[0], c.args[1:], c.kwargs) },
	}
}
