package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/internal/walk"
)

var benchmarks = map[instances.Benchmark]string{instances.Online: "the online optimum", instances.Prophet: "the prophet"}

var arrivals = map[instances.Arrival]struct{ arrival, heading string }{
	instances.Adversary: {"In the adversary's order", "The worst order"},
	instances.Random:    {"In random order", "Sample order"},
	instances.Chosen:    {"In an order of its choice", "The best order"},
}

// courseFigure draws a problem that one backward pass settles: along the order that
// decides it, or some random ones, what the best algorithm asks of each box, and when it stops.
func courseFigure(ctx context.Context, g lp.Game, upper string) (*Figure, error) {
	benchmark, knownBenchmark := benchmarks[cmp.Or(g.Benchmark, instances.Online)]
	words, knownArrival := arrivals[cmp.Or(g.Arrival, instances.Adversary)]
	if !knownBenchmark || !knownArrival {
		return nil, kernel.ErrKind
	}
	arrival, heading := words.arrival, words.heading
	f := &Figure{title: fmt.Sprintf("%s, no algorithm gets more than %s of %s", arrival, upper, benchmark), subtitle: readable(g.Label)}
	courses, err := walk.Routes(ctx, g)
	if err != nil || courses == nil {
		return nil, cmp.Or(err, errors.New("the instance has too many positions to draw"))
	}
	prophet, size := float64(backward.Prophet[approx.Float]((*boxes.Instance)(g.Instance))), float64(g.Instance.Size())
	stopping := newPanel("When the best algorithm stops", timeAxis, "chance of having stopped")
	var panels []*panel
	top := prophet
	for i, c := range courses {
		colour := []color.NRGBA{blue, green, purple}[i]
		o, course := walk.Along(g.Instance, c)
		title, name := heading, ""
		if len(courses) > 1 {
			title, name = fmt.Sprintf("%s %c", heading, 'A'+i), fmt.Sprintf("order %c", 'A'+i)
		}
		p := orderPanel(title, o, colour)
		p.stops("where the best algorithm stops, by area", draw.GlyphStyle{Color: faint(orange, 0.75), Shape: draw.CircleGlyph{}}, o, course.Stops)
		p.line("what it expects from waiting", solid(orange, 1.4), outline(len(o.Boxes), func(t int) plotter.XY { return plotter.XY{X: float64(t + 1), Y: course.Thresholds[t]} }))
		p.reference("the prophet", 0, size, func(float64) float64 { return prophet })
		p.prizes(o)
		stopping.line(name, solid(colour, 2.6-0.8*vg.Length(i)), overTime(course.Stops))
		panels, top = append(panels, p), max(top, p.Y.Max)
	}
	for _, p := range panels {
		p.Y.Min, p.Y.Max = 0, top
	}
	panels[0].Y.Label.Text, stopping.chances = "value", true
	for _, p := range append(panels, stopping) {
		p.X.Min, p.X.Max, p.X.Tick.Marker = 0, size, wholeTicks{}
	}
	f.rows = []row{{2.5 * vg.Inch, panels}, {1.8 * vg.Inch, []*panel{stopping}}}
	return f, nil
}
