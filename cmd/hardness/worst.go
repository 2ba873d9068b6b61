package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/play"
)

var worstCommand = command{
	name: "worst", arguments: "--algorithm NAME|FILE",
	summary: "search for the instance on which an algorithm does worst",
	examples: []string{
		"--algorithm tva --golden --until 0.62",
		"--algorithm docs/examples/algorithms/half-mean.star --set share=0.6 --budget 2000 -o hard.yaml",
	},
	time:     "end the search after this long, as in 90s, with the hardest instance so far; so does Ctrl-C",
	searches: true,
	define: func(flags *pflag.FlagSet) action {
		o := &worstOptions{targetFlags: targetFlags{set: instances.Args{}}, seed: 1, search: play.Search{Boxes: 4, Values: 2}}
		o.algorithm = addAlgorithmFlags(flags, "the algorithm")
		o.addSetFlag(flags)
		flags.Var(countFlag("K", 1, &o.search.Boxes), "boxes", "the most boxes (default 4)")
		flags.Var(countFlag("M", 1, &o.search.Values), "values", "the most values of a box (default 2)")
		flags.Var(benchmarkFlag(&o.benchmark), "benchmark", "what the reward is compared with (default online)")
		flags.Var(choiceFlag("arrival", &o.arrival, "adversary", "random"), "arrival", "who decides the order (default adversary)")
		flags.Var(countFlag("S", 0, &o.seed), "seed", "the seed of the search (default 1)")
		flags.Var(countFlag("N", 1, &o.search.Budget), "budget", "the instances to try (default 50000, or no limit with --time)")
		flags.Var(numberFlag("RATIO", &o.search.Until), "until", "end the search once the ratio is at most this")
		flags.VarP(fileFlag(&o.path), "output", "o", "write the instance, as .yaml or .json")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type worstOptions struct {
	targetFlags
	algorithm *algorithmFlags
	search    play.Search
	seed      int
	path      string
	json      bool
}

func (o *worstOptions) run(s *session, args []string) error {
	switch {
	case len(args) > 0:
		return fault.Inputf("worst makes its own instances, so it takes no %.40q; name the algorithm with --algorithm, or play a given instance with eval", args[0])
	case !o.algorithm.given():
		return fault.Inputf("--algorithm is missing; choose from %s", algorithmChoices)
	case o.path != "" && (ending(o.path) == "star" || isPacked(o.path)):
		return fault.Inputf("the instance is written as YAML or JSON, so give %s the ending .yaml or .json", o.path)
	}
	family, err := o.algorithm.family(s)
	if err = cmp.Or(err, checkOutputs(o.algorithm.script, o.path)); err != nil {
		return err
	}
	algorithm, err := family.Algorithm(o.set)
	if err != nil {
		return err
	}
	o.search.Benchmark, o.search.Arrival = cmp.Or(o.benchmark, instances.Online), cmp.Or(o.arrival, instances.Adversary)
	o.search.Seed, o.search.Time, o.search.Stop = uint64(o.seed), s.limit, s.finishing()
	found, err := play.Worst(s.ctx, algorithm, o.search)
	if err != nil {
		return err
	}
	s.keep(standing)
	if o.json {
		err = o.printJSON(s.out, found, params(family, o.set))
	} else {
		o.print(s.out, found, o.algorithm.label(family, params(family, o.set)))
	}
	if o.path == "" {
		return err
	}
	return cmp.Or(safefile.Write(s.ctx, safefile.Output{Path: o.path, Write: func(w io.Writer) error {
		if ending(o.path) == "json" {
			return load.Write(w, found.Instance)
		}
		return load.WriteYAML(w, found.Instance)
	}}), err)
}

// command returns the one that plays the written instance again, or "".
func (o *worstOptions) command() string {
	if o.path == "" {
		return ""
	}
	return commandLine(append([]string{"eval", o.path}, o.algorithm.words()...), &o.targetFlags, nil)
}

// arriving returns the boxes in the bad order, or by name under random arrival.
func arriving(found *play.Found) (boxes []instances.Box) {
	for t, lane := range found.Instance.Lanes() {
		if found.Outcome.Order != nil {
			lane = found.Instance.Lanes()[found.Outcome.Order[t]]
		}
		boxes = append(boxes, lane[0])
	}
	return boxes
}

func (o *worstOptions) print(out *terminal.Output, found *play.Found, label string) {
	r, against := found.Outcome, map[instances.Benchmark]string{instances.Online: "OPT", instances.Prophet: "the prophet"}[o.search.Benchmark]
	rows := [][]string{{"algorithm", label}, {"upper", number.Up(r.Ratio.Upper, number.Decimals)}}
	if exact := exactText(r.Ratio); exact != nil && len(*exact) <= 40 {
		rows = append(rows, []string{"exact", *exact})
	}
	out.Table("", append(rows,
		[]string{"before", number.Up(found.Before, number.Decimals) + "  (the search's best, before it was simplified)"},
		[]string{"tried", fmt.Sprintf("%d instances of up to %d boxes with up to %d values", found.Tried, o.search.Boxes, o.search.Values)}))
	out.Printf("\n")
	out.Table("", boxTable(found, o.algorithm.script == "" && o.algorithm.paper.Random()))
	order := "in this order"
	if r.Order == nil {
		order = "in random order"
	}
	out.Printf("\n")
	out.Paragraph("", fmt.Sprintf("On these boxes %s the algorithm earns %s, and %s %s. So its ratio is at most %s. "+
		"A search can miss harder instances: this does not show that the algorithm achieves any ratio.",
		order, shown(r.Reward), against, number.Brief(r.Benchmark), number.Up(r.Ratio.Upper, 6)))
	if until := o.search.Until; until != nil && r.Ratio.Upper.Cmp(until) > 0 {
		out.Paragraph("", "No instance with a ratio of at most "+number.Brief(until)+" was found, which proves nothing.")
	}
	if o.path != "" {
		out.Printf("\nTo play it again:\n  %s\n", report.Plain(o.command()))
	}
}

// boxTable has a line for each value of each box, and says what each player does with it.
func boxTable(found *play.Found, drawn bool) [][]string {
	rows, r := [][]string{{"box", "value", "chance"}}, found.Outcome
	if r.Order != nil {
		rows[0] = append(rows[0], "| algorithm", "threshold", "gain", "| OPT", "threshold", "gain")
	}
	for t, b := range arriving(found) {
		for k, outcome := range b.Outcomes() {
			row := []string{"", number.Text(outcome.Value), number.Text(outcome.Prob)}
			if k == 0 {
				row[0] = b.Name()
			}
			if r.Order != nil {
				row = slices.Concat(row, conduct(r.Steps[t], b, k, drawn), conduct(r.Optimal[t], b, k, false))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// conduct says what a player does with value k of a box. The first value's line has the threshold, unless that is drawn from a continuum, and the gain.
func conduct(step play.Step, b instances.Box, k int, drawn bool) []string {
	if step.Reach.Sign() == 0 {
		return []string{"| has stopped", "", ""}
	}
	takes := func(threshold *big.Rat) bool { return threshold != nil && threshold.Cmp(b.Outcomes()[k].Value) <= 0 }
	cells := []string{"| may take", "", ""}
	if !takes(step.Thresholds[0]) {
		cells[0] = "| passes"
	} else if takes(step.Thresholds[len(step.Thresholds)-1]) {
		cells[0] = "| takes"
	}
	if k == 0 {
		cells[1], cells[2] = thresholdText(step.Thresholds, func(x *big.Rat) string { return apart(x, b) }), significant(step.Gain, 4)
	}
	if k == 0 && drawn {
		cells[1] = "random"
	}
	return cells
}

func significant(x *big.Rat, digits int) string {
	return strings.Replace(strconv.FormatFloat(number.Float(x), 'g', digits, 64), "e+", "e", 1)
}

// apart prints a threshold with enough digits to tell it from the values of a box.
func apart(x *big.Rat, b instances.Box) string {
	for digits := 4; ; digits++ {
		if digits == 16 || !slices.ContainsFunc(b.Outcomes(), func(o instances.Outcome) bool {
			return o.Value.Cmp(x) != 0 && significant(o.Value, digits) == significant(x, digits)
		}) {
			return significant(x, digits)
		}
	}
}

func (o *worstOptions) printJSON(out *terminal.Output, found *play.Found, values map[string]string) error {
	var instance strings.Builder
	if err := load.Write(&instance, found.Instance); err != nil {
		return err
	}
	r := found.Outcome
	result := reportOutcome(found.Instance, r, found.Prophet)
	return report.JSON(out, struct {
		algorithmReport
		Upper    string          `json:"upper"`
		Exact    *string         `json:"exact"`
		Before   string          `json:"before"`
		Tried    int             `json:"tried"`
		Seed     int             `json:"seed"`
		Instance json.RawMessage `json:"instance"`
		Result   outcomeReport   `json:"result"`
		Optimal  []stepReport    `json:"opt_trace,omitempty"`
		Command  string          `json:"command,omitempty"`
	}{
		algorithmReport{o.algorithm.name(), o.algorithm.targetText(), values, o.search.Benchmark, o.search.Arrival},
		number.Up(r.Ratio.Upper, number.Decimals), exactText(r.Ratio), number.Up(found.Before, number.Decimals), found.Tried, o.seed,
		json.RawMessage(instance.String()), result, traceOf(result.Order, r.Optimal), o.command(),
	})
}
