package lp

import (
	"fmt"
	"io"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
)

// ReadGame reads a game file, which docs/games.md describes. Its target has the
// file's parameters, and n for the steps of the grid. The name is for labels and errors.
func ReadGame(name string, r io.Reader) (Target, error) {
	data, err := document.ReadAll(name, r)
	if err != nil {
		return Target{}, err
	}
	file, err := gamefile.Read(name, data)
	if err != nil {
		return Target{}, err
	}
	family := instances.Family{Name: name, Summary: "a game file", Params: instances.Params{stepsParam}}
	defaults, err := file.Defaults()
	if err != nil {
		return Target{}, err
	}
	for i, p := range file.Params() {
		family.Params = append(family.Params, instances.Param{Name: p.Name, Summary: "by default " + p.Value.Text, Default: defaults[i]})
	}
	return Target{Family: family, kind: FormulaGame, build: func(args, set instances.Args, g *Game) error {
		n, err := args.Int("n", 1, game.MaxSteps)
		if err != nil {
			return err
		}
		spec, legend, err := file.Spec(set)
		if err != nil {
			return err
		}
		p, err := game.NewProgram(spec, game.Grid, n)
		if err != nil {
			return err
		}
		g.Program, g.Label = (*Program)(p), fmt.Sprintf("%s n=%d", name, n)
		for _, param := range file.Params() {
			if set[param.Name] != nil {
				param.Value.Text = number.Text(set[param.Name])
			}
			g.Label += " " + param.Name + "=" + strings.ReplaceAll(param.Value.Text, " ", "")
		}
		if legend != "" {
			g.Label += " (" + legend + ")"
		}
		return gamefile.Validate(p.Game())
	}}, nil
}

// WriteGame writes a game of formulas as a file that ReadGame reads. One of the paper's programs, at
// its defaults, gets the paper's constants in full where the program has fractions, and its stated strategy.
func WriteGame(w io.Writer, p *Program) error {
	if paper.Limit(p.Name(), p.Args(), instances.Any) == nil {
		return gamefile.Write(w, p.plain().Game().Spec)
	}
	_, err := w.Write(paper.File(p.Name()))
	return err
}
