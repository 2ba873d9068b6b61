package terminal

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// width is the columns that text is wrapped to.
const width = 80

// Printf prints formatted text.
func (o *Output) Printf(format string, args ...any) {
	_, _ = fmt.Fprintf(o, format, args...) // kept in Err
}

// Paragraph prints text after a lead, wrapped and indented to the lead's width.
func (o *Output) Paragraph(lead, text string) {
	indent := utf8.RuneCountInString(lead)
	line, length := lead, indent
	for i, word := range strings.Fields(Plain(text)) {
		size := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case length+1+size > width:
			o.Printf("%s\n", line)
			line, length = strings.Repeat(" ", indent), indent
		default:
			line, length = line+" ", length+1
		}
		line, length = line+word, length+size
	}
	o.Printf("%s\n", strings.TrimRight(line, " "))
}

// Table returns rows as lines with aligned columns.
func Table(rows [][]string) []string {
	var widths []int
	for _, row := range rows {
		for c, cell := range row {
			if c == len(widths) {
				widths = append(widths, 0)
			}
			widths[c] = max(widths[c], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = Line(row, widths)
	}
	return lines
}

// Line returns one row, with its cells padded to the widths.
func Line(row []string, widths []int) string {
	var line strings.Builder
	for c, cell := range row {
		line.WriteString(Plain(cell) + strings.Repeat(" ", max(0, widths[c]-utf8.RuneCountInString(cell))+2))
	}
	return strings.TrimRight(line.String(), " ")
}

// Table prints rows with aligned columns, after an indent.
func (o *Output) Table(indent string, rows [][]string) {
	for _, line := range Table(rows) {
		o.Printf("%s%s\n", indent, line)
	}
}

// JSON prints a value as indented JSON.
func JSON[T any](o *Output, value T) error {
	encoder := json.NewEncoder(o)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// Plain replaces the characters with which text from a file could move the cursor or start a line.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}
