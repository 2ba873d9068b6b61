package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/internal/walk"
)

const timeAxis = "boxes seen"

// instance draws why an instance is hard. Above are three typical orders of the
// adversary, with both players on each. Below are all its orders, and the algorithm.
func instance(ctx context.Context, c *verify.Certificate, limit *game.Game) ([]row, error) {
	r, colours := walk.Draw(c), []color.NRGBA{blue, green, purple}
	if len(r.Orders) == 0 {
		return nil, errors.New("the adversary's weights are too large or too small to draw")
	}
	player, threshold := "the algorithm", "what the best reply expects from waiting"
	stopping := newPanel("When the algorithm stops", timeAxis, "chance of having stopped")
	if c.Game.Targeted() {
		threshold = "the threshold of its median target"
	} else if c.Proposal.Strategy.Len() == 0 {
		player, stopping.Title.Text = "the best reply", "When the best reply stops, if it waits at ties"
	}
	crowd, follow := adversaryPanel(r)
	var orders []*panel
	for i, o := range r.Typical(len(colours)) {
		course, err := r.Algorithm(ctx, o)
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("order %c", 'A'+i)
		p := orderPanel(fmt.Sprintf("Order %c, chance %s", 'A'+i, chanceText(r.Chance(o))), o, colours[i])
		p.players(o, course, player, threshold)
		p.prizes(o)
		orders = append(orders, p)
		// Orders share their starts, so each line is thinner than the one that it may cover.
		style := solid(colours[i], 2.6-0.8*vg.Length(i))
		crowd.line(name, style, follow(o))
		stopping.line("", style, overTime(course.Stops))
	}
	top := 0.0
	for _, p := range orders {
		top = max(top, p.Y.Max)
	}
	for _, p := range orders {
		p.Y.Min, p.Y.Max = 0, top
	}
	orders[0].Y.Label.Text, stopping.chances = "value", true
	if limit != nil {
		crowd.ladderLimit(limit, c.Game.Instance.Size()-2)
	}
	below := []*panel{crowd, stopping}
	for _, p := range slices.Concat(orders, below) {
		p.X.Min, p.X.Max, p.X.Tick.Marker = 0, float64(c.Game.Instance.Size()), wholeTicks{}
	}
	switch {
	case c.Game.Targeted() && len(c.Proposal.Targets) == 0:
		below = below[:1]
	case c.Game.Targeted():
		targets, err := targetPanel(c)
		if err != nil {
			return nil, err
		}
		below = append(below, targets)
	}
	return []row{{2.5 * vg.Inch, orders}, {2.2 * vg.Inch, below}}, nil
}

func chanceText(chance float64) string {
	if chance == 0 {
		return "below 1e-300"
	}
	return fmt.Sprintf("%.2g", chance)
}

// overTime returns the running sum of a number for each box.
func overTime(series []float64) plotter.XYs {
	return running(len(series), func(t int) plotter.XY { return plotter.XY{X: float64(t + 1), Y: series[t]} })
}

// adversaryPanel draws the whole sample: each order's prizes over time or, if there are none, its
// values. It returns the function that gives an order's line.
func adversaryPanel(r *walk.Sample) (*panel, func(*walk.Order) plotter.XYs) {
	total := 0.0
	for _, b := range r.Orders[0].Boxes {
		total += b.Prize
	}
	p, follow := newPanel("The adversary's orders", timeAxis, "value"), valuePath
	if p.Y.Min = 0; total > 0 {
		p = newPanel("When the prizes come", timeAxis, "share of the prizes shown")
		p.chances, follow = true, func(o *walk.Order) plotter.XYs {
			return running(len(o.Boxes), func(t int) plotter.XY { return plotter.XY{X: float64(t + 1), Y: o.Boxes[t].Prize / total} })
		}
	}
	for _, o := range r.Orders {
		p.line("", solid(faint(grey, 0.1+8*o.Share), vg.Length(0.6+3*o.Share)), follow(o))
	}
	p.explain("all orders; darker is likelier", &plotter.Line{LineStyle: solid(faint(grey, 0.6), 0.8)})
	if total > 0 {
		mean := make([]float64, len(r.Orders[0].Boxes))
		for _, o := range r.Orders {
			for t, b := range o.Boxes {
				mean[t] += o.Share * b.Prize / total
			}
		}
		p.line("their mean", solid(grey, 1.8), overTime(mean))
	}
	return p, follow
}

// ladderLimit adds the chance that the prize has come, by the paper's lambda, to a ladder of n steps.
func (p *panel) ladderLimit(limit *game.Game, n int) {
	upTo := table.SketchOf(limit, limit.Adversary).UpTo
	phi := number.Float(number.Phi())
	p.reference("the paper's lambda", 0, float64(n), func(t float64) float64 {
		return upTo(phi) - upTo(phi-t*(phi-1)/float64(n))
	})
}

// targetPanel draws the distribution of the algorithm's target.
func targetPanel(c *verify.Certificate) (*panel, error) {
	prophet, err := online.Prophet(slices.Concat(c.Game.Instance.Lanes()...))
	if err != nil {
		return nil, err
	}
	var targets plotter.XYs
	for k, chance := range walk.Shares(c.Proposal.Strategy) {
		targets = append(targets, plotter.XY{X: number.Float(c.Proposal.Targets[k]) / number.Float(prophet), Y: chance})
	}
	slices.SortFunc(targets, func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
	p := newPanel("The algorithm's target", "target / E[max]", "chance of this or less")
	p.chances = true
	p.line("its targets", solid(orange, 1.4), running(len(targets), func(k int) plotter.XY { return targets[k] }))
	if c.Game.Class == instances.STA {
		return p, nil
	}
	stated, err := paper.NewRandomTarget(c.Game.Class == instances.TVD)
	if err == nil {
		p.reference("the paper's rho", 0.5, 1, stated.Distribution())
	}
	return p, err
}
