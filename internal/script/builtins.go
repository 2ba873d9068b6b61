package script

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Function is a built-in.
type Function func(Call) (starlark.Value, error)

// Call is a call of a built-in.
type Call struct {
	Thread *Thread
	Name   string
	Args   starlark.Tuple
	Kwargs []starlark.Tuple
}

// Unpack reads the arguments, as starlark.UnpackArgs does.
func (c Call) Unpack(pairs ...any) error {
	return starlark.UnpackArgs(c.Name, c.Args, c.Kwargs, pairs...)
}

func builtin(name string, f Function) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		return f(Call{thread.Local(threadKey).(*Thread), name, args, kwargs})
	})
}

// builtins returns what the script can call, besides Starlark's own functions.
func (s *Script) builtins() starlark.StringDict {
	functions := map[string]Function{
		"param": s.param, "min": ordering, "max": ordering, "sorted": ordering, "sum": sum, "int": integer,
		"round": round, "pow": pow, "sqrt": sqrt, "exp": exp, "log": log,
		"abs":       unary(func(r *big.Rat) *big.Rat { return new(big.Rat).Abs(r) }),
		"floor":     unary(func(r *big.Rat) *big.Rat { return number.Floor(r, 0) }),
		"ceil":      unary(func(r *big.Rat) *big.Rat { return number.Ceil(r, 0) }),
		decimalName: decimal,
		"float": func(Call) (starlark.Value, error) {
			return nil, errors.New("there are no floats: numbers such as 0.1 and 1/3 are exact")
		},
	}
	maps.Copy(functions, guards())
	maps.Copy(functions, s.dialect.Builtins)
	names := starlark.StringDict{}
	for name, f := range functions {
		names[name] = builtin(name, f)
	}
	return names
}

// ListOf converts the elements of a list, a tuple or a range.
func ListOf[T any](t *Thread, v starlark.Value, element func(starlark.Value) (T, error)) ([]T, error) {
	const mostReserved = 1 << 21 // a range may have any length
	iterable, ok := v.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("got %s, want a list", v.Type())
	}
	list := make([]T, 0, min(max(starlark.Len(v), 0), mostReserved))
	for v := range starlark.Elements(iterable) {
		converted, err := element(v)
		if err = cmp.Or(err, t.Charge(0)); err != nil {
			return nil, err
		}
		list = append(list, converted)
	}
	return list, nil
}
