// Package script runs the scripts that users write: families, linear programs and algorithms.
//
// A script is Starlark with exact numbers. It has no load statement and no built-in that
// reaches files, the network or a clock, and its steps, memory and time are limited. A
// Dialect adds the built-ins of one kind of script. Every error names the file and the line.
package script

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
)

const maxScriptBytes = 1 << 20

// Dialect is what one kind of script has of its own.
type Dialect struct {
	Builtins map[string]Function // they replace common ones of the same name
	Hints    []Hint              // they come before the common ones
	Steps    uint64              // the limit on one run; 0 means MaxSteps

	// Operate, if there is one, is asked first about every arithmetic operator and
	// relation. It returns two nils to leave an operation as it is.
	Operate func(t *Thread, op syntax.Token, x, y starlark.Value) (starlark.Value, error)
}

// Script is a script whose top level has run. Its values are frozen, so runs cannot
// affect each other, and several goroutines may use it.
type Script struct {
	file, text string
	dialect    Dialect
	params     []Param
	globals    starlark.StringDict
}

// Load runs the top level of a script.
func Load(ctx context.Context, file, text string, d Dialect) (*Script, error) {
	if len(text) > maxScriptBytes {
		return nil, fmt.Errorf("%s: the script is larger than the limit of %d MiB", file, maxScriptBytes>>20)
	}
	s := &Script{file: file, text: text, dialect: d}
	tree, err := d.parse(ctx, file, text)
	if err != nil {
		return nil, s.located(err)
	}
	names := s.builtins()
	program, err := starlark.FileProgram(tree, names.Has)
	if err != nil {
		return nil, s.located(err)
	}
	err = s.Run(ctx, func(t *Thread) error {
		return t.run(func() (err error) {
			s.globals, err = program.Init(t.Thread, names)
			s.globals.Freeze()
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Script) loaded() bool { return s.globals != nil }

// Undefined returns the names that a script uses and does not define, which tell its
// dialect. It reports false if the text is no script, or has a syntax error.
func Undefined(text string) (names map[string]bool, ok bool) {
	if len(text) > maxScriptBytes {
		return nil, false
	}
	tree, err := options.Parse("", zeroed(text), 0)
	if err != nil {
		return nil, false
	}
	names = map[string]bool{}
	note := func(name string) bool {
		names[name] = true
		return true
	}
	_ = resolve.File(tree, note, note) // Load reports what is wrong
	return names, true
}

// Param is a parameter that a script declares. It has the fields of instances.Param.
type Param = struct {
	Name    string
	Summary string
	Default *big.Rat
	Integer bool
}

// Params returns a script's parameters.
func Params[P ~Param](s *Script) (params []P) {
	for _, p := range s.params {
		params = append(params, P(p))
	}
	return params
}

// param is the built-in that declares a parameter.
func (s *Script) param(c Call) (starlark.Value, error) {
	var p Param
	var value NumberArg
	if err := c.Unpack("name", &p.Name, "default", &value, "doc?", &p.Summary, "integer?", &p.Integer); err != nil {
		return nil, err
	}
	p.Default = value.Rat
	switch {
	case s.loaded():
		return nil, fmt.Errorf("param: declare parameters at the top of the script, not in %s", c.Thread.CallStack()[0].Name)
	case slices.ContainsFunc(s.params, func(q Param) bool { return q.Name == p.Name }):
		return nil, fmt.Errorf("param: %q is declared twice", p.Name)
	case len(s.params) == maxParams:
		return nil, fmt.Errorf("param: more than the limit of %d parameters", maxParams)
	case !identifier.MatchString(p.Name):
		return nil, fmt.Errorf("param: %.40q is not a name of letters, digits and underscores", p.Name)
	case p.Integer && !p.Default.IsInt():
		return nil, errors.New(p.Name + " must be a whole number, not " + number.Brief(p.Default))
	}
	s.params = append(s.params, p)
	return starlark.None, boxes.CheckNumber("parameter "+p.Name+" =", new(big.Rat).Abs(p.Default))
}
