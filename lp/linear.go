package lp

import (
	"context"
	"io"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/program"
)

// ReadProgram reads a linear program, which docs/programs.md describes: a script, or a file
// in the LP or MPS format, gzipped or not. The content tells which. The name is for labels
// and errors. The target has a script's parameters, and each of its games has a Linear.
//
// Warnings, and what a script prints, go to standard error. A script stops, now or in a
// later call of Game, when ctx ends.
func ReadProgram(ctx context.Context, name string, r io.Reader) (Target, error) {
	source, err := program.Read(ctx, name, r)
	if err != nil {
		return Target{}, err
	}
	family := instances.Family{Name: name, Summary: source.Summary}
	for _, p := range source.Params {
		family.Params = append(family.Params, p)
	}
	return Target{Family: family, kind: LinearProgram, build: func(args, _ instances.Args, g *Game) error {
		p, err := source.Build(args)
		if err == nil {
			p.Name, g.Linear = g.Label, (*Model)(p)
		}
		return err
	}}, nil
}
