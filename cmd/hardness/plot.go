package main

import (
	"io"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/verify/plot"
)

// plotFlags is --plot and --title.
type plotFlags struct {
	path  string
	title *string
}

func (p *plotFlags) add(flags *pflag.FlagSet, what string) {
	flags.Var(fileFlag(&p.path), "plot", "draw "+what+", as .svg, .png or .pdf")
	flags.Var(value{"TEXT", func(text string) error { p.title = &text; return nil }}, "title", "the plot's title; an empty one leaves none")
}

func (p *plotFlags) check() error {
	switch {
	case p.path != "":
		return plot.CheckPath(p.path)
	case p.title != nil:
		return fault.Inputf("--title goes with --plot FILE")
	}
	return nil
}

// file returns the output for --plot, if it was given.
func (p *plotFlags) file(draw func() (*plot.Figure, error)) []safefile.Output {
	if p.path == "" {
		return nil
	}
	return []safefile.Output{{Path: p.path, Write: func(w io.Writer) error {
		figure, err := draw()
		if err != nil {
			return err
		}
		if p.title != nil {
			figure.Retitle(*p.title)
		}
		return figure.Write(w, p.path)
	}}}
}
