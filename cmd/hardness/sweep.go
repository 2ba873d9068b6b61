package main

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"math/big"
	"path/filepath"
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
	summary:  "tabulate the bounds as one or two parameters vary",
	examples: []string{"ladder -n 10,100,1000,1e4 --plot ladder.svg", "ladder-lp -n 1000 --vary top=1.4:1.8:5 --format latex"},
	time:     "stop after this long, as in 90s, with the rows so far; with --solver search, the time for each row",
	define: func(flags *pflag.FlagSet) action {
		o := &sweepOptions{}
		o.targetFlags = addTargetFlags(flags, value{"N,N,...", func(text string) error {
			more, err := numberList(text, ",")
			o.steps = append(o.steps, more...)
			return err
		}})
		flags.Var(value{"NAME=LIST", o.readVary}, "vary", "sweep another parameter: NAME=A,B,C or NAME=LO:HI:COUNT; two may vary")
		o.algorithm = addAlgorithmFlags(flags, "tabulate the ratio of this one algorithm")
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
	algorithm    *algorithmFlags
	steps        []*big.Rat
	axes         []prove.Axis // n is the last
	format, path string
	plot         plotFlags
	json         bool
}

const mostRows = 10_000

func (o *sweepOptions) readVary(text string) error {
	name, rest, err := assignment(text, "NAME=A,B,C or NAME=LO:HI:COUNT")
	if err != nil {
		return err
	}
	values, err := valuesOf(rest)
	o.axes = append(o.axes, prove.Axis{Name: name, Values: values})
	return err
}

// valuesOf reads A,B,C or LO:HI:COUNT.
func valuesOf(text string) (values []*big.Rat, err error) {
	if !strings.Contains(text, ":") {
		return numberList(text, ",")
	}
	parts, err := numberList(text, ":")
	if err != nil {
		return nil, err
	}
	if len(parts) != 3 {
		return nil, errors.New("a range has the form NAME=LO:HI:COUNT")
	}
	count, err := instances.Args{"the count": parts[2]}.Int("the count", 2, mostRows)
	for i := range int64(count) {
		v := new(big.Rat).Sub(parts[1], parts[0])
		values = append(values, v.Add(parts[0], v.Mul(v, big.NewRat(i, int64(count-1)))))
	}
	return values, err
}

// settle decides which parameters vary, and the format.
func (o *sweepOptions) settle() error {
	if len(o.steps) == 1 && o.axes != nil {
		if err := o.assign("n", o.steps[0].RatString()); err != nil {
			return fault.Input(err)
		}
	} else if o.steps != nil {
		o.axes = append(o.axes, prove.Axis{Name: "n", Values: o.steps})
	}
	switch {
	case o.axes == nil:
		return fault.Inputf("give the values to sweep, as in -n 10,100,1000 or --vary top=1.4,1.5")
	case len(o.axes) > 2:
		return fault.Inputf("a sweep varies one or two parameters, and -n with several values is one of them")
	case len(o.axes) == 1:
		o.axes = []prove.Axis{{}, o.axes[0]}
	case len(o.axes[0].Values)*len(o.axes[1].Values) > mostRows:
		return fault.Inputf("the sweep has more than the limit of %d rows", mostRows)
	case o.axes[0].Name == "n":
		slices.Reverse(o.axes)
	}
	for _, a := range o.axes {
		if o.set[a.Name] != nil {
			return fault.Inputf("%s is both set and varied", a.Name)
		}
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

// title says what the table is of. It gives each file the name that a function returns.
func (o *sweepOptions) title(job prove.Job, file func(string) string) string {
	family, fixed := job.Target.Family, instances.Args{}
	for _, p := range family.Params {
		if v := o.set[p.Name]; v != nil {
			fixed[p.Name] = v
		} else if p.Name == "n" && o.axes[1].Name != "n" && p.Default != nil {
			fixed["n"] = p.Default
		}
	}
	title := file(family.Name)
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		title += " " + name + "=" + number.Text(fixed[name])
	}
	if job.Algorithm != nil {
		label := o.algorithm.label(job.Algorithm, params(job.Algorithm, o.set, o.axes[0].Name, o.axes[1].Name))
		title += ", algorithm " + file(o.algorithm.name()) + strings.TrimPrefix(label, o.algorithm.name())
	} else if class := cmp.Or(o.class, family.Class); class != "" {
		title += ", class " + string(class)
	}
	if g := (lp.Game{Benchmark: cmp.Or(o.benchmark, family.Benchmark, instances.Online), Arrival: cmp.Or(o.arrival, family.Arrival, instances.Adversary)}); g.Direct() {
		title += ", benchmark " + string(g.Benchmark) + ", arrival " + string(g.Arrival)
	}
	switch kind := job.Target.Kind(); {
	case job.Algorithm != nil:
		title += " (one algorithm's ratio, with no certificate)"
	case o.continuous:
		title += " (the continuous game)"
	case kind == lp.FormulaGame:
		title += " (a program's value, not a bound on algorithms)"
	case kind == lp.LinearProgram:
		title += " (the optimum of a linear program)"
	}
	if caveat := o.caveat(); caveat != "" {
		title += " (" + caveat + ")"
	}
	return title
}

// bareName returns a file's name with no folder and no ending.
func bareName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func (o *sweepOptions) figure(job prove.Job, title string, rows []prove.Row) (*plot.Figure, error) {
	outer, inner := o.axes[0].Name, o.axes[1].Name
	switch {
	case job.Algorithm != nil:
		return plot.Grid(title, "the algorithm's ratio", outer, inner, rows), nil
	case outer != "" || slices.ContainsFunc(rows, func(r prove.Row) bool { return r.Bounds.Upper == nil }):
		return plot.Grid(title, "proved bounds", outer, inner, rows), nil
	}
	return plot.Sweep(title, inner, rows), nil
}

func (o *sweepOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.settle(), o.plot.check(), checkOutputs(args[0], o.path, o.plot.path), o.algorithm.attach(s, o.targetFlags, &job)); err != nil {
		return err
	}
	if o.path != "" && o.algorithm.script != "" && sameFile(o.path, o.algorithm.script) {
		return fault.Inputf("cannot write %s: it is also the algorithm", o.path)
	}
	if search, searching := job.Solver.(solver.Search); searching {
		search.Time = s.limit
		job.Solver = search
	}
	layout := tables.Layout{
		Title: o.title(job, func(path string) string { return path }), Heading: o.title(job, bareName),
		Outer: o.axes[0], Inner: o.axes[1], Played: job.Algorithm != nil,
	}
	shown := o.format
	if o.path != "" {
		shown = "text" // the screen keeps the rows, should the file not come to be written
	}
	table := tables.New(s.out, shown, layout)
	var rows []prove.Row
	outputs := o.plot.file(func() (*plot.Figure, error) { return o.figure(job, layout.Heading, rows) })
	if o.path != "" {
		outputs = append(outputs, packedIfNamedSo(o.path, func(w io.Writer) error { return tables.Write(w, o.format, layout, rows) }))
	}
	err = prove.Grid(s.ctx, job, layout.Outer, layout.Inner, func(r prove.Row) error {
		if r.Bounds.Upper != nil && r.Bounds.Lower == nil {
			r.WhyNot = cmp.Or(o.caveat(), r.WhyNot)
		}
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
