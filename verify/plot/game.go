package plot

import (
	"cmp"
	"math"
	"regexp"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/inspect"
)

// gameFigure draws both players' chances on the grid of a game, under the strategies that it or the paper states.
func gameFigure(c *verify.Certificate, b verify.Bounds) *Figure {
	p := (*game.Program)(c.Game.Program)
	f := &Figure{title: gameTitle(p, b), subtitle: gameLabel(c.Game.Label, p)}
	if limit := paper.Limit(p.Name(), p.Args(), ""); limit != nil {
		f.rows = strategies(c, limit, "the paper's")
	} else {
		f.rows = strategies(c, p.Game(), "the stated")
	}
	return f
}

// legend matches the part of a label that says what x and y stand for.
var legend = regexp.MustCompile(` \(with x for the algorithm's .* for the adversary's [^ )]+\)`)

// gameLabel leaves the legend out where the axes have the user's own variables.
func gameLabel(label string, p *game.Program) string {
	if p.Game().Spec.Axes != nil {
		label = legend.ReplaceAllString(label, "")
	}
	return readable(label)
}

func gameTitle(p *game.Program, b verify.Bounds) string {
	subject := "The continuous game's value is "
	if p.Replies() == game.Grid {
		subject = "On this grid, the value is "
	}
	return subject + within(b)
}

// Stated draws the stated strategies of a game over the grid's, and the slack of each: how
// much better than its guarantee it does against each reply.
func Stated(r *inspect.Review) *Figure {
	c := r.Stated.Certificate
	p := (*game.Program)(c.Game.Program)
	f := &Figure{title: gameTitle(p, r.Stated.Bounds), subtitle: gameLabel(c.Game.Label, p)}
	if r.Grid != nil {
		c = r.Grid.Certificate
	}
	slacks := row{height: 1.8 * vg.Inch}
	for _, side := range r.Sides {
		opponent := p.Game().Algorithm
		if side.Player == opponent.Player {
			opponent = p.Game().Adversary
		}
		reply := gamefile.AxisOf(p.Game(), opponent)
		panel, worst := newPanel("The slack of the "+side.Player+"'s strategy", "the reply "+reply.Name, "slack"), side.Ratio
		slack := func(i int) plotter.XY {
			return plotter.XY{X: side.Curve[i].At, Y: min(math.Abs(side.Curve[i].Ratio-worst), 10*max(1, math.Abs(worst)))}
		}
		panel.line("the distance from its worst ratio; if optimal, 0 wherever the opponent plays", solid(green, 1.6), outline(len(side.Curve), slack))
		if side.Choice == "" && panel.Y.Max > 0 {
			panel.marks("a worst reply", draw.GlyphStyle{Color: vermilion, Radius: 3, Shape: draw.CircleGlyph{}}, plotter.XYs{{X: side.At}})
		}
		panel.X.Min, panel.X.Max, panel.Y.Min = min(reply.Lo, reply.Hi), max(reply.Lo, reply.Hi), 0
		panel.Y.Max = cmp.Or(max(panel.Y.Max, 0), 0.01)
		slacks.panels = append(slacks.panels, panel)
	}
	f.rows = append(strategies(c, p.Game(), "the stated"), slacks)
	return f
}
