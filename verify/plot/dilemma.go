package plot

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/internal/walk"
)

// mostInRow is how many boxes can be drawn side by side.
const mostInRow = 5

// dilemmaRows draws the two orders of a dilemma, and the ratio on each against the algorithm's one decision.
func dilemmaRows(in *instances.Instance, d *walk.Dilemma) []row {
	const lettering = 11
	orders := &panel{Plot: plot.New()}
	orders.Title.Text = "Two orders begin alike"
	orders.HideAxes()
	orders.Add(backdrop{&plotter.Grid{}})
	ratios := newPanel("No guess suits both", "chance that the algorithm takes the first box", "its share of the best reward")
	advice := []string{
		fmt.Sprintf("take the first box, as waiting brings %s", brief(d.Waiting[0])),
		fmt.Sprintf("pass the first box, as waiting brings %s", brief(d.Waiting[1])),
	}
	for k, colour := range []color.NRGBA{blue, vermilion} {
		style, name, top := font(lettering), fmt.Sprintf("order %c", 'A'+k), 0.92-0.5*float64(k)
		style.Color = colour
		orders.label(plotter.XY{Y: top}, fmt.Sprintf("Order %c: %s", 'A'+k, advice[k]), style, vg.Point{})
		orders.Add(boxRow{d.Orders[k].Boxes, inspect.Names(in, d.Orders[k].Lanes), colour, top - 0.08})

		ratios.line("", solid(colour, 2.4), plotter.XYs{{X: 0, Y: d.Ratio(k, 0)}, {X: 1, Y: d.Ratio(k, 1)}})
		// Each line is named beside the end at which it reaches 1, on its outer side.
		at, offset := 0.15, vg.Point{X: 6, Y: 8}
		if k == 0 {
			at, offset.X, style.XAlign = 0.85, -6, text.XRight
		}
		ratios.label(plotter.XY{X: at, Y: d.Ratio(k, at)}, "on "+name, style, offset)
	}
	floor := 1 - 1.2*(1-min(d.Ratio(0, 0), d.Ratio(1, 1)))
	peak := plotter.XY{X: d.Best(), Y: d.Ratio(0, d.Best())}
	ratios.line("", draw.LineStyle{}, plotter.XYs{{X: 0, Y: d.Ratio(0, 0)}, peak, {X: 1, Y: d.Ratio(1, 1)}}).FillColor = faint(grey, 0.15)
	ratios.marks("", draw.GlyphStyle{Color: black, Radius: 4, Shape: draw.CircleGlyph{}}, plotter.XYs{peak})
	style := font(lettering)
	style.XAlign, style.YAlign = text.XCenter, text.YTop
	below := plotter.XY{X: min(max(peak.X, 0.3), 0.7), Y: (peak.Y + 1.2*floor) / 2.2}
	ratios.line("", solid(black, 0.6), plotter.XYs{peak, below})
	ratios.label(below, fmt.Sprintf("the most that it can\nbe sure of: about %.3f", peak.Y), style, vg.Point{Y: -2})
	ratios.X.Min, ratios.X.Max, ratios.Y.Min, ratios.Y.Max = 0, 1, max(floor, 0), 1
	orders.X.Min, orders.X.Max, orders.Y.Min, orders.Y.Max = 0, 1, 0, 1
	for _, p := range []*panel{orders, ratios} {
		p.Title.TextStyle.Font.Size = lettering + 2
		p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = lettering, lettering
	}
	return []row{{2.9 * vg.Inch, []*panel{orders, ratios}}}
}

// boxRow is an order as a row of boxes across a panel, each with its name and its value. The first is grey.
type boxRow struct {
	boxes  []*walk.Box
	names  []string
	colour color.NRGBA
	top    float64
}

func (r boxRow) Plot(c draw.Canvas, p *plot.Plot) {
	const height, arrow = 44, 20
	_, y := p.Transforms(&c)
	step := (c.Size().X + arrow) / vg.Length(len(r.boxes))
	for t, b := range r.boxes {
		corner, colour := vg.Point{X: c.Min.X + step*vg.Length(t), Y: y(r.top) - height}, r.colour
		frame := vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: step - arrow, Y: height})}
		write := func(words string, size, right, up vg.Length) {
			style := font(size)
			style.XAlign = text.XCenter
			c.FillText(style, corner.Add(vg.Point{X: right, Y: up}), clip(words, style, step-arrow-2))
		}
		if t == 0 {
			colour = grey
		} else {
			write("→", 12, -arrow/2, height/2)
		}
		c.SetColor(faint(colour, 0.15))
		c.Fill(frame.Path())
		c.SetLineStyle(solid(colour, 1.2))
		c.Stroke(frame.Path())
		value := brief(b.Mean)
		if !b.Sure || b.Prize > 0 {
			value = "mean " + brief(float64(b.Worth(0)))
		}
		write(r.names[t], 10, (step-arrow)/2, 0.72*height)
		write(value, 13*3/vg.Length(max(len(r.boxes), 3)), (step-arrow)/2, 0.33*height)
	}
}
