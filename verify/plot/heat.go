package plot

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// heatMap draws values against their two indices, as a matrix is written. Past
// mostCells in a direction, a cell stands for several and shows their mean.
func (s *series) heatMap(title string, colour color.NRGBA) *panel {
	const mostCells = 100
	h := &heat{colour: colour, least: min(slices.Min(s.values), 0), most: max(slices.Max(s.values), 0)}
	var first, last, stride [2]int
	for k := range first {
		first[k], last[k] = math.MaxInt, math.MinInt
		for _, indices := range s.indices {
			first[k], last[k] = min(first[k], indices[k]), max(last[k], indices[k])
		}
		stride[k] = (last[k]-first[k])/mostCells + 1
	}
	var sums, counts [mostCells][mostCells]float64
	for n, v := range s.values {
		i, j := (s.indices[n][0]-first[0])/stride[0], (s.indices[n][1]-first[1])/stride[1]
		sums[i][j], counts[i][j] = sums[i][j]+v, counts[i][j]+1
	}
	edge := func(k, cell int) float64 { return float64(min(first[k]+cell*stride[k], last[k]+1)) - 0.5 }
	for i := range mostCells {
		for j := range mostCells {
			if counts[i][j] > 0 {
				h.cells = append(h.cells, cell{edge(1, j), edge(1, j+1), edge(0, i), edge(0, i+1), sums[i][j] / counts[i][j]})
			}
		}
	}
	p := newPanel(title, s.letters[1], s.letters[0])
	p.Add(h)
	p.filled = true
	p.explain(fmt.Sprintf("%s, from %s to %s", s.name, brief(h.least), brief(h.most)), h)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = edge(1, 0), edge(1, mostCells), edge(0, 0), edge(0, mostCells)
	p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Scale = wholeTicks{}, wholeTicks{}, plot.InvertedScale{Normalizer: plot.LinearScale{}}
	return p
}

// heat is cells whose colour deepens with their value. Values below 0 are vermilion.
type heat struct {
	cells       []cell
	colour      color.NRGBA
	least, most float64
}

type cell struct{ left, right, top, bottom, value float64 }

func (h *heat) fill(c draw.Canvas, area vg.Rectangle, value float64) {
	const pale = 244 // the grey of 0, which a missing cell does not have
	full, depth := h.colour, math.Abs(value)/max(h.most, -h.least)
	if value < 0 {
		full = vermilion
	}
	blend := func(part uint8) uint8 { return uint8(pale + depth*(float64(part)-pale)) }
	c.SetColor(color.NRGBA{blend(full.R), blend(full.G), blend(full.B), 255})
	c.Fill(area.Path())
}

func (h *heat) Plot(c draw.Canvas, p *plot.Plot) {
	const overlap = 0.3 // leaves no seam between cells
	x, y := p.Transforms(&c)
	for _, at := range h.cells {
		h.fill(c, vg.Rectangle{Min: vg.Point{X: x(at.left), Y: y(at.bottom) - overlap}, Max: vg.Point{X: x(at.right) + overlap, Y: y(at.top)}}, at.value)
	}
}

func (h *heat) Thumbnail(c *draw.Canvas) {
	const steps = 6
	for k := range steps {
		area := c.Rectangle
		area.Min.X += c.Size().X * vg.Length(k) / steps
		h.fill(*c, area, h.least+(h.most-h.least)*float64(k)/(steps-1))
	}
}
