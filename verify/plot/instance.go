package plot

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/internal/walk"
)

const timeAxis = "boxes seen"

// orderRows draws why an instance is hard for all algorithms.
func orderRows(ctx context.Context, c *verify.Certificate) ([]row, error) {
	r, err := walk.Draw(c)
	if err != nil {
		return nil, err
	}
	if d := r.Dilemma(); d != nil && len(d.Orders[0].Boxes) <= mostInRow {
		return dilemmaRows(c.Game.Instance, d), nil
	}
	player, stopping := "the algorithm", "When the algorithm stops"
	if c.Proposal.Strategy.Len() == 0 {
		player, stopping = "the best reply", "When the best reply stops, if it waits at ties"
	}
	return sampleRows(ctx, c.Game, r, player, "what the best reply expects from waiting", stopping)
}

// targetRows draws why an instance is hard for STA, TVA or TVD, and the targets if the certificate has any.
func targetRows(ctx context.Context, c *verify.Certificate) ([]row, error) {
	r, err := walk.Draw(c)
	if err != nil {
		return nil, err
	}
	rows, err := sampleRows(ctx, c.Game, r, "the algorithm", "the threshold of its median target", "When the algorithm stops")
	if err != nil {
		return nil, err
	}
	below := &rows[1].panels
	if len(c.Proposal.Targets) == 0 {
		*below = (*below)[:1]
		return rows, nil
	}
	targets, err := targetPanel(c)
	*below = append(*below, targets)
	return rows, err
}

// sampleRows draws three typical orders of the adversary, with both players on each. Below them are
// all its orders, and when the algorithm stops. The words name that algorithm, its threshold and that panel.
func sampleRows(ctx context.Context, g lp.Game, r *walk.Sample, player, threshold, heading string) ([]row, error) {
	colours, stopping := []color.NRGBA{blue, green, purple}, newPanel(heading, timeAxis, "chance of having stopped")
	crowd, follow := adversaryPanel(r)
	var orders []*panel
	lightest := 1.0
	for i, o := range r.Typical(len(colours)) {
		course, err := r.Algorithm(ctx, o)
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("order %c", 'A'+i)
		p := orderPanel(fmt.Sprintf("Order %c, chance %s", 'A'+i, chanceText(o.Chance)), o, colours[i])
		p.players(o, course, player, threshold)
		p.prizes(o)
		p.X.Tick.Marker = boxTicks(len(o.Boxes), func(t int) string { return o.Boxes[t].Name })
		orders, lightest = append(orders, p), min(lightest, o.Chance)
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
	if lightest < 0.01 && len(r.Orders) > len(orders) {
		orders[len(orders)-1].explain("the adversary spreads its chance over many orders; these are heavy ones, from across them")
	}
	crowd.ladderLimit(g)
	below := []*panel{crowd, stopping}
	for _, p := range slices.Concat(orders, below) {
		p.X.Min, p.X.Max = 0, float64(g.Instance.Size())
	}
	crowd.X.Tick.Marker, stopping.X.Tick.Marker = wholeTicks{}, wholeTicks{}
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

// ladderLimit adds the chance that the prize has come, by the paper's lambda, if the game is the paper's own ladder.
func (p *panel) ladderLimit(g lp.Game) {
	n := g.Instance.Size() - 2
	limit := paper.Limit("ladder", nil, g.Class)
	if limit == nil || g.Label != fmt.Sprintf("ladder n=%d top=%s", n, number.Text(number.Phi())) {
		return
	}
	upTo := table.SketchOf(limit, limit.Adversary).UpTo
	phi := number.Float(number.Phi())
	p.reference("the paper's λ", 0, float64(n), func(t float64) float64 {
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
	var stated *paper.RandomTarget
	switch c.Game.Class {
	case instances.Any, instances.STA: // the paper states no target for them
		return p, nil
	case instances.TVA:
		stated, err = paper.NewRandomTarget(false)
	case instances.TVD:
		stated, err = paper.NewRandomTarget(true)
	default:
		err = kernel.ErrKind
	}
	if err == nil {
		p.reference("the paper's ρ", 0.5, 1, stated.Distribution())
	}
	return p, err
}
