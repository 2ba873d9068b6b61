package main

import (
	"runtime/debug"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
)

func help(out *terminal.Output, args []string) error {
	if len(args) > 0 && args[0] != "help" {
		c, err := findCommand(args[0])
		if err != nil {
			return err
		}
		flags, _ := c.flags(&session{})
		out.Printf("Usage: hardness %s %s [flags]\n\n", c.name, c.arguments)
		out.Paragraph("", strings.ToUpper(c.summary[:1])+c.summary[1:]+".")
		if strings.Contains(c.arguments, "TARGET") {
			out.Paragraph("", targetHelp)
		} else if c.arguments == "BOXES" {
			out.Paragraph("", "BOXES is a TARGET that has boxes: a family, an instance file, a family script, or a certificate of one.")
		}
		out.Printf("\nFlags:\n%s\nExamples:\n", flags.FlagUsagesWrapped(80))
		for _, example := range c.examples {
			out.Printf("  hardness %s %s\n", c.name, example)
		}
		return nil
	}
	out.Printf("hardness proves bounds on the order-competitive ratio in online selection.\n\nCommands:\n")
	var rows [][]string
	for _, c := range commands() {
		rows = append(rows, []string{c.name, c.summary})
	}
	out.Table("  ", rows)
	out.Printf("\nExamples:\n")
	for _, c := range commands() {
		out.Printf("  %s\n", strings.TrimSpace("hardness "+c.name+" "+c.examples[0]))
	}
	out.Printf("\n")
	out.Paragraph("", targetHelp+" Numbers such as 3/2, 1.5 and 1e6 are exact. "+
		"\"hardness help COMMAND\" gives the flags, and \"hardness --version\" the release.")
	out.Printf("\nExit codes: 0 established, 1 failed or rejected, 2 bad usage or input.\n")
	return nil
}

const targetHelp = "A TARGET is a family from \"hardness list\", an instance or game file (.yaml, .yml, .json), a script for a family or a linear program (.star), an .lp or .mps file, a certificate, or - for standard input."

// release is the version of a build whose module has none.
const release = "v0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasPrefix(info.Main.Version, "v0.0.0-") {
		return info.Main.Version
	}
	return release
}
