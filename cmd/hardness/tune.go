package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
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
	define: func(flags *pflag.FlagSet) action {
		o := &tuneOptions{targetFlags: addTargetFlags(flags, nil), seed: 1}
		flags.Var(value{"NAME=LO:HI", o.readRange}, "vary", "a parameter and its range; may be repeated")
		flags.BoolVar(&o.search.Highest, "highest", false, "for a game of formulas: search for the highest lower bound, as the hardest cost has")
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
	search prove.Search
	seed   int
	cert   string
	json   bool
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
	if err := checkOutputs(args[0], o.cert); err != nil {
		return err
	}
	o.search.Seed, o.search.Time, o.search.Stop = uint64(o.seed), s.timing(), s.finishing()
	tuned, err := prove.Tune(s.ctx, job, o.search)
	if err != nil {
		return err
	}
	if g := tuned.Result.Certificate.Game; g.Kind() == lp.FormulaGame && g.Program.Cost() && !o.search.Highest {
		s.warn("the lowest cost is the easiest game; --highest searches for the hardest")
	}
	summary := struct {
		Params map[string]string `json:"params"`
		report.Result
		Caveat   string          `json:"caveat,omitempty"`
		Tried    int             `json:"tried"`
		Skipped  int             `json:"skipped"`
		Failures []failureReport `json:"failures"`
	}{map[string]string{}, tuned.Result.Summary(), o.caveat(), tuned.Tried, tuned.Skipped, reportFailures(s, tuned)}
	summary.WhyNot = cmp.Or(summary.Caveat, summary.WhyNot)
	rows := [][]string{{"tried", fmt.Sprintf("%d points, of which %d were invalid or too large", tuned.Tried, tuned.Skipped)}}
	for _, r := range o.search.Ranges {
		v := tuned.Args[r.Name]
		summary.Params[r.Name] = number.Text(v)
		text := r.Name + "=" + number.Text(v)
		if _, decimal := v.FloatPrec(); !decimal {
			text += fmt.Sprintf("  (~%.7g)", number.Float(v))
		}
		if v.Cmp(r.Lo) == 0 || v.Cmp(r.Hi) == 0 {
			text += "  (an end of its range)"
		}
		rows = append(rows, []string{"best", text})
	}
	if o.json {
		err = report.JSON(s.out, summary)
	} else {
		s.out.Printf("%s", summary.Text(rows...))
	}
	return cmp.Or(safefile.Write(s.ctx, certificateFile(o.cert, tuned.Result.Certificate)...), err)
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
