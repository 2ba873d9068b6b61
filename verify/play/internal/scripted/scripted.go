// Package scripted makes an algorithm of a script that defines step, and perhaps start.
package scripted

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"sync"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/script"
	"github.com/hardness/hardness/verify/play/internal/course"
)

var dialect = script.Dialect{
	Builtins: map[string]script.Function{"mix": mix, "expected_max": expectedMax, "chance_max_at_least": chanceMaxAtLeast, "opt": opt},
	Hints: []script.Hint{
		{Pattern: regexp.MustCompile(`frozen (list|hash table)`), Advice: "a state or a global cannot be changed: make a new one, as in state + [x] or state | {key: x}"},
		{Pattern: regexp.MustCompile(`got box, want a list`), Advice: "put brackets around one box, as in expected_max([box]) or [box] + later"},
		{Pattern: regexp.MustCompile(`^box has no \.(value|mean)\b`), Advice: "a script sees no drawn value: it returns a threshold; expected_max([box]) is the mean"},
		{Pattern: regexp.MustCompile(`^undefined: (random|choice|uniform)\b`), Advice: "to choose at random, return mix([(weight, result), ...])"},
		{Pattern: regexp.MustCompile(`^undefined: (sure|finite|free|merge|all_orders|orders)\b`), Advice: "that is for the script of a family, and an algorithm defines step(state, box, later)"},
	},
}

// Script is a script whose top level has run.
type Script struct {
	*script.Script
	start, step *script.Func
}

// Load runs the top level of a script.
func Load(ctx context.Context, file, text string) (*Script, error) {
	loaded, err := script.Load(ctx, file, text, dialect)
	if err != nil {
		return nil, err
	}
	s := &Script{loaded, loaded.Func("start", 1), loaded.Func("step", 3)}
	if s.step == nil {
		return nil, document.At(file, 1, "an algorithm must define step(state, box, later), which returns (threshold, state)")
	}
	if err := s.takes(s.step, "state, box, later", 3); err != nil || s.start == nil {
		return s, err
	}
	return s, s.takes(s.start, "boxes", 1)
}

// takes confirms that a function can be called with so many arguments and the parameters that it names.
func (s *Script) takes(f *script.Func, arguments string, count int) error {
	named := f.NumParams()
	for _, has := range []bool{f.HasVarargs(), f.HasKwargs()} {
		if has {
			named--
		}
	}
	if named-f.NumKwonlyParams() < count && !f.HasVarargs() {
		return f.Errorf("%s must take (%s), and then any parameters that it needs", f.Name(), arguments)
	}
	params := instances.Params(script.Params[instances.Param](s.Script))
	for i := count; i < named; i++ {
		name, _ := f.Param(i)
		if _, err := params.Find(name); err != nil && f.ParamDefault(i) == nil {
			return f.Errorf("%s takes (%s) and then parameters, but %s is not declared: write param(%[3]q, 1) at the top", f.Name(), arguments, name)
		}
	}
	return nil
}

// With returns the algorithm for a value of each parameter.
func (s *Script) With(args instances.Args) course.Algorithm {
	a := &algorithm{script: s.Script, step: s.step.With(args)}
	if s.start != nil {
		a.start = s.start.With(args)
	}
	return a
}

type algorithm struct {
	script      *script.Script
	start, step *script.Func
	threads     sync.Pool
}

func (a *algorithm) Start(ctx context.Context, boxes []instances.Box) ([]course.Move, error) {
	if a.start == nil {
		return []course.Move{{State: state{starlark.None, "None"}}}, nil
	}
	return a.call(ctx, a.start, func(v starlark.Value) (*big.Rat, starlark.Value, error) { return nil, v, nil }, listOf(boxes))
}

func (a *algorithm) Step(ctx context.Context, s course.State, box instances.Box, later []instances.Box) ([]course.Move, error) {
	own, ok := s.(state)
	if !ok {
		return nil, errors.New("the state is not one that the script returned")
	}
	return a.call(ctx, a.step, decision, own.value, boxValue{Box: box}, listOf(later))
}

// Locate gives an error that is about a script's states as a whole the line of its step.
func Locate(of course.Algorithm, err error) error {
	if a, ok := of.(*algorithm); ok && (errors.Is(err, course.ErrStates) || errors.Is(err, course.ErrSize)) {
		return a.step.Errorf("%v", err)
	}
	return err
}

// decision reads what step returns.
func decision(v starlark.Value) (threshold *big.Rat, next starlark.Value, err error) {
	first, next, ok := pair(v)
	if !ok {
		return nil, nil, fmt.Errorf("it must return (threshold, state), or a mix of those, and not %s", described(v))
	}
	if _, mixed := first.(mixture); mixed {
		return nil, nil, errMixInside
	}
	if threshold = script.Rat(first); threshold == nil && first != starlark.None {
		return nil, nil, fmt.Errorf("the threshold must be a number or None, and not %s", described(first))
	}
	return threshold, next, nil
}

func pair(v starlark.Value) (first, second starlark.Value, ok bool) {
	if items, ok := v.(starlark.Indexable); ok && (v.Type() == "tuple" || v.Type() == "list") && items.Len() == 2 {
		return items.Index(0), items.Index(1), true
	}
	return nil, nil, false
}

func described(v starlark.Value) string {
	switch {
	case v == starlark.None:
		return "None"
	case script.Rat(v) != nil:
		return "a number"
	case v.Type() == "tuple" || v.Type() == "list":
		return fmt.Sprintf("a %s of length %d", v.Type(), starlark.Len(v))
	}
	return "a " + v.Type()
}

// call runs a function, and reads each of the results that it may choose.
func (a *algorithm) call(ctx context.Context, f *script.Func, read func(starlark.Value) (*big.Rat, starlark.Value, error), args ...starlark.Value) ([]course.Move, error) {
	t, _ := a.threads.Get().(*script.Thread)
	if t == nil || t.Context() != ctx {
		t = a.script.NewThread(ctx)
	}
	defer a.threads.Put(t)
	result, err := f.Call(t, args...)
	if err != nil {
		return nil, err
	}
	choices := []choice{{result: result}}
	if m, mixed := result.(mixture); mixed {
		choices = m.choices
	}
	moves, room := make([]course.Move, len(choices)), maxMixBytes
	for i, c := range choices {
		threshold, next, err := read(c.result)
		var s state
		if err == nil {
			s, err = stateOf(next)
		}
		if room -= len(s.text); room < 0 {
			err = fmt.Errorf("the states of one mix are larger than the limit of %d MB", maxMixBytes>>20)
		}
		if err != nil {
			return nil, f.Errorf("%s: %v", f.Name(), err)
		}
		moves[i] = course.Move{Weight: c.chance, Threshold: threshold, State: s}
	}
	return moves, nil
}
