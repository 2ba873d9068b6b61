package main

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/play"
	"github.com/hardness/hardness/verify/plot"
	"github.com/hardness/hardness/verify/prove"
)

var evalCommand = command{
	name: "eval", arguments: "BOXES",
	summary: "play your own algorithm, or the paper's, on each order, exactly",
	examples: []string{
		"free-reward -n 12 --algorithm tvd",
		"ladder -n 2 --set delta=1/100 --algorithm tvd --target 2 --order rung0,rung1,prize,rung2 --trace",
		"ladder -n 20 --algorithm docs/examples/algorithms/half-mean.star --set share=0.6",
	},
	time: "stop after this long, as in 90s, with the orders played so far; so does Ctrl-C",
	define: func(flags *pflag.FlagSet) action {
		o := &evalOptions{targetFlags: addTargetFlags(flags, nil)}
		flags.Lookup("arrival").Usage = "random: the mean over all orders (default adversary: each order)"
		o.algorithm = addAlgorithmFlags(flags, "the algorithm (default: the class)")
		flags.Var(value{"A,B,C", func(text string) error { o.order = &text; return nil }}, "order", "play just this order: the boxes' names, or the short form that solve prints")
		flags.BoolVar(&o.all, "all", false, "show every order, and not just the worst few of many")
		flags.BoolVar(&o.options.Trace, "trace", false, "show the threshold at each box, with the target or the state")
		o.plot.add(flags, "the worst order, and the ratio of each")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type evalOptions struct {
	*targetFlags
	algorithm *algorithmFlags
	options   play.Options
	order     *string
	plot      plotFlags
	all, json bool
}

// settle picks the algorithm, and refuses flags that do not go together.
func (o *evalOptions) settle(s *session, job *prove.Job) error {
	a := o.algorithm
	if class := cmp.Or(o.class, job.Target.Family.Class); !a.given() && (lp.Game{Class: class}).Targeted() {
		a.paper.Class = class
	}
	switch kind := job.Target.Kind(); {
	case !a.given() && (kind == lp.FormulaGame || kind == lp.LinearProgram):
		return fault.Inputf("%s has no boxes; eval needs an instance, such as ladder or free-reward", job.Target.Family.Name)
	case !a.given():
		return fault.Inputf("--algorithm is missing; choose from %s", algorithmChoices)
	case o.options.Trace && a.script == "" && a.paper.Random():
		return fault.Inputf("--trace follows one target: give --target or --golden")
	case o.arrival == instances.Random && (o.all || o.plot.path != ""):
		return fault.Inputf("--all and --plot show single orders, so they do not go with --arrival random")
	}
	return cmp.Or(o.plot.check(), a.attach(s, o.targetFlags, job))
}

func (o *evalOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.settle(s, &job), checkOutputs(args[0], o.plot.path)); err != nil {
		return err
	}
	g, algorithm, err := job.Match(nil)
	if err != nil {
		return err
	}
	o.options.Benchmark, o.options.Arrival = g.Benchmark, cmp.Or(o.arrival, instances.Adversary)
	if o.order != nil {
		if o.options.Order, err = inspect.ReadOrder(g.Instance, *o.order); err != nil {
			return fault.Inputf("--order: %w", err)
		}
	}
	r, err := play.Run(s.ctx, algorithm, g.Instance, o.options)
	if r == nil {
		return err
	}
	s.keep("the orders that are printed were played, others may be worse, and no file was written")
	values := params(job.Algorithm, o.set)
	label := o.algorithm.label(job.Algorithm, values)
	if o.json {
		err = cmp.Or(err, o.printJSON(s.out, g, r, values))
	} else {
		o.print(s.out, g, r, label)
	}
	if err != nil {
		return err
	}
	return safefile.Write(s.ctx, o.plot.file(func() (*plot.Figure, error) {
		return plot.Played(s.ctx, g, algorithm, label, r)
	})...)
}

// Up to fewOrders, those of four boxes, are all shown; of more, only the worst.
const fewOrders, worstShown = 24, 5

// played returns the rows that say which orders were played and are shown, and those that are.
func (o *evalOptions) played(in *instances.Instance, r *play.Result) (head [][]string, outcomes []play.Outcome, tied bool) {
	count, worst := len(r.Outcomes), 0
	for _, outcome := range r.Outcomes {
		if outcome.Worst {
			worst++
		}
	}
	switch {
	case r.Outcomes[0].Order == nil:
		head = [][]string{{"arrival", string(o.options.Arrival) + "; the reward and OPT are means over all orders"}}
	case r.Ratio.Lower == nil:
		head = [][]string{{"worst ratio", fmt.Sprintf("at most %s; only %d orders were played", number.Up(r.Ratio.Upper, 9), count)}}
	case o.order == nil && float64(count) < in.Count():
		head = [][]string{{"worst ratio", shown(r.Ratio) + ", of " + in.String()}, {"shown", "one worst order; they are too many to list"}}
	case count > fewOrders:
		head = [][]string{{"worst ratio", fmt.Sprintf("%s, on %d of %d orders", shown(r.Ratio), worst, count)}}
	}
	if count > fewOrders && !o.all {
		return append(head, []string{"shown", fmt.Sprintf("the %d lowest; --all shows every order", worstShown)}), r.Lowest(worstShown), worst == count
	}
	return head, r.Outcomes, worst == count
}

func (o *evalOptions) print(out *terminal.Output, g lp.Game, r *play.Result, label string) {
	if o.algorithm.paper.Golden && o.options.Trace {
		label += ", traced at a fraction that decides the same"
	}
	head := [][]string{{"instance", g.Label}, {"algorithm", label}, {"prophet", number.Brief(r.Prophet)}}
	switch g.Benchmark {
	case instances.Online:
	case instances.Prophet:
		head = append(head, []string{"benchmark", "each ratio is to the prophet"})
	}
	if g.Arrival != o.options.Arrival {
		head = append(head, []string{"arrival", "each order by itself, though the target's own is --arrival " + string(g.Arrival)})
	}
	more, outcomes, tied := o.played(g.Instance, r)
	out.Table("", append(head, more...))
	rows := [][]string{{"", "reward", "OPT", "ratio", "order"}}
	for _, r := range outcomes {
		mark, optimum, order := "", "-", "random"
		if r.Worst && !tied {
			mark = "worst"
		}
		if r.Optimum != nil {
			optimum = number.Brief(r.Optimum)
		}
		if r.Order != nil {
			order = inspect.Order(g.Instance, r.Order)
		}
		if !o.all {
			order = inspect.Clip(order)
		}
		rows = append(rows, []string{mark, shown(r.Reward), optimum, shown(r.Ratio), order})
	}
	out.Printf("\n")
	out.Table("", rows)
	for _, r := range outcomes {
		if r.Steps != nil {
			out.Printf("\n")
			out.Paragraph("Trace of ", inspect.Order(g.Instance, r.Order))
			printTrace(out, inspect.Names(g.Instance, r.Order), r.Steps, o.algorithm.script != "")
		}
	}
}

// outcomeReport is what an algorithm earns on one order, in JSON.
type outcomeReport struct {
	Order      []string     `json:"order"`
	Reward     *string      `json:"reward"`
	Opt        *string      `json:"opt"`
	Prophet    string       `json:"prophet"`
	Ratio      *string      `json:"ratio"`
	Lower      string       `json:"lower"`
	Upper      string       `json:"upper"`
	RatioLower string       `json:"ratio_lower"`
	RatioUpper string       `json:"ratio_upper"`
	Worst      bool         `json:"worst"`
	Trace      []stepReport `json:"trace,omitempty"`
}

func reportOutcome(in *instances.Instance, r play.Outcome, prophet *big.Rat) outcomeReport {
	item := outcomeReport{
		Reward: exactText(r.Reward), Prophet: prophet.RatString(), Ratio: exactText(r.Ratio), Worst: r.Worst,
		Lower: number.Down(r.Reward.Lower, number.Decimals), Upper: number.Up(r.Reward.Upper, number.Decimals),
		RatioLower: number.Down(r.Ratio.Lower, number.Decimals), RatioUpper: number.Up(r.Ratio.Upper, number.Decimals),
	}
	if r.Optimum != nil {
		item.Opt = new(r.Optimum.RatString())
	}
	if r.Order != nil {
		item.Order = inspect.Names(in, r.Order)
		item.Trace = traceOf(item.Order, r.Steps)
	}
	return item
}

// exactText returns the fraction at which two bounds meet, or nil.
func exactText(b verify.Bounds) *string {
	if b.Lower == nil || b.Lower.Cmp(b.Upper) != 0 {
		return nil
	}
	return new(b.Upper.RatString())
}

// algorithmReport names an algorithm and its problem, in JSON.
type algorithmReport struct {
	Algorithm string              `json:"algorithm"`
	Target    string              `json:"target,omitempty"`
	Params    map[string]string   `json:"params,omitempty"`
	Benchmark instances.Benchmark `json:"benchmark"`
	Arrival   instances.Arrival   `json:"arrival"`
}

func (o *evalOptions) printJSON(out *terminal.Output, g lp.Game, r *play.Result, values map[string]string) error {
	summary := struct {
		Instance string `json:"instance"`
		algorithmReport
		Orders  string          `json:"orders"` // that the instance has
		Stopped bool            `json:"stopped,omitempty"`
		Results []outcomeReport `json:"results"`
	}{
		g.Label, algorithmReport{o.algorithm.name(), o.algorithm.targetText(), values, g.Benchmark, o.options.Arrival},
		strconv.FormatFloat(g.Instance.Count(), 'g', 9, 64), r.Ratio.Lower == nil, nil,
	}
	if o.algorithm.paper.Golden && o.options.Trace {
		summary.Target += ", traced at a fraction that decides the same"
	}
	for _, outcome := range r.Outcomes {
		summary.Results = append(summary.Results, reportOutcome(g.Instance, outcome, r.Prophet))
	}
	return report.JSON(out, summary)
}
