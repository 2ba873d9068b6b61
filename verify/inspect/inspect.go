// Package inspect describes the strategies in a certificate that the checker has accepted,
// and tells how good a game's stated strategies are. Bounds come from the checker; every
// other number here is for reading, and proves nothing.
package inspect

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/internal/walk"
)

// Strategies is a solution as people read it. Which fields are set goes by the kind of game.
type Strategies struct {
	// With boxes: the adversary's heaviest orders, or the one order that decides the value.
	Orders []Choice `json:"orders,omitempty"`
	// For STA, TVA and TVD: the likeliest first targets.
	Targets []Choice `json:"targets,omitempty"`
	// For all algorithms: the decisions of the policy, if they are few.
	Policy []Decision `json:"policy,omitempty"`
	// In a game of formulas: each player's mix on the grid.
	Algorithm *Mix `json:"algorithm,omitempty"`
	Adversary *Mix `json:"adversary,omitempty"`
	// In a linear program: the variables that are not 0, and the tight rows with their multipliers.
	// With no feasible point, the rows are those in conflict. With no limit, Direction is the way to gain for ever.
	Variables []Entry `json:"variables,omitempty"`
	Rows      []Entry `json:"rows,omitempty"`
	Direction []Entry `json:"direction,omitempty"`

	// Remarks says what was left out, or looks wrong.
	Remarks []string `json:"-"`
}

// Choice is an order, a target or a part of a mix, and its probability.
type Choice struct {
	Chance float64  `json:"chance"`
	Text   string   `json:"text"`
	Boxes  []string `json:"boxes,omitempty"` // of an order, if it is asked for whole
}

// Options says how much to describe.
type Options struct {
	Most  int  // orders, and targets; 0 means 5
	Whole bool // also give every box of an order, and every point of a mix
}

// Solution describes the strategies of a certificate, for which the checker gave the bounds.
func Solution(ctx context.Context, c *verify.Certificate, b verify.Bounds, o Options) (s Strategies, err error) {
	const mostDecisions = 40
	switch c.Game.Kind() {
	case lp.FormulaGame:
		s.mixes(c, b, o)
	case lp.OrderGame:
		s.orders(c, o)
		s.Policy, err = policy(ctx, c, mostDecisions)
	case lp.TargetGame:
		s.orders(c, o)
		shares := walk.Shares(c.Proposal.Strategy)
		for _, i := range walk.Largest(shares, cmp.Or(o.Most, usual)) {
			s.Targets = append(s.Targets, Choice{Chance: shares[i], Text: number.Brief(c.Proposal.Targets[i])})
		}
	case lp.DirectGame:
		err = s.decisive(ctx, c.Game, o)
	case lp.LinearProgram:
		s.entries(c.Game.Linear, c.Proposal.Linear)
	default:
		err = kernel.ErrKind
	}
	return s, err
}

// usual is how many orders or targets are given, unless more are asked for.
const usual = 5

func (s *Strategies) orders(c *verify.Certificate, o Options) {
	const mostOrders, mostNames = 100_000, 10_000_000
	in, left := c.Game.Instance, 1.0
	for _, path := range walk.Heaviest(c, min(cmp.Or(o.Most, usual), mostOrders, max(usual, mostNames/in.Size()))) {
		s.Orders, left = append(s.Orders, o.order(in, path.Lanes, path.Chance)), left-path.Chance
	}
	if len(s.Orders) < o.Most && left > slight {
		s.Remarks = append(s.Remarks, fmt.Sprintf("the adversary has too many orders to list: those after the first %d have a chance of %.3g together; --cert holds them all", len(s.Orders), left))
	}
}

// decisive gives the order that whoever picks it would pick.
func (s *Strategies) decisive(ctx context.Context, g lp.Game, o Options) error {
	if g.Arrival == instances.Random || g.Instance.Count() == 1 {
		return nil
	}
	routes, err := walk.Routes(ctx, g)
	for _, route := range routes {
		s.Orders = append(s.Orders, o.order(g.Instance, route.Lanes, 1))
	}
	return err
}

func (o Options) order(in *instances.Instance, order []int, chance float64) Choice {
	choice := Choice{Chance: chance, Text: Order(in, order)}
	if o.Whole {
		choice.Boxes = Names(in, order)
	}
	return choice
}
