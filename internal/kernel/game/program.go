package game

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/formula"
)

// Replies says what the strategies of a certificate are, and what they are checked against.
type Replies string

// The three ways to check a game.
const (
	Grid       Replies = "grid"       // mixes on a grid, against that grid
	Continuous Replies = "continuous" // mixes on a grid, against the whole range
	Stated     Replies = "stated"     // the game's stated strategies, against the whole range
)

// Limits on the steps of a grid. A payoff that does not split costs their square.
const (
	MaxSteps      = 100_000_000
	MaxDenseSteps = 5000
)

// Program is a game, and the way in which it is checked.
type Program struct {
	game    *Game
	replies Replies
	n       int // the steps of the grid
	digits  int // the decimals for stated strategies

	stated *sync.Map // the Guarantee of each Side whose stated strategy has been checked

	// Of one of the paper's programs:
	name    string
	args    map[string]*big.Rat
	falling bool // its weights run down the grid
}

// NewProgram reads a game. The size is the steps of the grid, or the decimals for stated strategies.
func NewProgram(spec Spec, replies Replies, size int) (*Program, error) {
	what, limit, digits := "n", MaxSteps, 0
	switch replies {
	case Grid, Continuous:
	case Stated:
		what, limit, digits = "digits", MaxDigits, size
	default:
		return nil, fault.Unknown("kind of check", string(replies), []string{string(Grid), string(Continuous), string(Stated)})
	}
	if size < 1 || size > limit {
		return nil, fault.Inputf("%s must be from 1 to the limit of %d, not %d", what, limit, size)
	}
	g, err := New(spec, Bits(digits))
	if err != nil {
		return nil, err
	}
	if replies != Stated && !g.Algorithm.Splits && size > MaxDenseSteps {
		return nil, fault.Inputf("too large: the payoff does not split into products f(x)*g(y), so the limit on n is %d", MaxDenseSteps)
	}
	return &Program{game: g, replies: replies, n: size - digits, digits: digits, stated: new(sync.Map)}, nil
}

// Game returns the game.
func (p *Program) Game() *Game { return p.game }

// Replies returns the way in which it is checked.
func (p *Program) Replies() Replies { return p.replies }

// Steps returns the steps of the grid, and 0 for stated strategies.
func (p *Program) Steps() int { return p.n }

// Digits returns the decimals for stated strategies, and otherwise 0.
func (p *Program) Digits() int { return p.digits }

// Name returns the name of one of the paper's programs, and otherwise "".
func (p *Program) Name() string { return p.name }

// Args returns the parameters of one of the paper's programs.
func (p *Program) Args() map[string]*big.Rat { return p.args }

// Index returns the number of the weight for point k of the grid, and the other way round.
func (p *Program) Index(k int) int {
	if p.falling && k <= p.n {
		return p.n - k
	}
	return k
}

// Continuous returns a program on a grid, to be checked against the whole range.
func (p *Program) Continuous() *Program {
	out := *p
	out.replies = Continuous
	return &out
}

// Paper returns one of the paper's four programs, which a certificate of version 1 gives by name.
func Paper(name string, args map[string]*big.Rat) (*Program, error) {
	text := func(s string) formula.Source { return formula.Source{Text: s} }
	spec, params := Spec{Range: []formula.Source{text("1/2"), text("1")}, Payoff: Payoff{Opt: text("y")}}, []string{"n"}
	switch name {
	case "ladder-lp":
		spec.Range, params = []formula.Source{text("1"), text("top")}, []string{"n", "top"}
		spec.Reward, spec.Opt = text("x if x >= y else y + 1"), text("y + 1")
		spec.Also = []Choice{
			{Name: "last", Payoff: Payoff{Reward: text("x"), Opt: text("top")}},
			{Name: "none", Player: "algorithm", Payoff: Payoff{Reward: text("y + 1")}, Against: []Named{{"last", text("1")}}},
		}
	case "free-reward-lp":
		spec.Range[0], spec.Reward, params = text("c"), text("x if x <= y else max(1 - c, x - (1 - c))"), []string{"c", "n"}
	case "tva-lp":
		spec.Reward = text("x if x <= y else 1 - x")
	case "tvd-lp":
		spec.Reward = text("x if x <= y else max(x/2, 1 - x)")
	default:
		return nil, fmt.Errorf("there is no written program %.40q", name)
	}
	for _, param := range params {
		if args[param] == nil {
			return nil, fmt.Errorf("parameter %s is missing", param)
		}
		if param != "n" {
			spec.Constants = append(spec.Constants, Named{param, text(args[param].RatString())})
		}
	}
	if n, c := args["n"], args["c"]; !slices.Equal(slices.Sorted(maps.Keys(args)), params) || !n.IsInt() || n.Num().BitLen() > 30 || c != nil && c.Cmp(big.NewRat(1, 2)) <= 0 {
		return nil, errors.New("a parameter is unknown or out of its range")
	}
	p, err := NewProgram(spec, Grid, int(args["n"].Num().Int64()))
	if err != nil {
		return nil, fmt.Errorf("a parameter is out of its range: %w", err)
	}
	p.name, p.args, p.falling = name, args, name == "ladder-lp"
	return p, nil
}
