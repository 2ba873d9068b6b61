package load

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
)

// Limits on one run of a script. Work on a long list or string counts a step for
// each element, so the steps bound the memory too.
const (
	maxScriptBytes = 1 << 20
	maxSteps       = 30_000_000
	maxRunTime     = 60 * time.Second
)

// script is a family script that has been run once, to learn its parameters.
// It has no load statement and no built-in that reaches files, the network or a clock.
type script struct {
	file   string
	params instances.Params
	build  *starlark.Function
}

func readScript(ctx context.Context, file, text string) (instances.Family, error) {
	if len(text) > maxScriptBytes {
		return instances.Family{}, fmt.Errorf("%s: the script is larger than the limit of %d MiB", file, maxScriptBytes>>20)
	}
	s := &script{file: file}
	tree, err := parseExactly(file, text)
	if err != nil {
		return instances.Family{}, s.located(err)
	}
	names := builtins()
	names["param"] = builtin("param", s.param)
	program, err := starlark.FileProgram(tree, names.Has)
	if err != nil {
		return instances.Family{}, s.located(err)
	}
	var globals starlark.StringDict
	err = s.run(ctx, func(thread *starlark.Thread) (err error) {
		globals, err = program.Init(thread, names)
		globals.Freeze() // so that builds cannot affect each other
		return err
	})
	if err != nil {
		return instances.Family{}, err
	}
	if s.build, _ = globals["build"].(*starlark.Function); s.build == nil {
		return instances.Family{}, document.At(file, 1, "the script must define a function build, which takes the parameters and returns the instance")
	}
	build := func(args instances.Args) (*instances.Instance, error) { return s.instance(ctx, args) }
	return instances.Family{Name: file, Summary: s.build.Doc(), Params: slices.Clone(s.params), Build: build}, nil
}

// param is the built-in that declares a parameter.
func (s *script) param(c invocation) (starlark.Value, error) {
	var p instances.Param
	var value ratArg
	if err := c.unpack("name", &p.Name, "default", &value, "doc?", &p.Summary, "integer?", &p.Integer); err != nil {
		return nil, err
	}
	p.Default = value.Rat
	switch _, err := s.params.Find(p.Name); {
	case s.build != nil:
		return nil, errors.New("param: declare parameters at the top of the script, not in build")
	case err == nil:
		return nil, fmt.Errorf("param: %q is declared twice", p.Name)
	case len(s.params) == maxParams:
		return nil, fmt.Errorf("param: more than the limit of %d parameters", maxParams)
	case !identifier.MatchString(p.Name):
		return nil, fmt.Errorf("param: %.40q is not a name of letters, digits and underscores", p.Name)
	}
	s.params = append(s.params, p)
	_, err := s.params.Fill(nil)
	return starlark.None, err
}

func (s *script) instance(ctx context.Context, args instances.Args) (*instances.Instance, error) {
	var kwargs []starlark.Tuple
	for _, p := range s.params {
		kwargs = append(kwargs, starlark.Tuple{starlark.String(p.Name), exactValue(args[p.Name])})
	}
	var result starlark.Value
	err := s.run(ctx, func(thread *starlark.Thread) (err error) {
		result, err = starlark.Call(thread, s.build, nil, kwargs)
		return err
	})
	if err != nil {
		return nil, err
	}
	in, ok := result.(instanceValue)
	if !ok {
		return nil, document.At(s.file, int(s.build.Position().Line), "build must return merge(...), all_orders(...) or orders(...), not %s", result.Type())
	}
	return in.Instance, nil
}

// run calls do with a limited thread. If a built-in does not come back in time, it is abandoned.
func (s *script) run(ctx context.Context, do func(*starlark.Thread) error) error {
	thread := &starlark.Thread{Name: s.file}
	thread.SetMaxExecutionSteps(maxSteps)
	thread.OnMaxSteps = func(t *starlark.Thread) { t.Cancel(errSteps.Error()) }
	done := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- fmt.Errorf("the interpreter failed: %v", r)
			}
		}()
		done <- do(thread)
	}()
	defer thread.Cancel("abandoned")
	select {
	case err := <-done:
		return s.located(err)
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(maxRunTime):
		return fmt.Errorf("%s: the script ran longer than the limit of %s", s.file, maxRunTime)
	}
}

// hint returns advice for the complaints that habits from Python bring about.
func hint(complaint string) string {
	for _, h := range [][2]string{
		{"got '**'", "write pow(x, k) for a power"},
		{"got string literal", `there are no f-strings: write "rung%d" % i`},
		{"got import,", "a script cannot import"},
		{"got from,", "a script cannot import"},
		{"function build missing", `declare each parameter of build at the top, as in param("n", 10)`},
		{"function build accepts no", "build must take every declared parameter"},
		{"function build got an unexpected", "build must take every declared parameter"},
	} {
		if strings.HasPrefix(complaint, h[0]) {
			return "; " + h[1]
		}
	}
	return ""
}

// located gives an error of the interpreter the form file:line: cause.
func (s *script) located(err error) error {
	var running *starlark.EvalError
	var parsing syntax.Error
	var resolving resolve.ErrorList
	switch {
	case err == nil:
		return nil
	case errors.As(err, &running):
		for _, frame := range slices.Backward(running.CallStack) {
			if frame.Pos.Filename() == s.file {
				return document.At(s.file, int(frame.Pos.Line), "%.500s%s", running.Msg, hint(running.Msg))
			}
		}
	case errors.As(err, &parsing):
		return document.At(s.file, int(parsing.Pos.Line), "%s%s", parsing.Msg, hint(parsing.Msg))
	case errors.As(err, &resolving):
		return document.At(s.file, int(resolving[0].Pos.Line), "%s", resolving[0].Msg)
	}
	return fmt.Errorf("%s: %w", s.file, err)
}
