package inspect

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/internal/walk"
)

// Mix is a player's strategy on the grid of a game of formulas.
type Mix struct {
	// Parts sums it up: its atoms, the stretches over which it is spread, and its further choices.
	Parts []Choice `json:"parts"`
	// If it is asked for whole: the points of the grid, the chance of each, and that of each further choice.
	Points  []float64          `json:"points,omitempty"`
	Chances []float64          `json:"chances,omitempty"`
	Choices map[string]float64 `json:"choices,omitempty"`
}

// mostPoints limits the steps of a mix that is given whole.
const mostPoints = 1_000_000

func (s *Strategies) mixes(c *verify.Certificate, b verify.Bounds, o Options) {
	p := (*game.Program)(c.Game.Program)
	if o.Whole && p.Steps() > mostPoints {
		o.Whole, s.Remarks = false, append(s.Remarks, fmt.Sprintf("past %d steps the strategies are only summed up; --cert holds them whole", mostPoints))
	}
	var other sync.WaitGroup
	other.Go(func() { s.Algorithm = o.mix(p, p.Game().Algorithm, c.Proposal.Strategy) })
	s.Adversary = o.mix(p, p.Game().Adversary, c.Proposal.Weights)
	other.Wait()
	if p.Replies() != game.Continuous || b.Lower == nil || b.Upper == nil {
		return
	}
	const steps, visible = 200, 0.01
	upper, lower := number.Float(b.Upper), number.Float(b.Lower)
	switch width := (upper - lower) / max(math.Abs(upper), math.Abs(lower)); {
	case width > visible && !p.Game().Algorithm.Splits:
		s.Remarks = append(s.Remarks, "the bounds are far apart; a larger -n narrows them, but the payoff does not split into products f(x)*g(y) on each side of x = y, "+
			"so the time grows with n^2. If it jumps along a line, give each player a range of its own, so that the line joins two opposite corners")
	case width > max(visible, steps/float64(p.Steps())):
		s.Remarks = append(s.Remarks, "the bounds are far apart for so fine a grid; if a finer one does not close them, state the strategies and use verify")
	}
}

func (o Options) mix(p *game.Program, side *game.Side, weights lp.Vector) *Mix {
	if weights.Len() == 0 {
		return nil
	}
	axis, n := gamefile.AxisOf(p.Game(), side), p.Steps()
	point := func(k int) float64 { return axis.Lo + (axis.Hi-axis.Lo)*float64(k)/float64(n) }
	masses := weights.Float // not copied, since there may be 1e8
	if len(weights.Exact) > 0 {
		masses = walk.Shares(weights)
	}
	total := 0.0
	for _, mass := range masses {
		total += mass
	}
	chance := func(k int) float64 { return masses[p.Index(k)] / total }
	m := &Mix{Parts: parts(n+1, chance, func(from, to int) string {
		if from == to {
			return fmt.Sprintf("%s = %.6g", axis.Name, point(from))
		}
		return fmt.Sprintf("%s from %.6g to %.6g", axis.Name, min(point(from), point(to)), max(point(from), point(to)))
	})}
	for k := 0; o.Whole && k <= n; k++ {
		m.Points, m.Chances = append(m.Points, point(k)), append(m.Chances, chance(k))
	}
	if o.Whole {
		m.Choices = map[string]float64{}
	}
	for i, extra := range side.Extras {
		if chance(n+1+i) > unplayed {
			m.Parts = append(m.Parts, Choice{Chance: chance(n + 1 + i), Text: "the choice " + extra.Name})
		}
		if o.Whole {
			m.Choices[extra.Name] = chance(n + 1 + i)
		}
	}
	return m
}

// unplayed is the chance that a solver in floating point may leave on choices that it does not play.
const unplayed = 1e-6

// parts cuts a row of chances into atoms and stretches with no gap. If they are too many to read, it joins neighbours.
func parts(points int, chance func(k int) float64, words func(from, to int) string) (choices []Choice) {
	const most = 8
	type part struct {
		from, to int
		chance   float64
	}
	var all []part
	open := false
	for k := range points {
		switch mass := chance(k); {
		case mass*float64(points) < unplayed:
			open = false
		case walk.IsAtom(points, chance, k):
			all, open = append(all, part{k, k, mass}), false
		case open:
			all[len(all)-1].to, all[len(all)-1].chance = k, all[len(all)-1].chance+mass
		default:
			all, open = append(all, part{k, k, mass}), true
		}
	}
	all = slices.DeleteFunc(all, func(p part) bool { return p.chance < unplayed })
	for group := range slices.Chunk(all, max(1, (len(all)+most-1)/most)) {
		joined := Choice{Text: words(group[0].from, group[len(group)-1].to)}
		for _, p := range group {
			joined.Chance += p.chance
		}
		choices = append(choices, joined)
	}
	return choices
}
