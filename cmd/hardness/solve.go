package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/plot"
	"github.com/hardness/hardness/verify/prove"
)

var solveCommand = command{
	name: "solve", arguments: "TARGET",
	summary:  "prove bounds on the best ratio of boxes or a game, or on the value of a linear program",
	examples: []string{"ladder -n 1000 --cert ladder.json", "ladder -n 2 --set top=3/2 --exact", "tvd-lp --plot tvd.svg"},
	time:     "stop after this long, as in 90s; --solver search then gives its best bound. So does Ctrl-C",
	define: func(flags *pflag.FlagSet) action {
		o := &solveOptions{targetFlags: addTargetFlags(flags, nil)}
		o.addSolverFlags(flags)
		flags.BoolVar(&o.embedded.Exact, "exact", false, "work in rationals, and give the optimum as a fraction")
		flags.Var(fileFlag(&o.cert), "cert", "write the certificate; gzipped if the name ends in .gz")
		o.plot.add(flags, "the strategies")
		flags.Var(value{"N|all", o.readOrders}, "orders", "how many orders and targets, or variables and rows, to show (default 5, or 10)")
		flags.Var(value{"N|all", o.readOrders}, "show", "another name for --orders")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type solveOptions struct {
	*targetFlags
	cert   string
	plot   plotFlags
	orders int // 0 if it is not given
	json   bool
}

func (o *solveOptions) readOrders(text string) error {
	if o.orders = math.MaxInt; strings.EqualFold(text, "all") {
		return nil
	}
	if err := countFlag("N", 1, &o.orders).Set(text); err != nil {
		return fmt.Errorf("give a count or all: %w", err)
	}
	return nil
}

type solveReport struct {
	report.Result
	Solver string `json:"solver"`
	Caveat string `json:"caveat,omitempty"`
	inspect.Strategies
}

func (o *solveOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.plot.check(), checkOutputs(args[0], o.cert, o.plot.path)); err != nil {
		return err
	}
	g, err := job.Game(nil)
	if err != nil {
		return err
	}
	if search, searching := job.Solver.(solver.Search); searching {
		search.Time, search.Stop = s.limit, s.finishing()
		job.Solver = search
	}
	result, failure := prove.Game(s.ctx, g, job.Solver)
	if none, proved := errors.AsType[*prove.NoValue](failure); proved {
		result, o.plot.path = none.Result, ""
	} else if failure != nil {
		return failure
	}
	c := result.Certificate
	summary := solveReport{Result: result.Summary(), Solver: o.solver, Caveat: o.caveat()}
	if summary.WhyNot != "" {
		summary.WhyNot = cmp.Or(summary.Caveat, summary.WhyNot)
	}
	// The bounds come first, so that neither Ctrl-C nor a failure to write a file loses them.
	s.keep(standing)
	if !o.json {
		s.out.Printf("%s", summary.Text([]string{"solver", o.solverName(g)}))
	}
	summary.Strategies, err = inspect.Solution(s.ctx, c, result.Bounds, inspect.Options{Most: o.orders, Whole: o.json})
	for _, remark := range summary.Remarks {
		s.warn("%s", remark)
	}
	if o.json {
		err = cmp.Or(report.JSON(s.out, summary), err)
	} else {
		printStrategies(s.out, summary.Strategies, summary.Result, o.orders)
	}
	picture := o.plot.file(func() (*plot.Figure, error) { return plot.Solution(s.ctx, c, result.Bounds) })
	return cmp.Or(safefile.Write(s.ctx, append(certificateFile(o.cert, c), picture...)...), err, failure)
}

func (o *solveOptions) solverName(g lp.Game) string {
	switch {
	case o.solver != "auto":
		return o.solver
	case g.Kind() == lp.LinearProgram && solver.Clp{}.Err() == nil:
		return "clp"
	}
	return "embedded"
}
