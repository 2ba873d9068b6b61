package main

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/evaluate"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/inspect"
)

var evalCommand = command{
	name: "eval", arguments: "TARGET",
	summary: "run one of the paper's algorithms on each order, exactly",
	examples: []string{
		"free-reward -n 12 --algorithm tvd",
		"ladder -n 2 --set delta=1/100 --algorithm tvd --target 2 --order rung0,rung1,prize,rung2 --trace",
	},
	define: func(flags *pflag.FlagSet) action {
		o := &evalOptions{targetFlags: addTargetFlags(flags, nil)}
		flags.Var(choiceFlag("algorithm", &o.player.Algorithm, "opt", "sta", "tva", "tvd"), "algorithm", "the algorithm (default: the class)")
		flags.Var(numberFlag("G", &o.player.Target), "target", "the first target, or the threshold of sta (default: the paper's random target)")
		flags.BoolVar(&o.player.Golden, "golden", false, "use the target E[max]/phi")
		flags.Var(value{"A,B,C", func(text string) error { o.order = &text; return nil }}, "order", "play just this order: the boxes' names, or the short form that solve prints")
		flags.BoolVar(&o.all, "all", false, "show every order, and not just the worst few of many")
		flags.BoolVar(&o.player.Trace, "trace", false, "show the target and the threshold at each box")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type evalOptions struct {
	*targetFlags
	player    evaluate.Player
	order     *string
	all, json bool
}

// settle picks the algorithm, and refuses flags that do not go together.
func (o *evalOptions) settle(g lp.Game) error {
	p := &o.player
	if p.Algorithm == "" && g.Targeted() {
		p.Algorithm = g.Class
	}
	switch {
	case g.Instance == nil:
		return fault.Inputf("%s is a game of formulas with no boxes; eval needs an instance, such as ladder or free-reward", cmp.Or(g.Program.Name(), "the target"))
	case o.arrival != "" && o.arrival != instances.Adversary:
		return fault.Inputf("eval shows each order by itself, so it has no --arrival %s; solve gives the best ratio under that arrival", o.arrival)
	case p.Algorithm == "":
		return fault.Inputf("--algorithm is missing; choose from opt, sta, tva, tvd")
	case o.class != "" && o.class != instances.Any && o.class != p.Algorithm && p.Algorithm != evaluate.Optimum:
		return fault.Inputf("--algorithm %s is not in --class %s", p.Algorithm, o.class)
	case p.Golden && p.Target != nil:
		return fault.Inputf("give --target or --golden, not both")
	case p.Algorithm == evaluate.Optimum && (p.Golden || p.Target != nil):
		return fault.Inputf("the algorithm opt takes no target")
	case p.Algorithm == instances.STA && p.Random():
		return fault.Inputf("the algorithm sta needs its threshold: give --target or --golden")
	case p.Trace && p.Random():
		return fault.Inputf("--trace follows one target: give --target or --golden")
	}
	return nil
}

func (o *evalOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	// eval plays single orders, where a benchmark is only a divisor, and so it goes with every class.
	o.player.Prophet = cmp.Or(job.Benchmark, job.Target.Family.Benchmark) == instances.Prophet
	job.Target.Family.Benchmark, job.Target.Family.Arrival, job.Benchmark, job.Arrival = "", "", "", ""
	g, err := job.Game(nil)
	if err != nil {
		return err
	}
	if err := o.settle(g); err != nil {
		return err
	}
	var orders [][]int
	if o.order != nil {
		order, err := inspect.ReadOrder(g.Instance, *o.order)
		if err != nil {
			return fault.Inputf("--order: %w", err)
		}
		orders = [][]int{order}
	} else if orders, err = rules.Orders((*boxes.Instance)(g.Instance)); err != nil {
		return fmt.Errorf("%w; pick one with --order", err)
	}
	outcomes, prophet, err := evaluate.Run(s.ctx, g.Instance, orders, o.player)
	if err != nil {
		return err
	}
	if o.json {
		return o.printJSON(s.out, g, outcomes, prophet)
	}
	o.print(s.out, g, outcomes, prophet)
	return nil
}

func (o *evalOptions) targetText() string {
	switch p := o.player; {
	case p.Target != nil:
		return number.Text(p.Target)
	case p.Golden && p.Trace:
		return "E[max]/phi, traced at a fraction that decides the same"
	case p.Golden:
		return "E[max]/phi"
	case p.Random():
		return "random, by the paper's density"
	}
	return ""
}

// Up to fewOrders, those of four boxes, are all shown; of more, only the worst.
const fewOrders, worstShown = 24, 5

func (o *evalOptions) print(out *terminal.Output, g lp.Game, outcomes []evaluate.Outcome, prophet *big.Rat) {
	algorithm := string(o.player.Algorithm)
	if target := o.targetText(); target != "" {
		algorithm += ", target " + target
	}
	show := func(b verify.Bounds) string {
		if o.player.Random() {
			return number.Enclosure(b.Lower, b.Upper, 7)
		}
		return number.Brief(b.Upper)
	}
	head := [][]string{{"instance", g.Label}, {"algorithm", algorithm}, {"prophet", number.Brief(prophet)}}
	if o.player.Prophet {
		head = append(head, []string{"benchmark", "each ratio is to the prophet"})
	}
	ratio, worst := evaluate.Worst(outcomes)
	tied := worst == len(outcomes)
	if len(outcomes) > fewOrders {
		head = append(head, []string{"worst ratio", fmt.Sprintf("%s, on %d of %d orders", show(ratio), worst, len(outcomes))})
		if !o.all {
			outcomes = evaluate.Lowest(outcomes, worstShown)
			head = append(head, []string{"shown", fmt.Sprintf("the %d lowest; --all shows every order", worstShown)})
		}
	}
	out.Table("", head)
	rows := [][]string{{"", "reward", "OPT", "ratio", "order"}}
	for _, r := range outcomes {
		mark := ""
		if r.Worst && !tied {
			mark = "worst"
		}
		order := inspect.Order(g.Instance, r.Order)
		if !o.all {
			order = inspect.Clip(order)
		}
		rows = append(rows, []string{mark, show(r.Reward), number.Brief(r.Optimum), show(r.Ratio), order})
	}
	out.Printf("\n")
	out.Table("", rows)
	for _, r := range outcomes {
		if r.Steps == nil {
			continue
		}
		out.Printf("\n")
		out.Paragraph("Trace of ", inspect.Order(g.Instance, r.Order))
		rows := [][]string{{"t", "box", "target", "threshold", "reached", ""}}
		for t, step := range traceOf(inspect.Names(g.Instance, r.Order), r, number.Brief) {
			note := ""
			if step.Switched && (t == 0 || !r.Steps[t-1].Switched) {
				note = "switches here"
			}
			rows = append(rows, []string{strconv.Itoa(t + 1), step.Box, cmp.Or(step.Target, "-"), step.Threshold, step.Reach, note})
		}
		out.Table("  ", rows)
	}
}

type stepReport struct {
	Box       string `json:"box"`
	Target    string `json:"target,omitempty"`
	Threshold string `json:"threshold"`
	Reach     string `json:"reach"`
	Switched  bool   `json:"switched"`
}

func traceOf(names []string, r evaluate.Outcome, format func(*big.Rat) string) (trace []stepReport) {
	for t, step := range r.Steps {
		trace = append(trace, stepReport{Box: names[t], Threshold: format(step.Threshold), Reach: format(step.Reach), Switched: step.Switched})
		if step.Target != nil {
			trace[t].Target = format(step.Target)
		}
	}
	return trace
}

func (o *evalOptions) printJSON(out *terminal.Output, g lp.Game, outcomes []evaluate.Outcome, prophet *big.Rat) error {
	type result struct {
		Order      []string     `json:"order"`
		Reward     *string      `json:"reward"`
		Opt        string       `json:"opt"`
		Prophet    string       `json:"prophet"`
		Ratio      *string      `json:"ratio"`
		Lower      string       `json:"lower"`
		Upper      string       `json:"upper"`
		RatioLower string       `json:"ratio_lower"`
		RatioUpper string       `json:"ratio_upper"`
		Worst      bool         `json:"worst"`
		Trace      []stepReport `json:"trace,omitempty"`
	}
	summary := struct {
		Instance  string              `json:"instance"`
		Algorithm instances.Class     `json:"algorithm"`
		Target    string              `json:"target,omitempty"`
		Benchmark instances.Benchmark `json:"benchmark"`
		Results   []result            `json:"results"`
	}{Instance: g.Label, Algorithm: o.player.Algorithm, Target: o.targetText(), Benchmark: instances.Online}
	if o.player.Prophet {
		summary.Benchmark = instances.Prophet
	}
	for _, r := range outcomes {
		names := inspect.Names(g.Instance, r.Order)
		item := result{
			Order: names, Opt: r.Optimum.RatString(), Prophet: prophet.RatString(),
			Lower: number.Down(r.Reward.Lower, number.Decimals), Upper: number.Up(r.Reward.Upper, number.Decimals),
			RatioLower: number.Down(r.Ratio.Lower, number.Decimals), RatioUpper: number.Up(r.Ratio.Upper, number.Decimals),
			Worst: r.Worst, Trace: traceOf(names, r, (*big.Rat).RatString),
		}
		if !o.player.Random() {
			item.Reward, item.Ratio = new(r.Reward.Upper.RatString()), new(r.Ratio.Upper.RatString())
		}
		summary.Results = append(summary.Results, item)
	}
	return report.JSON(out, summary)
}
