package kernel

import (
	"cmp"
	"errors"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Kind says what a game is, and so which check decides it. Every switch on a kind
// names them all, which the linter enforces, and any other value is an error.
type Kind string

// The kinds.
const (
	FormulaGame   Kind = "formulas" // two players on a range, with a payoff in formulas
	OrderGame     Kind = "orders"   // boxes: all algorithms, against the online optimum on the adversary's order
	TargetGame    Kind = "targets"  // boxes: one of the paper's classes, likewise
	DirectGame    Kind = "direct"   // boxes: against the prophet or in random order, which one backward pass settles
	LinearProgram Kind = "linear"   // any linear program
)

// ErrKind is the error of a switch that meets a game of no known kind.
var ErrKind = fault.Input(errors.New("a game needs one body: a program of formulas, an instance or a linear program"))

// Game is a problem with a value. NewGame makes one.
type Game struct {
	Kind  Kind
	Label string // what a person calls it; it proves nothing

	Program  *game.Program   // of a FormulaGame
	Instance *boxes.Instance // of the kinds with boxes
	Linear   *linear.Program // of a LinearProgram
	Rules
}

// Rules is the question that is asked of some boxes.
type Rules struct {
	Class     boxes.Class
	Benchmark boxes.Benchmark
	Arrival   boxes.Arrival
}

// usual is the paper's question. An empty field of Rules means its answer.
var usual = Rules{boxes.Any, boxes.Online, boxes.Adversary}

func (r Rules) filled() Rules {
	return Rules{cmp.Or(r.Class, usual.Class), cmp.Or(r.Benchmark, usual.Benchmark), cmp.Or(r.Arrival, usual.Arrival)}
}

// Kind returns the kind of game that the rules make of an instance.
func (r Rules) Kind() Kind {
	switch r = r.filled(); {
	case r.Benchmark != usual.Benchmark || r.Arrival != usual.Arrival:
		return DirectGame
	case r.Class != usual.Class:
		return TargetGame
	}
	return OrderGame
}

// NewGame names the kind of a game, which is the one place where that is read off its
// parts. It has no kind unless it has exactly one body. Err says whether it is valid.
func NewGame(label string, program *game.Program, instance *boxes.Instance, model *linear.Program, rules Rules) Game {
	g := Game{Label: label, Program: program, Instance: instance, Linear: model, Rules: rules.filled()}
	type bodies struct{ formulas, boxes, linear bool }
	switch (bodies{program != nil, instance != nil, model != nil}) {
	case bodies{formulas: true}:
		g.Kind = FormulaGame
	case bodies{boxes: true}:
		g.Kind = rules.Kind()
	case bodies{linear: true}:
		g.Kind = LinearProgram
	}
	return g
}

// Err returns what is wrong with the game, or nil.
func (g Game) Err() error {
	if g != NewGame(g.Label, g.Program, g.Instance, g.Linear, g.Rules) {
		return ErrKind
	}
	if err := cmp.Or(boxes.Known("class", g.Class, boxes.Classes), boxes.Known("benchmark", g.Benchmark, boxes.Benchmarks),
		boxes.Known("arrival", g.Arrival, boxes.Arrivals)); err != nil {
		return err
	}
	if g.Program != nil && g.Program.Game() == nil || g.Instance != nil && g.Instance.Size() == 0 {
		return fault.Inputf("the game is empty")
	}
	switch g.Kind {
	case FormulaGame:
		return g.noBoxes(cmp.Or(g.Program.Name(), "this") + " is a game of formulas")
	case OrderGame, TargetGame:
		return nil
	case DirectGame:
		return g.directErr()
	case LinearProgram:
		return cmp.Or(g.noBoxes("this is a linear program"), g.Linear.Err())
	}
	return ErrKind
}

// noBoxes refuses any rules for a game that has no boxes.
func (g Game) noBoxes(what string) error {
	switch {
	case g.Class != usual.Class:
		return fault.Inputf("%s with no boxes, so it has no class %s; choose any, or a family of instances", what, g.Class)
	case g.Rules != usual:
		return fault.Inputf("%s with no boxes, so it has no benchmark or arrival; its own numbers say what it is compared with", what)
	}
	return nil
}

func (g Game) directErr() error {
	switch {
	case g.Class != boxes.Any:
		return fault.Inputf("the class %s is bounded only against the online optimum and the adversary; choose --class any, or see one target with eval", g.Class)
	case g.Arrival == boxes.Chosen && g.Benchmark == boxes.Online:
		return fault.Inputf("an algorithm that chooses the order knows it, so against the online optimum its ratio is always 1; choose --benchmark prophet")
	case g.Arrival == boxes.Random && !g.Instance.HasAllOrders():
		return fault.Inputf("a random order needs all orders, and this instance (%s) allows only some; list no orders, and put only copies of one box in a lane", g.Instance)
	}
	return nil
}

// Players returns whose part of the proof gives the upper bound, and whose the lower.
func (g Game) Players() (upper, lower string) {
	upper, lower, minimum := "adversary", "algorithm", false
	switch g.Kind {
	case FormulaGame:
		minimum = g.Program.Game().Cost
	case LinearProgram:
		upper, lower, minimum = "dual point", "primal point", !g.Linear.Maximize
	case OrderGame, TargetGame, DirectGame:
	}
	if minimum {
		return lower, upper
	}
	return upper, lower
}

// Decimals returns how many decimals the game's bounds are printed with.
func (g Game) Decimals() int {
	if g.Kind == FormulaGame && g.Program.Replies() == game.Stated {
		return g.Program.Digits()
	}
	return number.Decimals
}
