package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/claims"
	"github.com/hardness/hardness/verify/prove"
)

var verifyCommand = command{
	name: "verify", arguments: "[CLAIM...|FILE]",
	summary:  "prove the paper's claims, or the strategies stated in a game file",
	examples: []string{"", "general-bound --digits 60", "ladder-lp -n 1e6", "docs/examples/games/ski-rental.yaml --digits 25"},
	define: func(flags *pflag.FlagSet) action {
		o := &verifyOptions{targetFlags: targetFlags{set: instances.Args{}}}
		flags.VarP(countFlag("N", 1, &o.N), "steps", "n", "the steps of the grids (default 100000; for a FILE, 2000)")
		flags.Var(countFlag("D", 1, &o.Digits), "digits", "the decimals of the enclosures (default 12, or 40 in JSON)")
		o.addSetFlag(flags)
		addGoalFlags(flags, &o.goal)
		flags.Var(fileFlag(&o.cert), "cert", "write the certificate for a FILE")
		o.plot.add(flags, "a FILE's strategies and their slack")
		flags.BoolVar(&o.json, "json", false, "print JSON")
		return o.run
	},
}

type verifyOptions struct {
	claims.Options
	targetFlags
	goal report.Goal
	cert string
	plot plotFlags
	json bool
}

func (o *verifyOptions) decimals() int {
	if o.json {
		return cmp.Or(o.Digits, 40)
	}
	return cmp.Or(o.Digits, number.Decimals)
}

func (o *verifyOptions) run(s *session, ids []string) error {
	isFile := func(name string) bool {
		return !slices.Contains(claims.IDs(), name) && (name == "-" || prove.IsFile(name))
	}
	switch files := slices.ContainsFunc(ids, isFile); {
	case files && len(ids) > 1:
		return fault.Inputf("give one game file, or some claims")
	case files:
		return o.runStated(s, ids[0])
	case len(o.set) > 0 || o.cert != "" || o.plot != (plotFlags{}) || o.goal != (report.Goal{}):
		return fault.Inputf("--at-most, --at-least, --set, --cert and --plot go with a game file; \"hardness export ladder-lp --format game\" prints one of the paper's")
	}
	results, err := claims.Run(s.ctx, o.Options, ids...)
	if err != nil {
		return err
	}
	var notes []string
	if o.json || len(ids) == 0 {
		if notes, err = claims.Notes(s.ctx); err != nil {
			return err
		}
	}
	if o.json {
		err = printClaimsJSON(s.out, results, notes, o.decimals(), nil)
	} else {
		printClaims(s.out, results, o.decimals())
		printCaveats(s.out, results)
		for _, r := range results {
			if len(ids) > 0 || r.Status == claims.Failed {
				printSteps(s.out, r)
			}
		}
		if len(ids) == 0 {
			printOtherResults(s.out)
		}
		printNotes(s.out, notes)
	}
	return cmp.Or(err, failures(results))
}

func failures(results []claims.Result) error {
	var failed []string
	for _, r := range results {
		if r.Status == claims.Failed {
			failed = append(failed, r.ID)
		}
	}
	if failed == nil {
		return nil
	}
	return fmt.Errorf("failed: %s", strings.Join(failed, ", "))
}

// printClaims prints one table, with this project's own results apart at its end.
func printClaims(out *terminal.Output, results []claims.Result, decimals int) {
	const apart = "Not in the paper; a better bound of this project that checks in a second:"
	var papers, ours [][]string
	for _, r := range results {
		found := r.Remark
		if found == "" && r.Lower != nil {
			found = number.Enclosure(r.Lower, r.Upper, decimals)
		} else if found == "" && r.Upper != nil {
			found = "<= " + number.Up(r.Upper, decimals)
		}
		if row := []string{string(r.Status), r.ID, cmp.Or(r.Theorem, "-"), cmp.Or(r.Figure, "-"), found}; r.Theorem != "" {
			papers = append(papers, row)
		} else {
			ours = append(ours, row)
		}
	}
	header := [][]string{{"status", "claim", "theorem", "paper", "enclosure"}}
	for i, line := range report.Table(slices.Concat(header, papers, ours)) {
		if len(papers) == 0 && i == 0 {
			out.Printf("%s\n", apart)
		} else if len(papers) > 0 && i == 1+len(papers) {
			out.Printf("\n%s\n", apart)
		}
		out.Printf("%s\n", line)
	}
}

// printCaveats prints each caveat once, after the claims that it is about.
func printCaveats(out *terminal.Output, results []claims.Result) {
	var caveats []string
	about := map[string][]string{}
	for _, r := range results {
		if r.Caveat != "" && about[r.Caveat] == nil {
			caveats = append(caveats, r.Caveat)
		}
		about[r.Caveat] = append(about[r.Caveat], r.ID)
	}
	if len(caveats) > 0 {
		out.Printf("\n")
	}
	for _, caveat := range caveats {
		out.Paragraph("- ", strings.Join(about[caveat], ", ")+": "+caveat)
	}
}

func printNotes(out *terminal.Output, notes []string) {
	if len(notes) > 0 {
		out.Printf("\nNotes on the paper; none overturns a theorem:\n")
	}
	for i, note := range notes {
		out.Printf("%d. %s\n", i+1, note)
	}
}

func printSteps(out *terminal.Output, r claims.Result) {
	out.Printf("\n")
	out.Paragraph("", r.ID+": "+r.Statement)
	for _, step := range r.Steps {
		lead := "  ok    "
		if !step.Holds {
			lead = "  FAIL  "
		}
		out.Paragraph(lead, step.Text)
	}
}

// printClaimsJSON prints absent for a bound that a claim does not have, or leaves its key out if that is nil.
func printClaimsJSON(out *terminal.Output, results []claims.Result, notes []string, decimals int, absent json.RawMessage) error {
	type step struct {
		Holds bool   `json:"holds"`
		Text  string `json:"text"`
	}
	type claim struct {
		ID        string          `json:"id"`
		Status    claims.Status   `json:"status"`
		Theorem   string          `json:"theorem,omitempty"`
		Paper     string          `json:"paper,omitempty"`
		Statement string          `json:"statement"`
		Caveat    string          `json:"caveat,omitempty"`
		Lower     json.RawMessage `json:"lower,omitempty"`
		Upper     json.RawMessage `json:"upper,omitempty"`
		Steps     []step          `json:"steps"`
	}
	summary := struct {
		Claims []claim  `json:"claims"`
		Notes  []string `json:"notes"`
	}{Notes: notes}
	for _, r := range results {
		c := claim{ID: r.ID, Status: r.Status, Theorem: r.Theorem, Paper: r.Figure, Statement: r.Statement, Caveat: r.Caveat, Lower: absent, Upper: absent}
		if r.Lower != nil {
			c.Lower = strconv.AppendQuote(nil, number.Down(r.Lower, decimals))
		}
		if r.Upper != nil {
			c.Upper = strconv.AppendQuote(nil, number.Up(r.Upper, decimals))
		}
		for _, s := range r.Steps {
			c.Steps = append(c.Steps, step(s))
		}
		summary.Claims = append(summary.Claims, c)
	}
	return report.JSON(out, summary)
}
