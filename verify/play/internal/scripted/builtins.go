package scripted

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/internal/script"
	"github.com/hardness/hardness/verify/play/internal/course"
)

type exact = arith.Exact

// stepsPerOutcome is what the arithmetic on one value of a box costs, in steps of the interpreter.
const stepsPerOutcome = 16

// boxValue shows a script nothing but a box's name and law. Copies cannot be told apart.
type boxValue struct {
	script.Immutable
	instances.Box
}

func (b boxValue) String() string        { return "box " + strconv.Quote(b.Name()) }
func (boxValue) Type() string            { return "box" }
func (b boxValue) Hash() (uint32, error) { return starlark.String(b.Name()).Hash() }
func (boxValue) AttrNames() []string     { return []string{"free", "name", "probs", "values"} }

func (b boxValue) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	return starlark.Compare(op, starlark.String(b.Name()), starlark.String(y.(boxValue).Name()))
}

func (b boxValue) Attr(name string) (starlark.Value, error) {
	switch name {
	case "name":
		return starlark.String(b.Name()), nil
	case "free":
		return script.Number(b.FreeMean()), nil
	case "values", "probs":
		list := make([]starlark.Value, len(b.Outcomes()))
		for i, o := range b.Outcomes() {
			if list[i] = script.Number(o.Value); name == "probs" {
				list[i] = script.Number(o.Prob)
			}
		}
		return starlark.NewList(list), nil
	}
	return nil, nil
}

func listOf(boxes []instances.Box) *starlark.List {
	list := make([]starlark.Value, len(boxes))
	for i, b := range boxes {
		list[i] = boxValue{Box: b}
	}
	return starlark.NewList(list)
}

// unpack reads a list of boxes, and then the other arguments.
func unpack(c script.Call, others ...any) ([]instances.Box, error) {
	var list starlark.Value
	if err := c.Unpack(append([]any{"boxes", &list}, others...)...); err != nil {
		return nil, err
	}
	boxes, err := script.ListOf(c.Thread, list, func(v starlark.Value) (instances.Box, error) {
		b, ok := v.(boxValue)
		if !ok {
			return b.Box, fmt.Errorf("the list holds %s, and not a box", described(v))
		}
		return b.Box, nil
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return boxes, nil
}

// cost is the steps of an operation on a number, which takes longer if that is long.
func cost(x exact) int { return stepsPerOutcome + x.Rat().Denom().BitLen()/8 }

func charge(c script.Call, x exact) error { return c.Thread.Charge(cost(x)) }

// lastMax is the last answer of expected_max. The states at one box ask the same one after another.
type lastMax struct {
	boxes       []instances.Box
	floor, mean exact
	steps       int
}

func expectedMax(c script.Call) (starlark.Value, error) {
	floor := script.NumberArg{Rat: new(big.Rat)}
	boxes, err := unpack(c, "floor?", &floor)
	if err != nil {
		return nil, err
	}
	last, known := c.Thread.Local(c.Name).(lastMax)
	if known && slices.Equal(last.boxes, boxes) && last.floor.Rat().Cmp(floor.Rat) == 0 {
		err = c.Thread.Charge(last.steps) // so that the limit does not depend on what came before
	} else {
		last = lastMax{boxes: boxes, floor: arith.Of[exact](floor.Rat)}
		last.mean, err = course.ExpectedMax(boxes, last.floor, func(x exact) error {
			last.steps += cost(x)
			return charge(c, x)
		})
	}
	if err != nil {
		return nil, err
	}
	if len(boxes) > 1 {
		c.Thread.SetLocal(c.Name, last)
	}
	return script.Limited(last.mean.Rat())
}

func chanceMaxAtLeast(c script.Call) (_ starlark.Value, err error) {
	defer arith.Catch(&err)
	var x script.NumberArg
	boxes, err := unpack(c, "x", &x)
	if err != nil {
		return nil, err
	}
	if x.Sign() <= 0 { // the maximum of no boxes is 0
		return starlark.MakeInt(1), nil
	}
	none := arith.Int[exact](1)
	for _, b := range boxes {
		var below exact
		for _, o := range b.Outcomes() {
			if o.Value.Cmp(x.Rat) < 0 {
				below = below.Add(arith.Of[exact](o.Prob))
			}
			err = cmp.Or(err, charge(c, below))
		}
		none = none.Mul(below)
		if err = cmp.Or(err, charge(c, none)); err != nil {
			return nil, err
		}
	}
	return script.Limited(arith.Int[exact](1).Sub(none).Rat())
}

func opt(c script.Call) (_ starlark.Value, err error) {
	defer arith.Catch(&err)
	boxes, err := unpack(c)
	if err != nil {
		return nil, err
	}
	var best exact
	for _, b := range slices.Backward(boxes) {
		box := tree.BoxOf[exact](b)
		best = box.Worth(best)
		if err := cmp.Or(c.Thread.Charge(stepsPerOutcome*len(box.Outcomes)), charge(c, best)); err != nil {
			return nil, err
		}
	}
	return script.Limited(best.Rat())
}

// mixture is a choice at random. None of its results is a mixture.
type mixture struct {
	script.Immutable
	choices []choice
}

type choice struct {
	chance *big.Rat
	result starlark.Value
}

func (m mixture) String() string { return fmt.Sprintf("mix of %d", len(m.choices)) }
func (mixture) Type() string     { return "mix" }

func mix(c script.Call) (_ starlark.Value, err error) {
	defer arith.Catch(&err)
	var list starlark.Value
	if err := c.Unpack("choices", &list); err != nil {
		return nil, err
	}
	var total exact
	given, err := script.ListOf(c.Thread, list, func(v starlark.Value) (choice, error) {
		first, result, ok := pair(v)
		if !ok {
			return choice{}, fmt.Errorf("each choice must be (weight, result), and not %s", described(v))
		}
		weight := script.Rat(first)
		switch {
		case weight == nil:
			return choice{}, fmt.Errorf("a weight must be a number, and not %s; each choice is (weight, result)", described(first))
		case weight.Sign() < 0:
			return choice{}, fmt.Errorf("the weight %s is negative", number.Brief(weight))
		}
		total = total.Add(arith.Of[exact](weight))
		return choice{weight, result}, charge(c, total)
	})
	if err != nil {
		return nil, fmt.Errorf("mix: %w", err)
	}
	if total.Sign() == 0 {
		return nil, errors.New("mix: there must be a choice with a weight above 0")
	}
	var m mixture
	for _, outer := range given {
		chance, inner := arith.Of[exact](outer.chance).Quo(total), []choice{{big.NewRat(1, 1), outer.result}}
		if nested, ok := outer.result.(mixture); ok {
			inner = nested.choices
		}
		for _, each := range inner {
			m.choices = append(m.choices, choice{chance.Mul(arith.Of[exact](each.chance)).Rat(), each.result})
			if err := charge(c, chance); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}
