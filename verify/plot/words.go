package plot

import (
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify"
)

// font returns the style of text that starts at a point, and is centred on its height.
func font(size vg.Length) text.Style {
	style := plot.New().Title.TextStyle
	style.Font.Size, style.XAlign, style.YAlign = size, text.XLeft, text.YCenter
	return style
}

// wrap breaks text into a few lines that fit the figure.
func wrap(text string, style text.Style) (lines []string) {
	const mostLines = 4
	for word := range strings.FieldsSeq(report.Plain(text)) {
		word = clip(word, style, textWidth-style.Width(" ..."))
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

// clip shortens one line to a width. It cuts out the middle, since names and paths differ at their ends.
func clip(line string, style text.Style, width vg.Length) string {
	const mostLetters = 300 // more than any line holds
	line = report.Plain(line)
	runes := []rune(line)
	for keep := min(len(runes)-1, mostLetters) / 2; keep > 0 && style.Width(line) > width; keep-- {
		line = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return line
}

// brief writes a number that is only for reading.
func brief(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) }

// within says where bounds put a value. One of them may be missing.
func within(b verify.Bounds) string {
	switch {
	case b.Upper == nil:
		return "at least " + number.Down(b.Lower, 6)
	case b.Lower == nil:
		return "at most " + number.Up(b.Upper, 6)
	}
	return "in " + number.Enclosure(b.Lower, b.Upper, 6)
}
