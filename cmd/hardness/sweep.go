package main

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/tables"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify/plot"
	"github.com/hardness/hardness/verify/prove"
)

var sweepCommand = command{
	name: "sweep", arguments: "TARGET",
	summary:  "tabulate the bounds as n, or another parameter, varies",
	examples: []string{"ladder -n 10,100,1000,1e4 --plot ladder.svg", "ladder-lp -n 1000 --vary top=1.4:1.8:5 --format latex"},
	time:     "stop after this long, as in 90s, with the rows so far; with --solver search, the time for each row",
	define: func(flags *pflag.FlagSet) action {
		o := &sweepOptions{}
		o.targetFlags = addTargetFlags(flags, value{"N,N,...", func(text string) error {
			more, err := numberList(text, ",")
			o.steps = append(o.steps, more...)
			return err
		}})
		flags.Var(value{"NAME=LIST", o.readVary}, "vary", "sweep another parameter: NAME=A,B,C or NAME=LO:HI:COUNT")
		o.addSolverFlags(flags)
		flags.Var(choiceFlag("format", &o.format, "text", "csv", "json", "latex"), "format", "the form of the table (default: text, or the ending of the output)")
		flags.BoolVar(&o.json, "json", false, "the same as --format json")
		flags.VarP(fileFlag(&o.path), "output", "o", "also write the table to a file: .txt, .csv, .json or .tex")
		o.plot.add(flags, "the bounds and the error")
		return o.run
	},
}

type sweepOptions struct {
	*targetFlags
	steps, values      []*big.Rat
	name, format, path string
	plot               plotFlags
	json               bool
}

func (o *sweepOptions) readVary(text string) (err error) {
	const mostRows = 10_000
	if o.name != "" {
		return errors.New("a sweep varies one parameter")
	}
	var rest string
	if o.name, rest, err = assignment(text, "NAME=A,B,C or NAME=LO:HI:COUNT"); err != nil {
		return err
	}
	if !strings.Contains(rest, ":") {
		o.values, err = numberList(rest, ",")
		return err
	}
	parts, err := numberList(rest, ":")
	if err != nil {
		return err
	}
	if len(parts) != 3 {
		return errors.New("a range has the form NAME=LO:HI:COUNT")
	}
	count, err := instances.Args{"the count": parts[2]}.Int("the count", 2, mostRows)
	for i := range int64(count) {
		v := new(big.Rat).Sub(parts[1], parts[0])
		o.values = append(o.values, v.Add(parts[0], v.Mul(v, big.NewRat(i, int64(count-1)))))
	}
	return err
}

// settle decides which parameter varies.
func (o *sweepOptions) settle() error {
	switch {
	case o.name == "" && o.steps == nil:
		return fault.Inputf("give the values to sweep, as in -n 10,100,1000 or --vary top=1.4,1.5")
	case o.name == "":
		o.name, o.values = "n", o.steps
	case len(o.steps) > 1:
		return fault.Inputf("a sweep varies one parameter: with --vary, -n takes one value")
	case len(o.steps) == 1:
		if err := o.assign("n", o.steps[0].RatString()); err != nil {
			return fault.Input(err)
		}
	}
	if o.set[o.name] != nil {
		return fault.Inputf("%s is both set and varied", o.name)
	}
	if o.json {
		o.format = "json"
	}
	if o.path == "-" {
		o.path = ""
	}
	if o.format == "" && o.path != "" {
		if o.format = map[string]string{"txt": "text", "csv": "csv", "json": "json", "tex": "latex"}[ending(o.path)]; o.format == "" {
			return fault.Inputf("the ending of %s names no format; use .txt, .csv, .json or .tex, or give --format", o.path)
		}
	}
	return nil
}

func (o *sweepOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.settle(), o.plot.check(), checkOutputs(args[0], o.path, o.plot.path)); err != nil {
		return err
	}
	if search, searching := job.Solver.(solver.Search); searching {
		search.Time = s.timing()
		job.Solver = search
	}
	title, fixed := job.Target.Family.Name, maps.Clone(o.set)
	if n, err := job.Target.Family.Params.Find("n"); err == nil && o.name != "n" && n.Default != nil {
		fixed["n"] = cmp.Or(fixed["n"], n.Default)
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		title += " " + name + "=" + number.Text(fixed[name])
	}
	if class := cmp.Or(o.class, job.Target.Family.Class); class != "" {
		title += ", class " + string(class)
	}
	family := job.Target.Family
	if g := (lp.Game{Benchmark: cmp.Or(o.benchmark, family.Benchmark, instances.Online), Arrival: cmp.Or(o.arrival, family.Arrival, instances.Adversary)}); g.Direct() {
		title += ", benchmark " + string(g.Benchmark) + ", arrival " + string(g.Arrival)
	}
	if o.continuous {
		title += " (the continuous game)"
	} else if job.Target.Family.Build == nil {
		title += " (a program's value, not a bound on algorithms)"
	}
	if caveat := o.caveat(); caveat != "" {
		title += " (" + caveat + ")"
	}
	shown := o.format
	if o.path != "" {
		shown = "text" // the screen keeps the rows, should the file not come to be written
	}
	table := tables.New(s.out, shown, title, o.name, o.values)
	var rows []prove.Row
	outputs := o.plot.file(func() (*plot.Figure, error) { return plot.Sweep(title, o.name, rows), nil })
	if o.path != "" {
		outputs = append(outputs, packedIfNamedSo(o.path, func(w io.Writer) error {
			return tables.Write(w, o.format, title, o.name, rows)
		}))
	}
	err = prove.Sweep(s.ctx, job, o.name, o.values, func(r prove.Row) error {
		rows = append(rows, r)
		s.keep(standing)
		if err := table.Add(r); outputs == nil {
			return err
		}
		return nil // the files are still wanted; the output keeps its error for the end
	})
	table.Close() // also after an error, so that the rows so far are a whole document
	if err != nil {
		return err
	}
	return safefile.Write(s.ctx, outputs...)
}
