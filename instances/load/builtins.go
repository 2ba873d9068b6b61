package load

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// invocation is a call of a built-in.
type invocation struct {
	thread *starlark.Thread
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

type function func(invocation) (starlark.Value, error)

func (c invocation) unpack(pairs ...any) error {
	return starlark.UnpackArgs(c.name, c.args, c.kwargs, pairs...)
}

func builtin(name string, f function) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		return f(invocation{thread, name, args, kwargs})
	})
}

// builtins returns what a script can call, besides param and Starlark's own functions.
func builtins() starlark.StringDict {
	functions := map[string]function{
		"sure": sure, "finite": finite, "free": free,
		"merge": merge, "all_orders": allOrders, "orders": listedOrders,
		"min": ordering, "max": ordering, "sorted": ordering, "sum": sum, "pow": pow, "int": integer,
		"abs":       unary(func(r *big.Rat) *big.Rat { return new(big.Rat).Abs(r) }),
		"floor":     unary(func(r *big.Rat) *big.Rat { return number.Floor(r, 0) }),
		"ceil":      unary(func(r *big.Rat) *big.Rat { return number.Ceil(r, 0) }),
		decimalName: decimal,
		"float": func(invocation) (starlark.Value, error) {
			return nil, errors.New("there are no floats: numbers such as 0.1 and 1/3 are exact")
		},
	}
	maps.Copy(functions, guards())
	names := starlark.StringDict{}
	for name, f := range functions {
		names[name] = builtin(name, f)
	}
	return names
}

// listOf converts the elements of a list.
func listOf[T *big.Rat | instances.Box | []instances.Box](v starlark.Value, element func(starlark.Value) (T, error)) ([]T, error) {
	iterable, ok := v.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("got %s, want a list", v.Type())
	}
	var list []T
	for v := range starlark.Elements(iterable) {
		t, err := element(v)
		if err != nil {
			return nil, err
		}
		list = append(list, t)
	}
	return list, nil
}

func numberOf(v starlark.Value) (*big.Rat, error) {
	var r ratArg
	err := r.Unpack(v)
	return r.Rat, err
}

func boxOf(v starlark.Value) (instances.Box, error) {
	b, ok := v.(boxValue)
	if !ok {
		return instances.Box{}, fmt.Errorf("got %s, want a box from sure, finite or free", v.Type())
	}
	return b.Box, nil
}

func (c invocation) boxesOf(v starlark.Value) ([]instances.Box, error) {
	const stepsPerBox = 4 // a box is that much larger than a list's entry
	if err := charge(c.thread, stepsPerBox*min(starlark.Len(v), maxSteps)); err != nil {
		return nil, err
	}
	return listOf(v, boxOf)
}

// boxLists reads arguments that are each a list of boxes.
func (c invocation) boxLists() ([][]instances.Box, error) {
	if len(c.kwargs) > 0 || len(c.args) == 0 {
		return nil, fmt.Errorf("%s takes one or more lists of boxes", c.name)
	}
	return listOf(c.args, c.boxesOf)
}

func (c invocation) made(b instances.Box) (starlark.Value, error) {
	const stepsPerOutcome = 16
	return boxValue{Box: b}, errors.Join(b.Err(), charge(c.thread, stepsPerOutcome*len(b.Outcomes())))
}

func sure(c invocation) (starlark.Value, error) {
	var name string
	var value ratArg
	if err := c.unpack("name", &name, "value", &value); err != nil {
		return nil, err
	}
	return c.made(instances.Sure(name, value.Rat))
}

func free(c invocation) (starlark.Value, error) {
	var name string
	var mean ratArg
	if err := c.unpack("name", &name, "mean", &mean); err != nil {
		return nil, err
	}
	return c.made(instances.Free(name, mean.Rat))
}

func finite(c invocation) (starlark.Value, error) {
	var name string
	var values, probs starlark.Value
	mean := ratArg{new(big.Rat)}
	if err := c.unpack("name", &name, "values", &values, "probs", &probs, "free?", &mean); err != nil {
		return nil, err
	}
	v, err := listOf(values, numberOf)
	if err != nil {
		return nil, fmt.Errorf("values: %w", err)
	}
	p, err := listOf(probs, numberOf)
	if err != nil {
		return nil, fmt.Errorf("probs: %w", err)
	}
	return c.made(instances.Finite(name, v, p).WithFree(mean.Rat))
}

