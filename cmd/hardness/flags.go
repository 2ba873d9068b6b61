package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/spell"
	"github.com/hardness/hardness/verify/prove"
)

func newFlags(name string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	return flags
}

// elsewhere gives the advice for a flag that only other commands have.
var elsewhere = map[string]string{
	"--cert": "solve, tune and verify FILE write a certificate; one algorithm's ratio has none",
	"--plot": "solve, check, eval, sweep and verify FILE draw; to see what worst or tune has found, give that to eval or solve",
	"-o":     "sweep, worst and export take it; a certificate is written with --cert, and a picture with --plot",
}

// parse parses the flags, and words pflag's complaints as one line with the valid choices.
func parse(flags *pflag.FlagSet, args []string) error {
	err := flags.Parse(args)
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, flagName(f)) })
		name := "--" + unknown.GetSpecifiedName()
		if group := unknown.GetSpecifiedShortnames(); group != "" {
			name = "-" + group
		}
		if name == "--order" && flags.Lookup("arrival") != nil {
			return fault.Inputf("unknown flag %q; --arrival says who decides the order, as in --arrival random", name)
		}
		if advice := elsewhere[name]; advice != "" {
			return fault.Inputf("unknown flag %q; %s", name, advice)
		}
		return spell.Unknown("flag", name, names)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fault.Inputf("%s: %w", flagName(invalid.GetFlag()), invalid.Unwrap())
	}
	return fault.Input(err)
}

func flagName(f *pflag.Flag) string {
	if f.Shorthand != "" {
		return "-" + f.Shorthand
	}
	return "--" + f.Name
}

// value is a flag that a function reads.
type value struct {
	kind string
	read func(string) error
}

func (v value) Set(text string) error { return v.read(text) }
func (v value) Type() string          { return v.kind }
func (value) String() string          { return "" }

func numberFlag(kind string, into **big.Rat) value {
	return value{kind, func(text string) (err error) {
		*into, err = number.Parse(text)
		return err
	}}
}

func addGoalFlags(flags *pflag.FlagSet, goal *report.Goal) {
	flags.Var(numberFlag("BOUND", &goal.AtMost), "at-most", "exit with 1 unless the upper bound is at most this")
	flags.Var(numberFlag("BOUND", &goal.AtLeast), "at-least", "exit with 1 unless the lower bound is at least this")
}

// countFlag reads a whole number of at least lo, which may be written 1e6.
func countFlag(kind string, lo int, into *int) value {
	return value{kind, func(text string) error {
		r, err := number.Parse(text)
		if err != nil {
			return err
		}
		if !r.IsInt() || r.Cmp(big.NewRat(int64(lo), 1)) < 0 {
			return fmt.Errorf("it must be a whole number of at least %d, not %s", lo, number.Brief(r))
		}
		*into, err = instances.Args{"it": r}.Int("it", lo, math.MaxInt32)
		return err
	}}
}

// choice is a flag that takes one of some words, and tells which it was given.
type choice struct {
	value
	given *string
}

func (c choice) String() string { return *c.given }

func choiceFlag[T ~string](what string, into *T, choices ...string) choice {
	given := new("")
	return choice{value{strings.Join(choices, "|"), func(text string) error {
		if text = strings.ToLower(strings.TrimSpace(text)); !slices.Contains(choices, text) {
			return spell.Unknown(what, text, choices)
		}
		*into, *given = T(text), text
		return nil
	}}, given}
}

func fileFlag(into *string) value {
	return value{"FILE", func(text string) error {
		if *into = text; text == "" {
			return errors.New("the file name is empty")
		}
		return nil
	}}
}

// assignment splits NAME=VALUE.
func assignment(text, form string) (name, rest string, err error) {
	name, rest, found := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
		return "", "", fmt.Errorf("%.40q is not of the form %s", text, form)
	}
	return name, rest, nil
}

func numberList(text, separator string) (values []*big.Rat, err error) {
	for part := range strings.SplitSeq(text, separator) {
		v, err := number.Parse(part)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

func oneArgument(args []string, what string) (string, error) {
	if len(args) != 1 {
		return "", fault.Inputf("give exactly one %s, not %d", what, len(args))
	}
	return args[0], nil
}

// checkOutputs confirms, before the long work, that the named files can be
// written, and that none is the input or another of them.
func checkOutputs(input string, paths ...string) error {
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "" })
	for i, path := range paths {
		if path == "-" {
			return fault.Inputf("this output needs a file name, not -")
		}
		if sameFile(path, input) && prove.IsFile(input) || slices.ContainsFunc(paths[:i], func(other string) bool { return sameFile(path, other) }) {
			return fault.Inputf("cannot write %s: it is also the input, or another output", path)
		}
		if err := safefile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errX == nil && errY == nil && os.SameFile(x, y)
}
