package load

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/internal/script"
)

const maxNumberBits = script.MaxNumberBits

// families is what a family script can call, besides what every script can.
var families = script.Dialect{
	Builtins: map[string]script.Function{
		"sure": sure, "finite": finite, "free": free,
		"merge": merge, "all_orders": allOrders, "orders": listedOrders,
	},
	Hints: []script.Hint{{
		Pattern: regexp.MustCompile(`^got box, want a list`),
		Advice:  "put brackets around the boxes, as in all_orders([a, b]) or merge([a, b], [c])",
	}},
}

func readScript(ctx context.Context, file, text string) (instances.Family, error) {
	s, err := script.Load(ctx, file, text, families)
	if err != nil {
		return instances.Family{}, err
	}
	f, err := s.Builder("the instance")
	if err != nil {
		return instances.Family{}, err
	}
	build := func(args instances.Args) (*instances.Instance, error) {
		var result starlark.Value
		err := s.Run(ctx, func(t *script.Thread) (err error) {
			result, err = f.With(args).Call(t)
			return err
		})
		if err != nil {
			return nil, err
		}
		in, ok := result.(instanceValue)
		if !ok {
			return nil, f.Errorf("build must return merge(...), all_orders(...) or orders(...), not %s", result.Type())
		}
		return in.Instance, nil
	}
	return instances.Family{Name: file, Summary: f.Doc(), Params: script.Params[instances.Param](s), Build: build}, nil
}

type boxValue struct {
	script.Immutable
	instances.Box
}

func (b boxValue) String() string { return "box " + b.Name() }
func (boxValue) Type() string     { return "box" }

// CompareSameType makes boxes equal by name.
func (b boxValue) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	return starlark.Compare(op, starlark.String(b.Name()), starlark.String(y.(boxValue).Name()))
}

type instanceValue struct {
	script.Immutable
	*instances.Instance
}

func (instanceValue) Type() string { return "instance" }

func boxOf(v starlark.Value) (instances.Box, error) {
	b, ok := v.(boxValue)
	if !ok {
		return instances.Box{}, fmt.Errorf("got %s, want a box from sure, finite or free", v.Type())
	}
	return b.Box, nil
}

func boxesOf(thread *script.Thread, v starlark.Value) ([]instances.Box, error) {
	const stepsPerBox = 4 // a box is that much larger than a list's entry
	if err := thread.Charge(stepsPerBox * min(starlark.Len(v), script.MaxSteps)); err != nil {
		return nil, err
	}
	return script.ListOf(thread, v, boxOf)
}

// boxLists reads arguments that are each a list of boxes.
func boxLists(c script.Call) ([][]instances.Box, error) {
	if len(c.Kwargs) > 0 || len(c.Args) == 0 {
		return nil, fmt.Errorf("%s takes one or more lists of boxes", c.Name)
	}
	return script.ListOf(c.Thread, c.Args, func(v starlark.Value) ([]instances.Box, error) { return boxesOf(c.Thread, v) })
}

func made(c script.Call, b instances.Box) (starlark.Value, error) {
	const stepsPerOutcome = 16
	return boxValue{Box: b}, errors.Join(b.Err(), c.Thread.Charge(stepsPerOutcome*len(b.Outcomes())))
}

func sure(c script.Call) (starlark.Value, error) {
	var name string
	var value script.NumberArg
	if err := c.Unpack("name", &name, "value", &value); err != nil {
		return nil, err
	}
	return made(c, instances.Sure(name, value.Rat))
}

func free(c script.Call) (starlark.Value, error) {
	var name string
	var mean script.NumberArg
	if err := c.Unpack("name", &name, "mean", &mean); err != nil {
		return nil, err
	}
	return made(c, instances.Free(name, mean.Rat))
}

func finite(c script.Call) (starlark.Value, error) {
	var name string
	var values, probs starlark.Value
	mean := script.NumberArg{Rat: new(big.Rat)}
	if err := c.Unpack("name", &name, "values", &values, "probs??", &probs, "free?", &mean); err != nil {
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
	v, err := script.ListOf(c.Thread, values, script.NumberOf)
	if err != nil {
		return nil, fmt.Errorf("values: %w", err)
	}
	p, err := script.ListOf(c.Thread, probs, script.NumberOf)
	if err != nil {
		return nil, fmt.Errorf("probs: %w", err)
	}
	box, rescaled := finiteBox(name, v, p)
	if rescaled {
		notice.Say(c.Thread.Context(), rescaledRemark(c.Thread.Name, c.Thread.Line()))
	}
	return made(c, box.WithFree(mean.Rat))
}

func merge(c script.Call) (starlark.Value, error) {
	lanes, err := boxLists(c)
	if err != nil {
		return nil, err
	}
	// A parameter may leave a lane with no boxes.
	in, err := instances.Merges(slices.DeleteFunc(lanes, func(lane []instances.Box) bool { return len(lane) == 0 })...)
	return instanceValue{Instance: in}, err
}

func allOrders(c script.Call) (starlark.Value, error) {
	lists, err := boxLists(c)
	if err != nil {
		return nil, err
	}
	in, err := instances.AllOrders(slices.Concat(lists...)...)
	return instanceValue{Instance: in}, err
}

func listedOrders(c script.Call) (starlark.Value, error) {
	lists, err := boxLists(c)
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
