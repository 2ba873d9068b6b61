package main

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/claims"
)

var listCommand = command{
	name: "list", arguments: "[TARGET...]",
	summary:  "show the families and their parameters, and the claims",
	examples: []string{"", "split-ladder"},
	define: func(flags *pflag.FlagSet) action {
		asJSON := flags.Bool("json", false, "print JSON")
		return func(s *session, names []string) error { return runList(s, names, *asJSON) }
	},
}

type familyReport struct {
	Name      string              `json:"name"`
	Kind      string              `json:"kind"`
	Summary   string              `json:"summary"`
	Theorem   string              `json:"theorem,omitempty"`
	Class     instances.Class     `json:"class,omitempty"`
	Benchmark instances.Benchmark `json:"benchmark,omitempty"`
	Arrival   instances.Arrival   `json:"arrival,omitempty"`
	Params    []paramReport       `json:"params"`
}

type paramReport struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Integer bool   `json:"integer"`
	Summary string `json:"summary"`
}

func runList(s *session, names []string, asJSON bool) error {
	var summary struct {
		Families []familyReport `json:"families"`
		Claims   []string       `json:"claims,omitempty"`
	}
	var targets []lp.Target
	if len(names) == 0 {
		targets, summary.Claims = lp.Targets(), claims.IDs()
	}
	for _, name := range names {
		t, err := openTarget(s, name)
		if err != nil {
			return err
		}
		targets = append(targets, t)
	}
	for _, t := range targets {
		summary.Families = append(summary.Families, reportFamily(t))
	}
	if asJSON {
		return report.JSON(s.out, summary)
	}
	for i, f := range summary.Families {
		if i > 0 {
			s.out.Printf("\n")
		}
		f.print(s.out)
	}
	if summary.Claims != nil {
		s.out.Printf("\n")
		s.out.Paragraph("Claims: ", strings.Join(summary.Claims, ", "))
	}
	return nil
}

// inputs gives the word for each kind.
var inputs = map[lp.Kind]string{
	lp.OrderGame: "instance", lp.TargetGame: "instance", lp.DirectGame: "instance", lp.FormulaGame: "program", lp.LinearProgram: "linear program",
}

func reportFamily(t lp.Target) familyReport {
	f := t.Family
	r := familyReport{Name: f.Name, Kind: inputs[t.Kind()], Summary: f.Summary, Theorem: f.Theorem, Class: f.Class, Benchmark: f.Benchmark, Arrival: f.Arrival}
	for _, p := range f.Params {
		r.Params = append(r.Params, paramReport{p.Name, number.Text(p.Default), p.Integer, p.Summary})
	}
	return r
}

func (f familyReport) print(out *terminal.Output) {
	about := f.Kind
	if about == inputs[lp.FormulaGame] { // which the JSON calls a program
		about = "game in formulas"
	}
	if f.Class != "" {
		about += ", class " + string(f.Class)
	}
	if f.Benchmark != "" {
		about += ", benchmark " + string(f.Benchmark)
	}
	if f.Arrival != "" {
		about += ", arrival " + string(f.Arrival)
	}
	if f.Theorem != "" {
		about += ", for " + f.Theorem
	}
	out.Paragraph("", f.Name+" ("+about+")")
	if f.Summary != "" {
		out.Paragraph("  ", f.Summary)
	}
	var rows [][]string
	for _, p := range f.Params {
		if p.Summary == "by default "+p.Default {
			p.Summary = ""
		}
		rows = append(rows, []string{p.Name + "=" + p.Default, p.Summary})
	}
	out.Table("    ", rows)
}
