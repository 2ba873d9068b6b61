package stair

import (
	"errors"
	"fmt"
	"math/big"
)

// MaxSteps limits the grid of a program. Solving takes 16 bytes a step.
const MaxSteps = 100_000_000

// Program is one of the paper's linear programs on a grid.
type Program struct {
	name  string
	args  map[string]*big.Rat
	shape Shape
}

// Name returns the program's name.
func (p *Program) Name() string { return p.name }

// Args returns the values of its parameters.
func (p *Program) Args() map[string]*big.Rat { return p.args }

// Shape returns its entries.
func (p *Program) Shape() *Shape { return &p.shape }

// New returns the named program, with a value for each of its parameters.
func New(name string, args map[string]*big.Rat) (*Program, error) {
	params, known := map[string][]string{"ladder-lp": {"n", "top"}, "free-reward-lp": {"n", "c"}, "tva-lp": {"n"}, "tvd-lp": {"n"}}[name]
	if !known {
		return nil, fmt.Errorf("there is no written program %.40q", name)
	}
	for _, p := range params {
		if args[p] == nil {
			return nil, fmt.Errorf("parameter %s is missing", p)
		}
	}
	zero, half, one := new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	n, top, c := args["n"], args["top"], args["c"]
	if len(args) > len(params) || !n.IsInt() || n.Sign() <= 0 || n.Cmp(big.NewRat(MaxSteps, 1)) > 0 ||
		top != nil && top.Cmp(one) <= 0 || c != nil && (c.Cmp(half) <= 0 || c.Cmp(one) >= 0) {
		return nil, errors.New("a parameter is unknown or out of its range")
	}
	y, rest := Line{zero, one}, Line{one, big.NewRat(-1, 1)}
	s, end := Shape{Start: half, Under: []Line{y}, Over: []Line{rest}, Opt: []Line{y}}, one
	switch name {
	case "ladder-lp":
		s = Shape{Start: top, Under: []Line{y}, Late: []Line{{one, one}}, Opt: []Line{{one, one}}, Last: &Last{one, top}}
	case "free-reward-lp":
		s.Start, s.Over = c, []Line{{new(big.Rat).Sub(one, c), zero}, {new(big.Rat).Sub(c, one), one}}
	case "tvd-lp":
		s.Over = append(s.Over, Line{zero, half})
	}
	s.N, s.Step = int(n.Num().Int64()), new(big.Rat).Sub(end, s.Start)
	s.Step.Quo(s.Step, n)
	return &Program{name, args, s}, nil
}
