package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/spell"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify/prove"
)

// targetFlags is the flags that go with a TARGET.
type targetFlags struct {
	set        instances.Args
	class      instances.Class
	benchmark  instances.Benchmark
	arrival    instances.Arrival
	solver     string
	embedded   solver.Embedded
	continuous bool
}

// addTargetFlags adds -n, --set and the flags that choose the problem. A sweep reads -n in its own way.
func addTargetFlags(flags *pflag.FlagSet, n pflag.Value) *targetFlags {
	t := &targetFlags{set: instances.Args{}, solver: "auto"}
	if n == nil {
		n = value{"N", func(text string) error { return t.assign("n", text) }}
	}
	flags.VarP(n, "steps", "n", "the parameter n: the steps of the grid")
	t.addSetFlag(flags)
	flags.Var(choiceFlag("class", &t.class, spell.Classes...), "class", "the class of algorithms (default: the target's own)")
	flags.Var(benchmarkFlag(&t.benchmark), "benchmark", "what the reward is compared with (default: the target's own)")
	flags.Var(choiceFlag("arrival", &t.arrival, spell.Arrivals...), "arrival", "who decides the order (default: the target's own)")
	return t
}

// benchmarkFlag answers the prophet's other names, which look like a slip for the opposite choice.
func benchmarkFlag(into *instances.Benchmark) value {
	choice := choiceFlag("benchmark", into, spell.Benchmarks...)
	return value{choice.kind, func(text string) error {
		if strings.HasPrefix(strings.ToLower(text), "off") {
			return errors.New("the offline optimum, E[max], is called prophet here")
		}
		return choice.Set(text)
	}}
}

func (t *targetFlags) addSetFlag(flags *pflag.FlagSet) {
	flags.Var(value{"NAME=VALUE", func(text string) error {
		name, rest, err := assignment(text, "NAME=VALUE")
		if err != nil {
			return err
		}
		return t.assign(name, rest)
	}}, "set", "set a parameter; may be repeated")
}

func (t *targetFlags) assign(name, text string) (err error) {
	if t.set[name] != nil {
		return fmt.Errorf("%s is set twice", name)
	}
	if t.set[name], err = number.Parse(text); err != nil && strings.Contains(text, ",") {
		return fmt.Errorf("%w; for several values, use sweep with --vary", err)
	}
	return err
}

func (t *targetFlags) addSolverFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&t.continuous, "continuous", false, "for a game of formulas: bound the continuous game, and not the grid")
	flags.Var(choiceFlag("solver", &t.solver, "auto", "search", "clp", "gonum"), "solver", "who proposes the strategies (default auto: the embedded solver, or for a linear program Clp if it is installed)")
	flags.Var(value{"SIZE", t.readMemory}, "memory", "the memory of --solver auto or search, as in 500MB or 16GB (default 4GB)")
}

// caveat returns what a reader must know of the solver's bounds, or "".
func (t *targetFlags) caveat() string {
	if t.solver != "search" {
		return ""
	}
	return "a search skips orders, so the value may be lower"
}

func (t *targetFlags) readMemory(text string) error {
	digits, unit := strings.TrimRight(strings.ToUpper(strings.TrimSpace(text)), "IB"), int64(0)
	for i, suffix := range []string{"K", "M", "G", "T"} {
		if rest, found := strings.CutSuffix(digits, suffix); found && unit == 0 {
			digits, unit = rest, 1<<(10*(i+1))
		}
	}
	size, err := number.Parse(digits)
	if err != nil || unit == 0 || size.Sign() <= 0 {
		return fmt.Errorf("%.40q is not a size such as 500MB or 16GB", text)
	}
	t.embedded.Memory = int64(max(1, min(number.Float(size.Mul(size, big.NewRat(unit, 1))), math.MaxInt64/2)))
	return nil
}

// job opens the one TARGET among the arguments.
func (t *targetFlags) job(s *session, args []string) (job prove.Job, err error) {
	name, err := oneArgument(args, "TARGET (a family from \"hardness list\", or a file)")
	if err != nil {
		return job, err
	}
	job = prove.Job{Set: t.set, Class: t.class, Benchmark: t.benchmark, Arrival: t.arrival, Solver: t.embedded, Continuous: t.continuous}
	if job.Target, err = openTarget(s, name); err != nil {
		return job, err
	}
	switch {
	case t.solver != "auto" && t.embedded.Exact:
		err = fault.Inputf("--exact needs --solver auto: %s works in floating point", t.solver)
	case t.solver == "clp":
		job.Solver, err = solver.Clp{}, solver.Clp{}.Err()
	case t.solver == "search":
		job.Solver = solver.Search{Memory: t.embedded.Memory}
	case t.solver == "gonum":
		job.Solver = solver.Gonum{}
	}
	return job, err
}

// openTarget opens a TARGET, which may be standard input.
func openTarget(s *session, name string) (_ lp.Target, err error) {
	var source prove.Source
	if name == "-" {
		source, err = prove.Read(s.ctx, "stdin", s.in)
	} else {
		source, err = prove.Open(s.ctx, name)
	}
	s.certificate = source.Certificate
	return source.Target, err
}
