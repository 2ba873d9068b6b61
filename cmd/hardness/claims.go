package main

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/claims"
)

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

// printTheorems names the claims that Coq can check, and has not.
func printTheorems(out *terminal.Output, results []claims.Result) {
	var ids []string
	for _, r := range results {
		if r.Coq != nil {
			ids = append(ids, r.ID)
		}
	}
	if ids != nil {
		out.Printf("\n")
		out.Paragraph("", "Also theorems in Coq, which was not run: "+strings.Join(ids, ", ")+". To have coqc check them:")
		out.Printf("    hardness verify --coq\n")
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
	for _, line := range r.Certificate {
		out.Paragraph("  |     ", line)
	}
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
		ID          string          `json:"id"`
		Status      claims.Status   `json:"status"`
		Theorem     string          `json:"theorem,omitempty"`
		Paper       string          `json:"paper,omitempty"`
		Statement   string          `json:"statement"`
		Caveat      string          `json:"caveat,omitempty"`
		Lower       json.RawMessage `json:"lower,omitempty"`
		Upper       json.RawMessage `json:"upper,omitempty"`
		Steps       []step          `json:"steps"`
		Certificate []string        `json:"certificate,omitempty"`
		Coq         []string        `json:"coq,omitempty"`
	}
	summary := struct {
		Claims []claim  `json:"claims"`
		Notes  []string `json:"notes"`
	}{Notes: notes}
	for _, r := range results {
		c := claim{ID: r.ID, Status: r.Status, Theorem: r.Theorem, Paper: r.Figure, Statement: r.Statement, Caveat: r.Caveat, Lower: absent, Upper: absent}
		c.Certificate, c.Coq = r.Certificate, r.Coq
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
