// Package game checks strategies in a game that is given by formulas: the
// algorithm picks x and the adversary picks y, both in one range.
//
// Its value is the largest r such that some mix of the algorithm has
// E[reward] >= r opt against every y, or the least with E[cost] <= r opt.
// docs/games.md describes the parts of a game.
package game

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hardness/hardness/internal/kernel/formula"
)

// Spec is a game as text. An empty formula is one that is not given.
type Spec struct {
	Constants []Named          `json:"constants,omitempty"`
	Range     []formula.Source `json:"range"`
	Payoff
	Also      []Choice `json:"also,omitempty"`
	Algorithm []Part   `json:"algorithm,omitempty"`
	Adversary []Part   `json:"adversary,omitempty"`

	// Axes, if not nil, says what a file called x and y. It is for display, and no part of a certificate.
	Axes *[2]Axis `json:"-"`
}

// Axis is a variable as a user wrote it. Lo and Hi are its values at the two ends of the range.
type Axis struct {
	Name   string
	Lo, Hi float64
}

// Named is a formula with a name.
type Named struct {
	Name  string         `json:"name"`
	Value formula.Source `json:"value"`
}

// Payoff is a reward or a cost, and the optimum that it is measured against.
type Payoff struct {
	Reward formula.Source `json:"reward,omitzero"`
	Cost   formula.Source `json:"cost,omitzero"`
	Opt    formula.Source `json:"opt,omitzero"`
}

// Choice is a choice of one player off the range.
type Choice struct {
	Name   string `json:"name"`
	Player string `json:"player,omitempty"` // "algorithm", or by default "adversary"
	Payoff
	Against []Named `json:"against,omitempty"` // the algorithm's payoff against each Choice of the adversary
	Place   string  `json:"-"`
}

// Part is a part of a stated strategy: a density, or a mass at a point or at a Choice.
type Part struct {
	From    formula.Source `json:"from,omitzero"`
	To      formula.Source `json:"to,omitzero"`
	Density formula.Source `json:"density,omitzero"`
	At      formula.Source `json:"at,omitzero"`
	Mass    formula.Source `json:"mass,omitzero"`
}

// String gives every formula that the game's value depends on.
func (s Spec) String() string {
	words := []string{fmt.Sprintf("x and y from %s to %s", s.Range[0].Text, s.Range[1].Text), s.words()}
	for _, c := range s.Also {
		text := fmt.Sprintf("the %s may also choose %.40q, with %s", cmp.Or(c.Player, "adversary"), c.Name, c.words())
		for _, against := range c.Against {
			text += fmt.Sprintf(", or %s against %.40q", against.Value.Text, against.Name)
		}
		words = append(words, text)
	}
	for _, c := range s.Constants {
		words = append(words, c.Name+" = "+c.Value.Text)
	}
	return strings.Join(words, "; ")
}

func (p Payoff) words() string {
	text := "reward " + p.Reward.Text
	if p.Cost.Text != "" {
		text = "cost " + p.Cost.Text
	}
	if p.Opt.Text != "" {
		text += ", opt " + p.Opt.Text
	}
	return text
}
