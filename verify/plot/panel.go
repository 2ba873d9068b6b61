package plot

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	maxPoints = 400 // in one series
	maxMarked = 60  // a longer series is a plain line
)

// The colours are those of Okabe and Ito, which colour-blind readers can tell apart.
var (
	blue, vermilion, green = color.NRGBA{0, 114, 178, 255}, color.NRGBA{213, 94, 0, 255}, color.NRGBA{0, 158, 115, 255}
	purple, orange         = color.NRGBA{204, 121, 167, 255}, color.NRGBA{230, 159, 0, 255}
	black, grey            = color.NRGBA{0, 0, 0, 255}, color.NRGBA{110, 110, 110, 255}
)

func faint(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * min(opacity, 1))
	return c
}

func solid(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

var (
	dashed = draw.LineStyle{Color: black, Width: 0.9, Dashes: []vg.Length{4, 3}}
	dotted = draw.LineStyle{Color: black, Width: 0.9, Dashes: []vg.Length{1, 2}}
)

// panel is a plot that keeps its first error, and the entries for its row's key.
type panel struct {
	*plot.Plot
	entries []entry
	log     bool // on the vertical axis
	chances bool // the vertical axis runs from 0 to 1
	filled  bool // cells cover it, to its edges
	err     error
}

func newPanel(title, x, y string) *panel {
	p := &panel{Plot: plot.New()}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.TextStyle.Font.Size, p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 10, 9, 9
	p.X.Tick.Label.Font.Size, p.Y.Tick.Label.Font.Size = 8, 8
	p.X.Tick.Length, p.Y.Tick.Length, p.Y.Label.Padding = 4, 4, 3
	p.X.Tick.Marker, p.Y.Tick.Marker = evenTicks{}, evenTicks{}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{235}, color.Gray{235}
	p.Add(backdrop{grid})
	return p
}

// backdrop is a grid that keeps room above it for a tick's label and below it for a mark, so that panels stand level whether they have them or not.
type backdrop struct{ *plotter.Grid }

func (backdrop) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{
		{X: 0.5, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: 1, Y: 8}}},
		{X: 0.5, Y: 0, Rectangle: vg.Rectangle{Min: vg.Point{X: -1, Y: -3}}},
	}
}

// explain adds an entry to the key, unless its name is empty.
func (p *panel) explain(name string, samples ...plot.Thumbnailer) {
	if name != "" {
		p.entries = append(p.entries, entry{name, samples})
	}
}

// line draws a line, and returns it for further styling.
func (p *panel) line(name string, style draw.LineStyle, points plotter.XYs) *plotter.Line {
	line, err := plotter.NewLine(points)
	if p.err = cmp.Or(p.err, err); err != nil || len(points) == 0 {
		return &plotter.Line{}
	}
	line.LineStyle = style
	p.Add(line)
	p.explain(name, line)
	return line
}

// marks draws a mark at each point, and returns them for further styling.
func (p *panel) marks(name string, style draw.GlyphStyle, points plotter.XYs) *plotter.Scatter {
	marks, err := plotter.NewScatter(points)
	if p.err = cmp.Or(p.err, err); err != nil || len(points) == 0 {
		return &plotter.Scatter{}
	}
	marks.GlyphStyle = style
	p.Add(marks)
	p.explain(name, marks)
	return marks
}

// series draws a line, with marks if it is short.
func (p *panel) series(name string, c color.Color, shape draw.GlyphDrawer, points plotter.XYs) {
	if len(points) == 0 {
		return
	}
	samples := []plot.Thumbnailer{p.line("", solid(c, 1.4), points)}
	if len(points) <= maxMarked {
		samples = append(samples, p.marks("", draw.GlyphStyle{Color: c, Radius: 2.5, Shape: shape}, points))
	}
	p.explain(name, samples...)
}

