// Package plot draws figures for a paper's full text width.
package plot

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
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

// Write writes the figure in the format that the path's ending names.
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
		canvas = vgpdf.New(figureWidth, height)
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
		plots[i].Draw(tile)
	}
	return nil
}

// font returns the style of text that starts at a point, and is centred on its height.
func font(size vg.Length) text.Style {
	style := plot.New().Title.TextStyle
	style.Font.Size, style.XAlign, style.YAlign = size, text.XLeft, text.YCenter
	return style
}

// wrap breaks text into a few lines that fit the figure.
func wrap(text string, style text.Style) (lines []string) {
	const mostLines, longestWord = 4, 70
	for word := range strings.FieldsSeq(report.Plain(text)) {
		if runes := []rune(word); len(runes) > longestWord {
			word = "..." + string(runes[len(runes)-longestWord:])
		}
		switch last := len(lines) - 1; {
		case last >= 0 && style.Width(lines[last]+" "+word+" ...") <= textWidth:
			lines[last] += " " + word
		case len(lines) == mostLines:
			lines[last] += " ..."
			return lines
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

var setting = regexp.MustCompile(`=-?[\d./]{8,}(e-?\d+)?`)

// readable rounds the long numbers in a label such as "ladder top=165580141/102334155".
func readable(label string) string {
	return setting.ReplaceAllStringFunc(label, func(text string) string {
		exact, err := number.Parse(text[1:])
		if err != nil {
			return text
		}
		short := strconv.FormatFloat(number.Float(exact), 'g', 6, 64)
		if rounded, err := number.Parse(short); err == nil && rounded.Cmp(exact) == 0 {
			return text
		}
		return "≈" + short
	})
}

// entry explains a mark.
type entry struct {
	name    string
	samples []plot.Thumbnailer
}

const sampleWidth, entryGap = vg.Length(18), vg.Length(14)

func (e entry) width() vg.Length { return sampleWidth + 4 + font(9).Width(e.name) + entryGap }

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
			if seen[e.name] {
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
		page.FillText(font(9), vg.Point{X: x + sampleWidth + 4, Y: top - lineHeight/2}, e.name)
		x += e.width()
	}
}
