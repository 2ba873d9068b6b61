package load

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/notice"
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
		"min": ordering, "max": ordering, "sorted": ordering, "sum": sum, "int": integer,
		"round": round, "pow": pow, "sqrt": sqrt, "exp": exp, "log": log,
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
func listOf[T *big.Rat | instances.Box | []instances.Box](thread *starlark.Thread, v starlark.Value, element func(starlark.Value) (T, error)) ([]T, error) {
	iterable, ok := v.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("got %s, want a list", v.Type())
	}
	list := make([]T, 0, min(max(starlark.Len(v), 0), instances.MaxBoxes))
	for v := range starlark.Elements(iterable) {
		t, err := element(v)
		if err = cmp.Or(err, charge(thread, 0)); err != nil {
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
	return listOf(c.thread, v, boxOf)
}

// boxLists reads arguments that are each a list of boxes.
func (c invocation) boxLists() ([][]instances.Box, error) {
	if len(c.kwargs) > 0 || len(c.args) == 0 {
		return nil, fmt.Errorf("%s takes one or more lists of boxes", c.name)
	}
	return listOf(c.thread, c.args, c.boxesOf)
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
	if err := c.unpack("name", &name, "values", &values, "probs??", &probs, "free?", &mean); err != nil {
		return nil, err
	}
	if probs == nil {
		law, ok := values.(*starlark.Dict)
		if !ok {
			return nil, errors.New("finite: give probs, or give values as a dictionary from each value to its probability")
		}
		var list starlark.Tuple
		for _, p := range law.Entries() {
			list = append(list, p)
		}
		probs = list
	}
	v, err := listOf(c.thread, values, numberOf)
	if err != nil {
		return nil, fmt.Errorf("values: %w", err)
	}
	p, err := listOf(c.thread, probs, numberOf)
	if err != nil {
		return nil, fmt.Errorf("probs: %w", err)
	}
	box, rescaled := finiteBox(name, v, p)
	if rescaled {
		notice.Say(runOf(c.thread).ctx, rescaledRemark(c.thread.Name, line(c.thread.CallStack(), c.thread.Name)))
	}
	return c.made(box.WithFree(mean.Rat))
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
	withoutCopies := func(boxes []instances.Box) []instances.Box { return slices.Compact(slices.Clone(boxes)) }
	first := withoutCopies(lists[0])
	for j, boxes := range lists {
		// Merges refuses a box that has the name of one in the first order, but other values.
		if _, err = instances.Merges(slices.Concat(first, withoutCopies(boxes))); err == nil {
			orders[j], err = all.Order(namesOf(boxes))
		}
		if err != nil {
			return nil, fmt.Errorf("order %d: %w", j+1, err)
		}
	}
	in, err := all.Only(orders...)
	return instanceValue{Instance: in}, err
}
