package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"math/big"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/play"
	"github.com/hardness/hardness/verify/prove"
)

// Played draws how a named algorithm fared on a game's orders: along the worst one, what it and the
// online optimum ask of each box and what they earn, and then the ratio of every order that was played.
func Played(ctx context.Context, g lp.Game, a play.Algorithm, name string, r *play.Result) (*Figure, error) {
	worst := r.Lowest(1)[0]
	if worst.Order == nil {
		return nil, errors.New("under random arrival there is no order to draw")
	}
	traced, err := play.Run(ctx, a, g.Instance, play.Options{Benchmark: g.Benchmark, Order: worst.Order, Trace: true})
	if err != nil {
		return nil, err
	}
	worst = traced.Outcomes[0]
	order, err := g.Instance.Boxes(worst.Order)
	if err != nil {
		return nil, err
	}
	benchmark, which := benchmarks[cmp.Or(g.Benchmark, instances.Online)], "this order" // Run has refused any other
	if len(r.Outcomes) > 1 {
		which = "the worst order"
	}
	paper, ok := a.(play.Paper)
	asked, earned := askedPanel("Values and thresholds on "+which, order, worst, !ok || !paper.Random()), newPanel("What is earned on it", timeAxis, "expected reward so far")
	earned.line("the algorithm", solid(orange, 2), earnings(worst.Steps))
	earned.line("OPT", dotted, earnings(worst.Optimal))
	if worst.Benchmark.Cmp(worst.Optimum) != 0 {
		earned.reference(benchmark, 0, float64(len(order)), func(float64) float64 { return number.Float(worst.Benchmark) })
	}
	names := boxTicks(len(order), func(t int) string { return order[t].Name() })
	for _, p := range []*panel{asked, earned} {
		p.X.Min, p.X.Max, p.X.Tick.Marker, p.Y.Min = 0, float64(len(order))+0.5, names, 0
	}
	f := &Figure{
		title:    fmt.Sprintf("On %s the algorithm gets %.6f of %s", which, number.Float(number.Ceil(worst.Ratio.Upper, 6)), benchmark),
		subtitle: readable(g.Label + "; " + name), rows: []row{{2.6 * vg.Inch, []*panel{asked, earned}}},
	}
	if all := r.Lowest(len(r.Outcomes)); len(all) > 1 {
		ratios := newPanel("Every order", "orders, from the worst to the best", "ratio")
		ratios.series("", green, draw.CircleGlyph{}, outline(len(all), func(j int) plotter.XY { return plotter.XY{X: float64(j + 1), Y: number.Float(all[j].Ratio.Upper)} }))
		ratios.X.Tick.Marker = wholeTicks{}
		f.rows = append(f.rows, row{1.8 * vg.Inch, []*panel{ratios}})
	}
	return f, nil
}

func earnings(steps []play.Step) plotter.XYs {
	sums := make([]float64, len(steps)+1)
	for t, s := range steps {
		sums[t+1] = sums[t] + number.Float(s.Gain)
	}
	return outline(len(sums), func(t int) plotter.XY { return plotter.XY{X: float64(t), Y: sums[t]} })
}