func merge(c invocation) (starlark.Value, error) {
	lanes, err := c.boxLists()
	if err != nil {
		return nil, err
	}
	// A parameter may leave a lane with no boxes.
	in, err := instances.Merges(slices.DeleteFunc(lanes, func(lane []instances.Box) bool { return len(lane) == 0 })...)
	return instanceValue{Instance: in}, err
}

func allOrders(c invocation) (starlark.Value, error) {
	lists, err := c.boxLists()
	if err != nil {
		return nil, err
	}
	in, err := instances.AllOrders(slices.Concat(lists...)...)
	return instanceValue{Instance: in}, err
}

func listedOrders(c invocation) (starlark.Value, error) {
	lists, err := c.boxLists()
	if err != nil {
		return nil, err
	}
	all, err := instances.AllOrders(lists[0]...)
	if err != nil {
		return nil, err
	}
	orders := make([][]int, len(lists))
	for j, boxes := range lists {
		// Merges refuses a box that has the name of one in the first order, but other values.
		if _, err = instances.Merges(slices.Concat(lists[0], boxes)); err == nil {
			orders[j], err = all.Order(namesOf(boxes))
		}
		if err != nil {
			return nil, fmt.Errorf("order %d: %w", j+1, err)
		}
	}
	in, err := all.Only(orders...)
	return instanceValue{Instance: in}, err
}

func decimal(c invocation) (starlark.Value, error) {
	var text string
	if err := c.unpack("text", &text); err != nil {
		return nil, err
	}
	r, err := number.Parse(text)
	if err != nil {
		return nil, err
	}
	return exactValue(r), nil
}

func unary(f func(*big.Rat) *big.Rat) function {
	return func(c invocation) (starlark.Value, error) {
		var x ratArg
		if err := c.unpack("x", &x); err != nil {
			return nil, err
		}
		return exactValue(f(x.Rat)), nil
	}
}

func integer(c invocation) (starlark.Value, error) {
	if len(c.args) == 1 {
		if f, ok := c.args[0].(fraction); ok {
			return starlark.MakeBigInt(new(big.Int).Quo(f.r.Num(), f.r.Denom())), nil
		}
	}
	return starlark.Call(c.thread, starlark.Universe[c.name], c.args, c.kwargs)
}

func sum(c invocation) (starlark.Value, error) {
	var list starlark.Value
	start := ratArg{new(big.Rat)}
	if err := c.unpack("numbers", &list, "start?", &start); err != nil {
		return nil, err
	}
	numbers, err := listOf(list, numberOf)
	total := exactValue(start.Rat)
	for i := 0; err == nil && i < len(numbers); i++ {
		total, err = arithmetic(syntax.PLUS, ratOf(total), numbers[i])
	}
	return total, err
}

func pow(c invocation) (starlark.Value, error) {
	var x, k ratArg
	if err := c.unpack("x", &x, "k", &k); err != nil {
		return nil, err
	}
	if !k.IsInt() || k.Num().BitLen() > 31 {
		return nil, errors.New("pow: the exponent must be a whole number below 2^31, so that the result is an exact fraction")
	}
	times := new(big.Int).Abs(k.Num())
	if int64(max(x.Num().BitLen(), x.Denom().BitLen())-1)*times.Int64() > maxNumberBits {
		return nil, errLongNumber
	}
	top, bottom := new(big.Int).Exp(x.Num(), times, nil), new(big.Int).Exp(x.Denom(), times, nil)
	if k.Sign() < 0 {
		top, bottom = bottom, top
	}
	return arithmetic(syntax.SLASH, new(big.Rat).SetInt(top), new(big.Rat).SetInt(bottom))
}

// ordering is Starlark's min, max or sorted, with a key that lets whole numbers and fractions mix.
func ordering(c invocation) (starlark.Value, error) {
	var given starlark.Value
	kwargs := slices.DeleteFunc(slices.Clone(c.kwargs), func(pair starlark.Tuple) bool {
		if pair[0] == starlark.String("key") {
			given = pair[1]
		}
		return pair[0] == starlark.String("key")
	})
	key := builtin("key", func(k invocation) (v starlark.Value, err error) {
		if v = k.args[0]; given != nil {
			v, err = call(k.thread, given, k.args, nil)
		}
		return compared(v), err
	})
	return starlark.Call(c.thread, starlark.Universe[c.name], c.args, append(kwargs, starlark.Tuple{starlark.String("key"), key}))
}
