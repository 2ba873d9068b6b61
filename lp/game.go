package lp

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Game is a ratio game. It has either a Program or an Instance.
type Game struct {
	Label    string // what a person calls it; it proves nothing
	Program  *Program
	Instance *instances.Instance
	Class    instances.Class // the algorithms that play the Instance; "" means Any
	// The problem that the Instance poses; "" means Online, and Adversary.
	// Any other needs no solver, and its Proposal is empty.
	Benchmark instances.Benchmark
	Arrival   instances.Arrival
}

// Err returns what is wrong with the game, or nil.
func (g Game) Err() error { return g.plain().Err() }

func (g Game) plain() kernel.Game {
	return kernel.Game{
		Label: g.Label, Program: g.Program.plain(), Instance: (*boxes.Instance)(g.Instance),
		Class: boxes.Class(g.Class), Benchmark: boxes.Benchmark(g.Benchmark), Arrival: boxes.Arrival(g.Arrival),
	}
}

// Direct reports whether the game is about the prophet or a random order, which the checker settles with no solver.
func (g Game) Direct() bool { return g.plain().Direct() }

// Targeted reports whether the class is STA, TVA or TVD.
func (g Game) Targeted() bool { return boxes.Targeted(boxes.Class(g.Class)) }

// Target makes games from parameters.
type Target struct {
	// Family gives the name, the parameters and the default class. For a game of
	// formulas it has no Build.
	Family instances.Family

	// program gets all parameters, and those that were set. It may give a label of its own.
	program func(args, set instances.Args) (p *Program, label string, err error)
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
	return Target{}, fault.Unknown("family", name, names)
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
	case t.program != nil:
		var label string
		g.Program, label, err = t.program(args, set)
		g.Label = cmp.Or(label, g.Label)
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

// Proposal is a solver's answer to a game. Nothing in it is trusted.
//
//	game           Weights, one for each     Strategy, one for each
//	program        row                       column: its weight
//	class any      of the Moves              move of the order tree: the chance of accepting
//	other classes  of the Orders             of the Targets: its weight
//
// Only the proportions of weights matter. Without a Strategy there is no lower bound.
// The page docs/certificates.md says what each part means.
type Proposal struct {
	Weights  Vector
	Strategy Vector
	Moves    []Move // sorted by From
	Orders   [][]int
	Targets  []*big.Rat
}

// Move is a choice of the adversary: at node From it shows the next box of a
// lane, and goes to node Next. It starts at node 0.
type Move struct{ From, Lane, Next int32 }

// Vector is a list of numbers: the Exact ones if there are any, and otherwise the Float ones.
type Vector struct {
	Float []float64
	Exact []*big.Rat
}

// Len returns the length of the list.
func (v Vector) Len() int { return arith.Vector(v).Len() }

// At returns the float64 nearest to number i.
func (v Vector) At(i int) float64 {
	if len(v.Exact) > 0 {
		return number.Float(v.Exact[i])
	}
	return v.Float[i]
}
