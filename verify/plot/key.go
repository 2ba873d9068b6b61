package plot

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// entry explains a mark. One with no samples is a remark.
type entry struct {
	name    string
	samples []plot.Thumbnailer
}

const sampleWidth, entryGap = vg.Length(18), vg.Length(14)

// indent returns the room that the samples take.
func (e entry) indent() vg.Length {
	if len(e.samples) == 0 {
		return 0
	}
	return sampleWidth + 4
}

func (e entry) width() vg.Length { return e.indent() + font(9).Width(e.name) + entryGap }

func widthOf(line []entry) (width vg.Length) {
	for _, e := range line {
		width += e.width()
	}
	return width - entryGap
}

// key returns the entries of the row's panels, each once, in lines that fit the figure.
func (r row) key() (lines [][]entry) {
	seen := map[string]bool{}
	for _, p := range r.panels {
		for _, e := range p.entries {
			if e.name = clip(e.name, font(9), textWidth-e.indent()); seen[e.name] {
				continue
			}
			if seen[e.name] = true; lines == nil || widthOf(lines[len(lines)-1])+e.width() > textWidth {
				lines = append(lines, nil)
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], e)
		}
	}
	return lines
}

func drawKey(page draw.Canvas, line []entry, top vg.Length) {
	x := (figureWidth - widthOf(line)) / 2
	for _, e := range line {
		place := draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{
			Min: vg.Point{X: x, Y: top - lineHeight + 3}, Max: vg.Point{X: x + sampleWidth, Y: top - 3},
		}}
		for _, sample := range e.samples {
			sample.Thumbnail(&place)
		}
		page.FillText(font(9), vg.Point{X: x + e.indent(), Y: top - lineHeight/2}, e.name)
		x += e.width()
	}
}
