package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// width is the columns that text is wrapped to.
const width = 80

// Line returns one row, with its cells padded to the widths.
func Line(row []string, widths []int) string {
	var line strings.Builder
	for c, cell := range row {
		line.WriteString(Plain(cell) + strings.Repeat(" ", max(0, widths[c]-utf8.RuneCountInString(cell))+2))
	}
	return strings.TrimRight(line.String(), " ")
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

// Paragraph returns lines of text after a lead, wrapped and indented to the lead's width.
func Paragraph(lead, text string) string {
	indent := utf8.RuneCountInString(lead)
	var lines strings.Builder
	line, length := lead, indent
	for i, word := range strings.Fields(Plain(text)) {
		size := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case length+1+size > width:
			lines.WriteString(line + "\n")
			line, length = strings.Repeat(" ", indent), indent
		default:
			line, length = line+" ", length+1
		}
		line, length = line+word, length+size
	}
	return lines.String() + strings.TrimRight(line, " ") + "\n"
}

// JSON writes a value as indented JSON.
func JSON[T any](w io.Writer, value T) error {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := io.WriteString(w, Escape(text.String()))
	return err
}

// Escape returns JSON with the characters escaped that the encoder lets through, but a terminal would act on.
func Escape(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r == '\n' || unicode.IsPrint(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}
