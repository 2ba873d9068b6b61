package terminal

import (
	"fmt"

	"github.com/hardness/hardness/internal/kernel/report"
)

// Printf prints formatted text.
func (o *Output) Printf(format string, args ...any) {
	_, _ = fmt.Fprintf(o, format, args...) // kept in Err
}

// Paragraph prints text after a lead, wrapped and indented to the lead's width.
func (o *Output) Paragraph(lead, text string) { o.Printf("%s", report.Paragraph(lead, text)) }

// Table prints rows with aligned columns, after an indent.
func (o *Output) Table(indent string, rows [][]string) {
	for _, line := range report.Table(rows) {
		o.Printf("%s%s\n", indent, line)
	}
}
