package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/claims"
)

var verifyCommand = command{
	name: "verify", arguments: "[CLAIM...]",
	summary:  "prove the paper's bounds; naming a claim shows its steps",
	examples: []string{"", "general-bound --digits 60", "ladder-lp -n 1e6"},
	define: func(flags *pflag.FlagSet) action {
		var options claims.Options
		flags.VarP(countFlag("N", 1, &options.N), "steps", "n", "the steps of the grids (default 100000)")
		flags.Var(countFlag("D", 1, &options.Digits), "digits", "the decimals of the enclosures (default 12 in the table, otherwise 40)")
		asJSON := flags.Bool("json", false, "print JSON")
		return func(s *session, ids []string) error { return runVerify(s, ids, options, *asJSON) }
	},
}

func runVerify(s *session, ids []string, options claims.Options, asJSON bool) error {
	results, err := claims.Run(s.ctx, options, ids...)
	if err != nil {
		return err
	}
	var notes []string
	if asJSON || len(ids) == 0 {
		if notes, err = claims.Notes(s.ctx); err != nil {
			return err
		}
	}
	if asJSON {
		err = printClaimsJSON(s.out, results, notes, cmp.Or(options.Digits, 40))
	} else {
		printClaims(s.out, results, cmp.Or(options.Digits, number.Decimals))
		printCaveats(s.out, results)
		for _, r := range results {
			if len(ids) > 0 || r.Status == claims.Failed {
				printSteps(s.out, r)
			}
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
	const apart = "Not in the paper; this project's own claim, a bound of 0.825:"
	var papers, ours [][]string
	for _, r := range results {
		found := r.Remark
		if r.Lower != nil {
			found = number.Enclosure(r.Lower, r.Upper, decimals)
		} else if r.Upper != nil {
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

func printClaimsJSON(out *terminal.Output, results []claims.Result, notes []string, decimals int) error {
	type step struct {
		Holds bool   `json:"holds"`
		Text  string `json:"text"`
	}
	type claim struct {
		ID        string        `json:"id"`
		Status    claims.Status `json:"status"`
		Theorem   string        `json:"theorem,omitempty"`
		Paper     string        `json:"paper,omitempty"`
		Statement string        `json:"statement"`
		Caveat    string        `json:"caveat,omitempty"`
		Lower     string        `json:"lower,omitempty"`
		Upper     string        `json:"upper,omitempty"`
		Steps     []step        `json:"steps"`
	}
	summary := struct {
		Claims []claim  `json:"claims"`
		Notes  []string `json:"notes"`
	}{Notes: notes}
	for _, r := range results {
		c := claim{ID: r.ID, Status: r.Status, Theorem: r.Theorem, Paper: r.Figure, Statement: r.Statement, Caveat: r.Caveat}
		if r.Lower != nil {
			c.Lower = number.Down(r.Lower, decimals)
		}
		if r.Upper != nil {
			c.Upper = number.Up(r.Upper, decimals)
		}
		for _, s := range r.Steps {
			c.Steps = append(c.Steps, step(s))
		}
		summary.Claims = append(summary.Claims, c)
	}
	return report.JSON(out, summary)
}
