package load

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
)

const maxScriptBytes = 1 << 20

// script is a family script that has been run once, to learn its parameters.
// It has no load statement and no built-in that reaches files, the network or a clock.
type script struct {
	file   string
	text   string
	params instances.Params
	build  *starlark.Function
}

func readScript(ctx context.Context, file, text string) (instances.Family, error) {
	if len(text) > maxScriptBytes {
		return instances.Family{}, fmt.Errorf("%s: the script is larger than the limit of %d MiB", file, maxScriptBytes>>20)
	}
	s := &script{file: file, text: text}
	tree, err := parseExactly(ctx, file, text)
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
