package lp

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/spell"
)

// Target makes games from parameters.
type Target struct {
	// Family gives the name, the parameters and the default class. For a game of
	// formulas it has no Build.
	Family instances.Family

	// A target with no boxes has a kind, and a build that gives the game its body. That gets
	// all parameters, and those that were set. It may replace the label.
	kind  Kind
	build func(args, set instances.Args, g *Game) error
}

// Kind returns the kind of the target's games, under its own class, benchmark and arrival.
func (t Target) Kind() Kind {
	return cmp.Or(t.kind, kernel.Rules{Class: t.Family.Class, Benchmark: t.Family.Benchmark, Arrival: t.Family.Arrival}.Kind())
}

// Target returns the target whose one game is the linear program.
func (m *Model) Target(name string) Target {
	return Target{instances.Family{Name: name, Summary: "a linear program"}, LinearProgram, func(_, _ instances.Args, g *Game) error {
		g.Linear = m
		return nil
	}}
}

// Targets returns the paper's programs and then the built-in families.
func Targets() []Target {
	targets := programs()
	for _, f := range instances.Families() {
		targets = append(targets, Target{Family: f})
	}
	return targets
}

// Find returns the built-in target of the given name.
func Find(name string) (Target, error) {
	var names []string
	for _, t := range Targets() {
		if t.Family.Name == name {
			return t, nil
		}
		names = append(names, t.Family.Name)
	}
	return Target{}, spell.Unknown("family", name, names)
}

// Game builds the target's game, with the given values in place of the defaults.
func (t Target) Game(set instances.Args) (Game, error) {
	args, err := t.Family.Params.Fill(set)
	if err != nil {
		return Game{}, fault.Inputf("%s: %w", t.Family.Name, err)
	}
	words := []string{t.Family.Name}
	for _, p := range t.Family.Params {
		if p.Name != "delta" || args[p.Name].Sign() != 0 {
			words = append(words, p.Name+"="+number.Text(args[p.Name]))
		}
	}
	g := Game{Label: strings.Join(words, " "), Class: cmp.Or(t.Family.Class, instances.Any), Benchmark: t.Family.Benchmark, Arrival: t.Family.Arrival}
	switch {
	case t.build != nil:
		err = t.build(args, set, &g)
	case t.Family.Build != nil:
		g.Instance, err = t.Family.Build(args)
	}
	if err != nil && !strings.HasPrefix(err.Error(), t.Family.Name+":") {
		err = fmt.Errorf("%s: %w", t.Family.Name, err)
	}
	if err != nil {
		return Game{}, fault.Input(err)
	}
	return g, g.Err()
}
