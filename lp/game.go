package lp

import (
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/linear"
)

// Game is a problem with a value. It has one body: a Program, an Instance, or a Linear program.
type Game struct {
	Label    string // what a person calls it; it proves nothing
	Program  *Program
	Instance *instances.Instance
	Class    instances.Class // the algorithms that play the Instance; "" means Any
	// The problem that the Instance poses; "" means Online, and Adversary.
	// Any other needs no solver, and its Proposal is empty.
	Benchmark instances.Benchmark
	Arrival   instances.Arrival

	Linear *Model
}

// Err returns what is wrong with the game, or nil.
func (g Game) Err() error { return g.plain().Err() }

// Kind says what a game is, and so how it is solved and checked. A later release may add kinds.
type Kind = kernel.Kind

// The kinds.
const (
	FormulaGame   = kernel.FormulaGame   // a Program: two players on a range, with a payoff in formulas
	OrderGame     = kernel.OrderGame     // an Instance: all algorithms, against the online optimum on the adversary's order
	TargetGame    = kernel.TargetGame    // an Instance: the class STA, TVA or TVD, likewise
	DirectGame    = kernel.DirectGame    // an Instance: against the prophet or in random order
	LinearProgram = kernel.LinearProgram // any Linear program
)

// Kind returns the game's kind. It is none of the kinds if the game has no body, or several.
func (g Game) Kind() Kind { return g.plain().Kind }

func (g Game) plain() kernel.Game {
	return kernel.NewGame(g.Label, g.Program.plain(), (*boxes.Instance)(g.Instance), (*linear.Program)(g.Linear), g.rules())
}

func (g Game) rules() kernel.Rules {
	return kernel.Rules{Class: g.Class, Benchmark: g.Benchmark, Arrival: g.Arrival}
}

// Direct reports whether the game is about the prophet or a random order, which the checker settles with no solver.
func (g Game) Direct() bool { return g.rules().Kind() == DirectGame }

// Targeted reports whether the class is STA, TVA or TVD.
func (g Game) Targeted() bool { return kernel.Rules{Class: g.Class}.Kind() == TargetGame }
