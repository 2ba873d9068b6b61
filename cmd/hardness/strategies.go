package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/inspect"
)

// printStrategies prints a solution in brief, unless so many of its items are asked for.
func printStrategies(out *terminal.Output, s inspect.Strategies, r verify.Summary, asked int) {
	for i := 0; i < len(s.Orders) && asked == 0; i++ {
		s.Orders[i].Text = inspect.Clip(s.Orders[i].Text)
	}
	heading := "The adversary's heaviest orders:"
	if r.Arrival == instances.Chosen {
		heading = "The algorithm's best order:"
	}
	printChoices(out, heading, s.Orders)
	printChoices(out, "The algorithm's likeliest targets:", s.Targets)
	printChoices(out, "The algorithm's chances:", cmp.Or(s.Algorithm, &inspect.Mix{}).Parts)
	printChoices(out, "The adversary's chances:", cmp.Or(s.Adversary, &inspect.Mix{}).Parts)
	printEntries(out, "Variables that are not 0", s.Variables, asked)
	printEntries(out, "The direction of gain", s.Direction, asked)
	heading = "Rows that bind, with their multipliers"
	if r.Outcome != "" {
		heading = "Rows in conflict, with their multipliers"
	}
	printEntries(out, heading, s.Rows, asked)
	if s.Policy == nil {
		return
	}
	out.Printf("\nThe policy; once only one order is left, it plays that order's optimum:\n")
	rows := [][]string{{"after", "box", "action"}}
	for _, d := range s.Policy {
		rows = append(rows, []string{cmp.Or(strings.Join(d.After, ", "), "-"), d.Box, d.Action})
	}
	out.Table("  ", rows)
}

func printChoices(out *terminal.Output, heading string, choices []inspect.Choice) {
	if len(choices) > 0 {
		out.Printf("\n%s\n", heading)
	}
	for _, c := range choices {
		out.Paragraph(fmt.Sprintf("  %-10.4g", c.Chance), c.Text)
	}
}

// printEntries prints the first and the last few of a long list.
func printEntries(out *terminal.Output, heading string, entries []inspect.Entry, asked int) {
	const usual, longest = 10, 13
	if len(entries) == 0 {
		return
	}
	out.Printf("\n%s (%d):\n", heading, len(entries))
	shown := min(cmp.Or(asked, usual), len(entries))
	var rows [][]string
	for i, e := range entries {
		if len(e.Exact) > longest {
			e.Exact = fmt.Sprintf("~%.9g", e.Value)
		}
		if head := (shown + 1) / 2; i < head || i >= len(entries)-shown/2 {
			rows = append(rows, []string{e.Name, e.Exact})
		} else if i == head {
			rows = append(rows, []string{"...", "--show all or --json shows the rest"})
		}
	}
	out.Table("  ", rows)
}