// upright draws a vertical line.
func (p *panel) upright(style draw.LineStyle, x, from, to float64) *plotter.Line {
	return p.line("", style, plotter.XYs{{X: x, Y: from}, {X: x, Y: to}})
}

// reference draws a function from one point to another, dashed and black.
func (p *panel) reference(name string, from, to float64, f func(float64) float64) {
	points := make(plotter.XYs, maxPoints+1)
	for i := range points {
		x := from + (to-from)*float64(i)/maxPoints
		points[i] = plotter.XY{X: x, Y: f(x)}
	}
	p.line(name, dashed, points)
}

// label writes words at an offset from a point.
func (p *panel) label(at plotter.XY, words string, style text.Style, offset vg.Point) {
	p.Add(caption{at, words, style, offset})
}

// caption is words in a panel. Unlike plotter.Labels, it moves neither the axes nor their ends.
type caption struct {
	at     plotter.XY
	words  string
	style  text.Style
	offset vg.Point
}

func (l caption) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	c.FillText(l.style, vg.Point{X: x(l.at.X), Y: y(l.at.Y)}.Add(l.offset), l.words)
}

// fit shortens the words that are longer than the panel, and drops the labels of ticks that would overprint others.
func (p *panel) fit(tile draw.Canvas) {
	size := p.DataCanvas(tile).Size()
	p.Title.Text = clip(p.Title.Text, p.Title.TextStyle, tile.Size().X)
	p.X.Label.Text = clip(p.X.Label.Text, p.X.Label.TextStyle, size.X)
	p.Y.Label.Text = clip(p.Y.Label.Text, p.Y.Label.TextStyle, tile.Size().Y)
	p.X.Tick.Marker = spaced(p.X, size.X)
}

// finish settles the axes. One that is empty, or flat but for rounding, gets a range.
func (p *panel) finish() *plot.Plot {
	const flat = 1e-9
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		switch {
		case axis.Min > axis.Max:
			axis.Min, axis.Max = 0.1, 1
		case axis.Min == 0 && axis.Max == 0:
			axis.Max = 1
		case axis.Max-axis.Min <= flat*math.Abs(axis.Max):
			axis.Min, axis.Max = axis.Min-0.1*math.Abs(axis.Min), axis.Max+0.1*math.Abs(axis.Max)
		}
	}
	switch {
	case p.chances:
		p.Y.Min, p.Y.Max = 0, 1+flat // a sum may round up
	case p.log:
		p.Y.Min, p.Y.Max = p.Y.Min/2, p.Y.Max*2
	case !p.filled:
		p.Y.Max += 0.04 * (p.Y.Max - p.Y.Min)
	}
	return p.Plot
}

// outline returns the corners of a line through n points. Of each short run of
// them it keeps the ends and the extremes.
func outline(n int, at func(i int) plotter.XY) (corners plotter.XYs) {
	stride := n/maxPoints + 1
	for from := 0; from < n; from += stride {
		to := min(from+stride, n) - 1
		least, most := from, from
		for i := from; i <= to; i++ {
			if y := at(i).Y; y < at(least).Y {
				least = i
			} else if y > at(most).Y {
				most = i
			}
		}
		for _, i := range slices.Compact([]int{from, min(least, most), max(least, most), to}) {
			corners = append(corners, at(i))
		}
	}
	return corners
}

// running returns the corners of the running sum of n masses, which stand in rising places.
// It keeps each jump that can be seen, and merges the rest.
func running(n int, at func(i int) plotter.XY) (corners plotter.XYs) {
	const jump = 1.0 / maxPoints
	sum, stride := 0.0, n/maxPoints+1
	for i := range n {
		mass := at(i)
		if mass.Y > jump || i == 0 {
			corners = append(corners, plotter.XY{X: mass.X, Y: sum})
		}
		if sum += mass.Y; mass.Y > jump || i%stride == 0 || i == n-1 {
			corners = append(corners, plotter.XY{X: mass.X, Y: sum})
		}
	}
	return corners
}
