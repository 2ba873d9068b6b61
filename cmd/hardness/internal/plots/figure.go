// Package plots draws figures for a paper's full text width.
package plots

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/report"
)

const (
	figureWidth, figureHeight = 8 * vg.Inch, 3.4 * vg.Inch
	maxPoints                 = 400 // in one series
	maxMarked                 = 60  // a longer series is a plain line
)

// palette is that of Okabe and Ito, which colour-blind readers can tell apart.
var palette = []color.Color{
	color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255},
	color.RGBA{204, 121, 167, 255}, color.RGBA{230, 159, 0, 255}, color.RGBA{86, 180, 233, 255},
}

// Figure is a title over panels side by side.
type Figure struct {
	title  string
	panels []*panel
}

// CheckPath returns an error unless a figure can be written under the name.
func CheckPath(path string) error {
	endings := []string{".svg", ".png", ".pdf"}
	if ending := strings.ToLower(filepath.Ext(path)); !slices.Contains(endings, ending) {
		return fault.Unknown("ending for a plot", ending, endings)
	}
	return nil
}

// Write writes the figure in the format that the path's ending names.
func (f *Figure) Write(w io.Writer, path string) error {
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		canvas = vgsvg.New(figureWidth, figureHeight)
	case ".pdf":
		canvas = vgpdf.New(figureWidth, figureHeight)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, figureHeight), vgimg.UseDPI(200))}
	default:
		return CheckPath(path)
	}
	var row []*plot.Plot
	for _, p := range f.panels {
		if p.err != nil {
			return fmt.Errorf("drawing: %w", p.err)
		}
		row = append(row, p.finish())
	}
	page, style := draw.New(canvas), row[0].Title.TextStyle
	style.Font.Size = 11
	page.FillText(style, vg.Point{X: figureWidth / 2, Y: figureHeight - 4}, shorten(f.title, 110))
	tiles := draw.Tiles{Rows: 1, Cols: len(row), PadX: 18, PadTop: 24, PadBottom: 4, PadLeft: 4, PadRight: 10}
	for i, tile := range plot.Align([][]*plot.Plot{row}, tiles, page)[0] {
		row[i].Draw(tile)
	}
	_, err := canvas.WriteTo(w)
	return err
}

func shorten(text string, most int) string {
	if runes := []rune(report.Plain(text)); len(runes) > most {
		return string(runes[:most-3]) + "..."
	}
	return report.Plain(text)
}

// panel is a plot that keeps its first error.
type panel struct {
	*plot.Plot
	series, entries int
	log             bool // on the vertical axis
	err             error
}

func newPanel(title, x, y string) *panel {
	p := &panel{Plot: plot.New()}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.TextStyle.Font.Size, p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 10, 10, 10
	p.X.Tick.Label.Font.Size, p.Y.Tick.Label.Font.Size, p.Legend.TextStyle.Font.Size = 8, 8, 8
	p.Legend.Top, p.Legend.Padding = true, 2
	p.X.Tick.Marker, p.Y.Tick.Marker = evenTicks{}, evenTicks{}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	p.Add(grid)
	return p
}

func (p *panel) explain(name string, samples ...plot.Thumbnailer) {
	p.Legend.Add(shorten(name, 60), samples...)
	p.entries++
}

// computed draws a series in the next colour, with marks if it is short.
func (p *panel) computed(name string, points plotter.XYs) {
	if len(points) == 0 {
		return
	}
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		p.err = err
		return
	}
	line.Color, line.Width = palette[p.series%len(palette)], 1.4
	marks.Color, marks.Radius = line.Color, 2.5
	marks.Shape = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}}[p.series%3]
	p.series++
	if p.Add(line); len(points) > maxMarked {
		p.explain(name, line)
		return
	}
	p.Add(marks)
	p.explain(name, line, marks)
}

// reference draws a function from one point to another, dashed and black.
func (p *panel) reference(name string, from, to float64, f func(float64) float64) {
	points := make(plotter.XYs, maxPoints+1)
	for i := range points {
		x := from + (to-from)*float64(i)/maxPoints
		points[i] = plotter.XY{X: x, Y: f(x)}
	}
	line, err := plotter.NewLine(points)
	if err != nil {
		p.err = err
		return
	}
	line.Width, line.Dashes = 0.9, []vg.Length{4, 3}
	p.Add(line)
	p.explain(name, line)
}

// finish leaves room at the top for the legend, and gives an empty or flat axis a range.
func (p *panel) finish() *plot.Plot {
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		switch {
		case axis.Min > axis.Max:
			axis.Min, axis.Max = 0.1, 1
		case axis.Min == axis.Max && axis.Min > 0:
			axis.Min, axis.Max = axis.Min*0.9, axis.Max*1.1
		}
	}
	room := 0.04 + 0.09*float64(p.entries)
	if p.log {
		p.Y.Min, p.Y.Max = p.Y.Min/2, p.Y.Max*2*math.Pow(p.Y.Max/p.Y.Min, room/2)
	} else {
		p.Y.Max += room * (p.Y.Max - p.Y.Min)
	}
	return p.Plot
}

// thin averages runs of neighbours, so that at most maxPoints are left.
func thin(n int, at func(i int) plotter.XY) plotter.XYs {
	points := make(plotter.XYs, min(n, maxPoints))
	for k := range points {
		from, to := k*n/len(points), (k+1)*n/len(points)
		for i := from; i < to; i++ {
			point := at(i)
			points[k].X += point.X / float64(to-from)
			points[k].Y += point.Y / float64(to-from)
		}
	}
	return points
}
