package main

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/prove"
)

var tuneCommand = command{
	name: "tune", arguments: "TARGET --vary NAME=LO:HI...",
	summary:  "search for the parameters that give the lowest upper bound",
	examples: []string{"ladder-lp -n 2000 --vary top=1.2:2", "split-ladder -n 20 --set pieces=2 --vary top=1.3:1.7 --vary piece=0.01:0.4"},
	time:     "end the search after this long, as in 90s, with the best point so far; so does Ctrl-C",
	searches: true,
	define: func(flags *pflag.FlagSet) action {
		o := &tuneOptions{targetFlags: addTargetFlags(flags, nil), seed: 1}
		flags.Var(value{"NAME=LO:HI", o.readRange}, "vary", "a parameter and its range; may be repeated")
		flags.BoolVar(&o.search.Highest, "highest", false, "search for the highest lower bound: the hardest cost, a program's highest value, or an algorithm's best constant")
		o.algorithm = addAlgorithmFlags(flags, "tune the ratio of this one algorithm")
		flags.Var(countFlag("S", 0, &o.seed), "seed", "the seed of the search (default 1)")
		flags.Var(countFlag("N", 1, &o.search.Budget), "budget", "the points to try (default 200 for each range)")
		o.addSolverFlags(flags)
		flags.Var(fileFlag(&o.cert), "cert", "write the certificate of the best point")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type tuneOptions struct {
	*targetFlags
	algorithm *algorithmFlags
	search    prove.Search
	seed      int
	cert      string
	json      bool
}

func (o *tuneOptions) readRange(text string) error {
	name, rest, err := assignment(text, "NAME=LO:HI")
	if err != nil {
		return err
	}
	ends, err := numberList(rest, ":")
	if err != nil {
		return err
	}
	if len(ends) != 2 {
		return fmt.Errorf("%.40q is not of the form NAME=LO:HI", text)
	}
	o.search.Ranges = append(o.search.Ranges, prove.Range{Name: name, Lo: ends[0], Hi: ends[1]})
	return nil
}

func (o *tuneOptions) run(s *session, args []string) error {
	job, err := o.job(s, args)
	if err != nil {
		return err
	}
	if o.cert != "" && o.algorithm.given() {
		return fault.Inputf("one algorithm's ratio has no certificate, so --cert does not go with --algorithm")
	}
	if err := cmp.Or(checkOutputs(args[0], o.cert), o.algorithm.attach(s, o.targetFlags, &job)); err != nil {
		return err
	}
	o.search.Seed, o.search.Time, o.search.Stop = uint64(o.seed), s.limit, s.finishing()
	tuned, err := prove.Tune(s.ctx, job, o.search)
	if err != nil {
		return err
	}
	if job.Algorithm != nil {
		return o.printPlayed(s, job, tuned, args[0])
	}
	if g := tuned.Result.Certificate.Game; g.Kind() == lp.FormulaGame && g.Program.Cost() && !o.search.Highest {
		s.warn("the lowest cost is the easiest game; --highest searches for the hardest")
	}
	point, rows := o.best(s, tuned, "solve", args[0])
	summary := struct {
		pointReport
		report.Result
		Caveat string `json:"caveat,omitempty"`
	}{point, tuned.Result.Summary(), o.caveat()}
	if summary.WhyNot = cmp.Or(summary.Caveat, summary.WhyNot); o.json {
		err = report.JSON(s.out, summary)
	} else {
		s.out.Printf("%s%s", summary.Text(rows...), point.ending())
	}
	return cmp.Or(safefile.Write(s.ctx, certificateFile(o.cert, tuned.Result.Certificate)...), err)
}

// printPlayed prints the best point for one algorithm.
func (o *tuneOptions) printPlayed(s *session, job prove.Job, tuned *prove.Tuned, target string) error {
	for _, r := range o.search.Ranges {
		if _, err := job.Algorithm.Params.Find(r.Name); err == nil && !o.search.Highest {
			s.warn("the lowest ratio comes with the algorithm's worst %s; --highest searches for its best", r.Name)
		} else if err != nil && o.search.Highest {
			s.warn("the highest ratio comes with the family's easiest %s; leave out --highest for the hardest", r.Name)
		}
	}
	g, _, err := job.Match(tuned.Args)
	if err != nil {
		return err
	}
	if g.Arrival != instances.Adversary { // eval does not take a family's own
		o.arrival = g.Arrival
	}
	set := maps.Clone(o.set)
	maps.Copy(set, tuned.Args)
	point, rows := o.best(s, tuned, append([]string{"eval", target}, o.algorithm.words()...)...)
	ratio, label := tuned.Played.Ratio, o.algorithm.label(job.Algorithm, params(job.Algorithm, set))
	lower, upper := number.Down(ratio.Lower, number.Decimals), number.Up(ratio.Upper, number.Decimals)
	if o.json {
		return report.JSON(s.out, struct {
			pointReport
			Target    string              `json:"target"`
			Algorithm string              `json:"algorithm"`
			Benchmark instances.Benchmark `json:"benchmark"`
			Arrival   instances.Arrival   `json:"arrival"`
			Upper     string              `json:"upper"`
			Lower     string              `json:"lower"`
			Exact     *string             `json:"exact,omitempty"`
			Caveat    string              `json:"caveat"`
		}{point, g.Label, label, g.Benchmark, g.Arrival, upper, lower, exactText(ratio), playedCaveat})
	}
	head := [][]string{{"target", g.Label}, {"algorithm", label}}
	if g.Direct() {
		head = append(head, []string{"benchmark", string(g.Benchmark)}, []string{"arrival", string(g.Arrival)})
	}
	s.out.Table("", append(append(head, []string{"upper", upper}, []string{"lower", lower}), rows...))
	s.out.Printf("\nThis is %s.\n%s", playedCaveat, point.ending())
	return nil
}

// playedCaveat keeps an algorithm's ratio from being read as a bound that the checker proved.
const playedCaveat = "one algorithm's ratio on this instance, with no certificate"

// pointReport is the best point of a search, and how it was found.
type pointReport struct {
	Params   map[string]string `json:"params"`
	Tried    int               `json:"tried"`
	Skipped  int               `json:"skipped"`
	Failures []failureReport   `json:"failures"`
	Command  string            `json:"command"`
}

func (p pointReport) ending() string {
	return "\nTo reproduce the best point:\n  " + report.Plain(p.Command) + "\n"
}

// best returns the best point for JSON, and as rows of text. Its command starts with the given words.
func (o *tuneOptions) best(s *session, tuned *prove.Tuned, words ...string) (pointReport, [][]string) {
	point := pointReport{map[string]string{}, tuned.Tried, tuned.Skipped, reportFailures(s, tuned), commandLine(words, o.targetFlags, tuned.Args)}
	rows := [][]string{{"tried", fmt.Sprintf("%d points, of which %d were invalid or too large", tuned.Tried, tuned.Skipped)}}
	for _, r := range o.search.Ranges {
		v := tuned.Args[r.Name]
		point.Params[r.Name] = number.Text(v)
		text := r.Name + "=" + number.Text(v)
		if _, decimal := v.FloatPrec(); !decimal {
			text += fmt.Sprintf("  (~%.7g)", number.Float(v))
		}
		if v.Cmp(r.Lo) == 0 || v.Cmp(r.Hi) == 0 {
			text += "  (an end of its range)"
		}
		rows = append(rows, []string{"best", text})
	}
	return point, rows
}

type failureReport struct {
	Points int    `json:"points"`
	Error  string `json:"error"`
}

// reportFailures returns the causes for which points were skipped, and tells the user the commonest.
func reportFailures(s *session, tuned *prove.Tuned) []failureReport {
	const mostCauses = 5
	reports := []failureReport{}
	for i, f := range tuned.Failures {
		reports = append(reports, failureReport{f.Points, f.Err.Error()})
		if i < mostCauses {
			s.warn("%d of %d points failed as this one did, %v", f.Points, tuned.Tried, f.Err)
		}
	}
	if len(reports) > mostCauses {
		s.warn("--json lists all %d causes of failure", len(reports))
	}
	return reports
}
