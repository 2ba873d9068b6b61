// Package plot draws what a proof found, as SVG, PNG or PDF, for a paper's full text width.
//
// [Solution] draws a certificate, [Stated] the review of a game's stated strategies, [Played] one
// algorithm on an instance, and [Sweep] and [Grid] bounds against one parameter or two. Only the bounds
// in a figure are proved. What a figure looks like may change from release to release.
package plot

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hardness/hardness/internal/spell"
)

const (
	figureWidth        = 8 * vg.Inch
	margin, lineHeight = vg.Length(8), vg.Length(14)
	textWidth          = figureWidth - 2*margin
)

// Figure is a heading over rows of panels.
type Figure struct {
	title, subtitle string
	rows            []row
}

// row is panels side by side, over one key to their marks.
type row struct {
	height vg.Length
	panels []*panel
}

// Retitle replaces the whole heading. An empty title leaves none.
func (f *Figure) Retitle(title string) { f.title, f.subtitle = title, "" }

// CheckPath returns an error unless a figure can be written under the name.
func CheckPath(path string) error {
	endings := []string{".svg", ".png", ".pdf"}
	if ending := strings.ToLower(filepath.Ext(path)); !slices.Contains(endings, ending) {
		return spell.Unknown("ending for a plot", ending, endings)
	}
	return nil
}

// Write writes the figure in the format that the path's ending names: .svg, .png or .pdf. It opens no file.
func (f *Figure) Write(w io.Writer, path string) error {
	titles, subtitles := wrap(f.title, font(12)), wrap(f.subtitle, font(9))
	height := margin + lineHeight*vg.Length(len(titles)+len(subtitles))
	for _, r := range f.rows {
		height += margin + r.height + lineHeight*vg.Length(len(r.key()))
	}
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		canvas = vgsvg.New(figureWidth, height)
	case ".pdf":
		canvas = newPDF(figureWidth, height)
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, height), vgimg.UseDPI(200))}
	default:
		return CheckPath(path)
	}
	page, top := draw.New(canvas), height-margin/2
	for i, line := range append(titles, subtitles...) {
		style := font(9)
		if i < len(titles) {
			style = font(12)
		}
		page.FillText(style, vg.Point{X: (figureWidth - style.Width(line)) / 2, Y: top - lineHeight/2}, line)
		top -= lineHeight
	}
	for _, r := range f.rows {
		top -= margin
		if err := r.draw(draw.Crop(page, 0, 0, top-r.height, top-height)); err != nil {
			return err
		}
		top -= r.height
		for _, line := range r.key() {
			drawKey(page, line, top)
			top -= lineHeight
		}
	}
	_, err := canvas.WriteTo(w)
	return err
}

func (r row) draw(c draw.Canvas) error {
	var plots []*plot.Plot
	for _, p := range r.panels {
		if p.err != nil {
			return fmt.Errorf("drawing: %w", p.err)
		}
		plots = append(plots, p.finish())
	}
	tiles := draw.Tiles{Rows: 1, Cols: len(plots), PadX: 14, PadBottom: 3, PadLeft: margin, PadRight: margin}
	for i, tile := range plot.Align([][]*plot.Plot{plots}, tiles, c)[0] {
		r.panels[i].fit(tile)
		plots[i].Draw(tile)
	}
	return nil
}