// askedPanel draws the values of an order and the optimum's thresholds, and perhaps the algorithm's.
// A value far above the optimum is a prize, and a threshold that high is drawn at the top.
func askedPanel(title string, order []instances.Box, o play.Outcome, both bool) *panel {
	p, top := newPanel(title, timeAxis, "value"), number.Float(o.Optimum)
	include := func(x *big.Rat) {
		if x != nil && number.Float(x) < 10*number.Float(o.Optimum) {
			top = max(top, number.Float(x))
		}
	}
	for t, b := range order {
		for _, outcome := range b.Outcomes() {
			include(outcome.Value)
		}
		for _, threshold := range o.Steps[t].Thresholds {
			include(threshold)
		}
	}
	top *= 1.25
	var values, prizes, lowest, highest, optimal plotter.XYs
	for t, b := range order {
		at := func(x *big.Rat) plotter.XY {
			if x == nil {
				return plotter.XY{X: float64(t + 1), Y: top}
			}
			return plotter.XY{X: float64(t + 1), Y: min(max(number.Float(x), 0), top)}
		}
		prize := new(big.Rat).Set(b.FreeMean())
		for _, outcome := range b.Outcomes() {
			if point := at(outcome.Value); point.Y == top {
				prize.Add(prize, new(big.Rat).Mul(outcome.Value, outcome.Prob))
			} else if point.Y > 0 {
				values = append(values, point)
			}
		}
		if prize.Sign() > 0 {
			prizes = append(prizes, at(prize))
		}
		if used := o.Steps[t].Thresholds; both && len(used) > 0 && o.Steps[t].Reach.Sign() > 0 {
			lowest, highest = append(lowest, at(used[0])), append(highest, at(used[len(used)-1]))
		}
		optimal = append(optimal, at(o.Optimal[t].Thresholds[0]))
	}
	thinned := func(points plotter.XYs) plotter.XYs {
		return outline(len(points), func(i int) plotter.XY { return points[i] })
	}
	p.marks("a value of the box", draw.GlyphStyle{Color: blue, Radius: markSize(len(values)), Shape: draw.BoxGlyph{}}, thinned(values))
	p.marks("a prize, at its mean", draw.GlyphStyle{Color: vermilion, Radius: markSize(len(prizes)) + 1, Shape: draw.PyramidGlyph{}}, thinned(prizes))
	if !slices.Equal(lowest, highest) {
		p.line("the highest of its thresholds", solid(faint(orange, 0.45), 2), thinned(highest))
	}
	p.line("the algorithm", solid(orange, 2), thinned(lowest))
	if len(order) <= maxMarked/2 {
		p.marks("", draw.GlyphStyle{Color: orange, Radius: 2, Shape: draw.CircleGlyph{}}, lowest)
	}
	p.line("OPT", dotted, thinned(optimal))
	return p
}

// Grid draws some quantity against the inner parameter of prove.Grid, with a line for each value of the outer one,
// if there is one. Of many lines it draws an even choice. Where a lower bound lies apart from the upper, it is dashed.
func Grid(title, quantity, outer, inner string, rows []prove.Row) *Figure {
	var lines [][]prove.Row
	for i, r := range rows {
		if i == 0 || r.Outer != nil && r.Outer.Cmp(rows[i-1].Outer) != 0 {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], r)
	}
	colours := []color.NRGBA{blue, vermilion, green, purple, orange, black}
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.CrossGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.PyramidGlyph{}, draw.PlusGlyph{}}
	p, count := newPanel("", inner, quantity), min(len(lines), len(colours))
	for k := range count {
		line := lines[k*(len(lines)-1)/max(count-1, 1)]
		slices.SortFunc(line, func(a, b prove.Row) int { return a.Value.Cmp(b.Value) })
		var upper, lower plotter.XYs
		apart := false
		for _, r := range line {
			if r.Bounds.Upper != nil {
				upper = append(upper, plotter.XY{X: number.Float(r.Value), Y: number.Float(r.Bounds.Upper)})
			}
			if r.Bounds.Lower != nil {
				lower = append(lower, plotter.XY{X: number.Float(r.Value), Y: number.Float(r.Bounds.Lower)})
				y := lower[len(lower)-1].Y
				apart = apart || r.Bounds.Upper == nil || number.Float(r.Bounds.Upper)-y > rounding*max(y, -y)
			}
		}
		name := ""
		if outer != "" {
			name = outer + "=" + strconv.FormatFloat(number.Float(line[0].Outer), 'g', 6, 64)
		}
		if p.series(name, colours[k], shapes[k], upper); apart {
			style := dashed
			style.Color = colours[k]
			p.line("lower bound", style, lower)
		}
	}
	if p.X.Min > 0 && p.X.Min < p.X.Max && (inner == "n" || p.X.Max >= 100*p.X.Min) {
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, decades{}
	}
	return &Figure{title: readable(title), rows: []row{{2.8 * vg.Inch, []*panel{p}}}}
}
