package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/explain"
	"github.com/hardness/hardness/cmd/hardness/internal/plots"
	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

var solveCommand = command{
	name: "solve", arguments: "TARGET",
	summary:  "prove bounds on the best ratio of a program or an instance",
	examples: []string{"ladder -n 1000 --cert ladder.json", "ladder -n 2 --set top=3/2 --exact", "tvd-lp --plot tvd.svg"},
	define: func(flags *pflag.FlagSet) action {
		o := &solveOptions{targetFlags: addTargetFlags(flags, nil)}
		o.addSolverFlags(flags)
		o.addTimeFlag(flags, "end --solver search after this long, as in 90s, and keep the best bound; so does Ctrl-C")
		flags.BoolVar(&o.embedded.Exact, "exact", false, "work in rationals, and give the optimum as a fraction")
		flags.Var(fileFlag(&o.cert), "cert", "write the certificate; gzipped if the name ends in .gz")
		o.plot.add(flags, "the strategies")
		flags.Var(value{"N|all", o.readOrders}, "orders", "how many of the adversary's orders and the algorithm's targets to show (default 5)")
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
	Solver  string             `json:"solver"`
	Caveat  string             `json:"caveat,omitempty"`
	Orders  []explain.Choice   `json:"orders,omitempty"`
	Targets []explain.Choice   `json:"targets,omitempty"`
	Policy  []explain.Decision `json:"policy,omitempty"`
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
		search.Stop = s.finishing()
		job.Solver = search
	}
	result, err := prove.Game(s.ctx, g, job.Solver)
	if err != nil {
		return err
	}
	c := result.Certificate
	summary := solveReport{Result: reportBounds(c, result.Bounds), Solver: o.solver, Caveat: o.caveat()}
	summary.WhyNot = cmp.Or(summary.Caveat, summary.WhyNot)
	if err := summary.explain(s, c, o.orders, o.json); err != nil {
		return err
	}
	if o.continuous && staysWide(c, result.Bounds) {
		s.warn("the bounds are far apart for so fine a grid; if a finer one does not close them, state the strategies and use verify")
	}
	// The result comes first, so that a failure to write a file does not lose it.
	if o.json {
		err = report.JSON(s.out, summary)
	} else {
		for i := 0; i < len(summary.Orders) && o.orders == 0; i++ {
			summary.Orders[i].Text = explain.Clip(summary.Orders[i].Text)
		}
		summary.print(s.out)
	}
	picture := o.plot.file(func() (*plots.Figure, error) {
		return plots.Solution(s.ctx, c, result.Bounds, paper.Limit(job.Target.Family.Name, job.Set, g.Class))
	})
	return cmp.Or(safefile.Write(s.ctx, append(certificateFile(o.cert, c), picture...)...), err)
}

// staysWide reports whether the bounds on a continuous game are much further apart than a step of its grid explains.
func staysWide(c *verify.Certificate, b verify.Bounds) bool {
	const steps, visible = 200, 0.01
	upper, lower := number.Float(b.Upper), number.Float(b.Lower)
	return (upper-lower)/max(math.Abs(upper), math.Abs(lower)) > max(visible, steps/float64((*game.Program)(c.Game.Program).Steps()))
}

func (r *solveReport) explain(s *session, c *verify.Certificate, asked int, inFull bool) (err error) {
	const usual, mostOrders, mostNames, mostDecisions = 5, 100_000, 10_000_000, 40
	if c.Game.Instance == nil {
		return nil
	}
	if in := c.Game.Instance; c.Game.Direct() {
		if c.Game.Arrival == instances.Random || in.Count() == 1 {
			return nil
		}
		courses, err := explain.Courses(s.ctx, c.Game)
		for _, course := range courses {
			r.Orders = append(r.Orders, explain.OrderChoice(in, course.Lanes, 1, inFull))
		}
		return err
	}
	wanted := cmp.Or(asked, usual)
	r.Orders = explain.Orders(c, min(wanted, mostOrders, max(usual, mostNames/c.Game.Instance.Size())), inFull)
	left := 1.0
	for _, order := range r.Orders {
		left -= order.Chance
	}
	if len(r.Orders) < asked && left > 1e-9 {
		s.warn("the adversary has too many orders to list: those after the first %d have a chance of %.3g together; --cert holds them all", len(r.Orders), left)
	}
	if c.Game.Targeted() {
		r.Targets = explain.Targets(c, wanted)
		return nil
	}
	r.Policy, err = explain.Policy(s.ctx, c, mostDecisions)
	return err
}

func (r *solveReport) print(out *terminal.Output) {
	out.Printf("%s", r.Text([]string{"solver", strings.Replace(r.Solver, "auto", "embedded", 1)}))
	heading := "The adversary's heaviest orders:"
	if r.Arrival == boxes.Chosen {
		heading = "The algorithm's best order:"
	}
	printChoices(out, heading, r.Orders)
	printChoices(out, "The algorithm's likeliest targets:", r.Targets)
	if r.Policy == nil {
		return
	}
	out.Printf("\nThe policy; once only one order is left, it plays that order's optimum:\n")
	rows := [][]string{{"after", "box", "action"}}
	for _, d := range r.Policy {
		rows = append(rows, []string{cmp.Or(strings.Join(d.After, ", "), "-"), d.Box, d.Action})
	}
	out.Table("  ", rows)
}

func printChoices(out *terminal.Output, heading string, choices []explain.Choice) {
	if len(choices) > 0 {
		out.Printf("\n%s\n", heading)
	}
	for _, c := range choices {
		out.Paragraph(fmt.Sprintf("  %-10.4g", c.Chance), c.Text)
	}
}
