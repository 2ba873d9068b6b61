package plot

import (
	"cmp"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/internal/walk"
)

// gameFigure draws both players' chances on the grid of a game, under the strategies that it or the paper states.
func gameFigure(c *verify.Certificate, b verify.Bounds) *Figure {
	p := (*game.Program)(c.Game.Program)
	f := &Figure{title: gameTitle(p, b), subtitle: readable(c.Game.Label)}
	if limit := paper.Limit(p.Name(), p.Args(), ""); limit != nil {
		f.rows = strategies(c, limit, "the paper's")
	} else {
		f.rows = strategies(c, p.Game(), "the stated")
	}
	return f
}

func gameTitle(p *game.Program, b verify.Bounds) string {
	subject := "The continuous game's value is "
	if p.Replies() == game.Grid {
		subject = "On this grid, the value is "
	}
	switch {
	case b.Upper == nil:
		return subject + "at least " + number.Down(b.Lower, 6)
	case b.Lower == nil:
		return subject + "at most " + number.Up(b.Upper, 6)
	}
	return subject + "in " + number.Enclosure(b.Lower, b.Upper, 6)
}

// strategies draws the mixes of a certificate, which may have none, and the stated strategies of a game on the same range.
func strategies(c *verify.Certificate, stated *game.Game, whose string) []row {
	p := (*game.Program)(c.Game.Program)
	g, n := p.Game(), p.Steps()
	lo, hi := g.Lo.Float(), g.Hi.Float()
	rows := []row{{height: 1.9 * vg.Inch}, {height: 1.8 * vg.Inch}}
	for k, side := range []*game.Side{g.Algorithm, g.Adversary} {
		weights, _ := game.XY(side, c.Proposal.Strategy, c.Proposal.Weights)
		variable, _ := game.XY(side, "x", "y")
		m := mix{"The " + side.Player, variable, func(i int) float64 { return lo + (hi-lo)*float64(p.Index(i))/float64(n) }, walk.Shares(weights), nil}
		for _, extra := range side.Extras {
			m.others = append(m.others, report.Plain(extra.Name))
		}
		if len(m.chances) == 0 {
			m.player, m.chances = m.player+" (no mix on a grid)", make([]float64, n+1+len(m.others))
		}
		above, below := m.panels()
		if sketch := table.SketchOf(stated, []*game.Side{stated.Algorithm, stated.Adversary}[k]); sketch != nil {
			above.reference(whose+" density, scaled to a chance", lo, hi, sketch.Density)
			below.reference(whose+" strategy", lo, hi, sketch.UpTo)
			sum := sketch.UpTo(hi)
			further := plotter.XYs{{X: hi, Y: sum}}
			for i := range m.others {
				further = append(further, plotter.XY{X: m.place(i), Y: sum}, plotter.XY{X: m.place(i), Y: sum + sketch.Extra(i)})
				sum += sketch.Extra(i)
			}
			below.line("", dashed, further)
		}
		rows[0].panels, rows[1].panels = append(rows[0].panels, above), append(rows[1].panels, below)
	}
	return rows
}

// Stated draws the stated strategies of a game over the grid's, and the slack of each: how
// much better than its guarantee it does against each reply.
func Stated(r *inspect.Review) *Figure {
	c := r.Stated.Certificate
	p := (*game.Program)(c.Game.Program)
	f := &Figure{title: gameTitle(p, r.Stated.Bounds), subtitle: readable(c.Game.Label)}
	if r.Grid != nil {
		c = r.Grid.Certificate
	}
	slacks := row{height: 1.8 * vg.Inch}
	for _, side := range r.Sides {
		reply := map[string]string{"algorithm": "y", "adversary": "x"}[side.Player]
		panel, worst := newPanel("The slack of the "+side.Player+"'s strategy", "the reply "+reply, "slack"), side.Ratio
		slack := func(i int) plotter.XY {
			distance := math.Abs(side.Curve[i].Ratio - worst)
			if distance < 1e-13*max(1, math.Abs(worst)) { // rounding
				distance = 0
			}
			return plotter.XY{X: side.Curve[i].At, Y: min(distance, 10*max(1, math.Abs(worst)))}
		}
		panel.line("the distance from its worst ratio; if optimal, 0 wherever the opponent plays", solid(green, 1.6), outline(len(side.Curve), slack))
		if side.Choice == "" && panel.Y.Max > 0 {
			panel.marks("a worst reply", draw.GlyphStyle{Color: vermilion, Radius: 3, Shape: draw.CircleGlyph{}}, plotter.XYs{{X: side.At}})
		}
		panel.X.Min, panel.X.Max, panel.Y.Min = p.Game().Lo.Float(), p.Game().Hi.Float(), 0
		panel.Y.Max = cmp.Or(max(panel.Y.Max, 0), 0.01)
		slacks.panels = append(slacks.panels, panel)
	}
	f.rows = append(strategies(c, p.Game(), "the stated"), slacks)
	return f
}
