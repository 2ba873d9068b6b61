package script

import (
	"math/big"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/internal/document"
)

// Func is a function that a script defines, with the parameters that it is to get.
type Func struct {
	*starlark.Function
	params []string
	kwargs []starlark.Tuple
}

// Builder returns the function build, which gets every parameter. The error for
// a script with none says what it should return.
func (s *Script) Builder(result string) (*Func, error) {
	f, ok := s.globals["build"].(*starlark.Function)
	if !ok {
		return nil, document.At(s.file, 1, "the script must define a function build, which takes the parameters and returns %s", result)
	}
	build := &Func{Function: f}
	for _, p := range s.params {
		build.params = append(build.params, p.Name)
	}
	return build, nil
}

// Func returns the named function, or nil if the script defines none. After so many
// arguments by position, it gets those of the script's parameters that it names.
func (s *Script) Func(name string, positional int) *Func {
	f, ok := s.globals[name].(*starlark.Function)
	if !ok {
		return nil
	}
	position := map[string]int{}
	for i := range f.NumParams() {
		name, _ := f.Param(i)
		position[name] = i
	}
	found := &Func{Function: f}
	for _, p := range s.params {
		if i, named := position[p.Name]; named && i >= positional || !named && f.HasKwargs() {
			found.params = append(found.params, p.Name)
		}
	}
	return found
}

// With returns the function with values for its parameters. Each must have one.
func (f *Func) With(args map[string]*big.Rat) *Func {
	bound := &Func{Function: f.Function, params: f.params}
	for _, name := range f.params {
		bound.kwargs = append(bound.kwargs, starlark.Tuple{starlark.String(name), Number(args[name])})
	}
	return bound
}

// Call runs the function, with the thread's whole budget of steps. It is not for use inside a built-in.
func (f *Func) Call(t *Thread, args ...starlark.Value) (result starlark.Value, err error) {
	err = t.run(func() (err error) {
		result, err = starlark.Call(t.Thread, f.Function, args, f.kwargs)
		return err
	})
	return result, err
}

// Errorf returns an error at the line where the function is defined.
func (f *Func) Errorf(format string, args ...any) error {
	return document.At(f.Position().Filename(), int(f.Position().Line), format, args...)
}
