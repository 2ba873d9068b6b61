// Package tables prints the rows of a sweep as they come, as text, CSV, JSON or LaTeX.
package tables

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/prove"
)

// Table is a table being printed. It prints nothing until its first row.
type Table struct {
	out                  *terminal.Output
	format, title, param string
	widths               []int
	rows                 int
	limit                float64
}

// New starts a table for the given values of a parameter.
func New(out *terminal.Output, format, title, param string, values []*big.Rat) *Table {
	width := len(param)
	for _, v := range values {
		width = max(width, len(number.Text(v)))
	}
	return &Table{out: out, format: format, title: report.Plain(title), param: param, widths: []int{width, 14, 14, 10, 5, 0}}
}

// Write writes a whole table.
func Write(w io.Writer, format, title, param string, rows []prove.Row) error {
	var values []*big.Rat
	for _, r := range rows {
		values = append(values, r.Value)
	}
	t := New(terminal.NewOutput(w), format, title, param, values)
	for _, r := range rows {
		_ = t.Add(r) // kept in out.Err
	}
	t.Close()
	return t.out.Err
}

// Add prints a row.
func (t *Table) Add(r prove.Row) error {
	cells := []string{
		number.Text(r.Value), "", number.Up(r.Bounds.Upper, number.Decimals),
		observed(r.Distance, 'e', 3), observed(r.Order, 'f', 2), observed(r.Estimate, 'f', 9),
	}
	if r.Bounds.Lower != nil {
		cells[1] = number.Down(r.Bounds.Lower, number.Decimals)
	}
	t.limit = r.Limit
	switch t.format {
	case "csv":
		t.csv(cells)
	case "json":
		t.json(cells)
	case "latex":
		t.latex(cells)
	default:
		t.text(cells)
	}
	t.rows++
	return t.out.Err
}

// Close ends the table.
func (t *Table) Close() {
	switch {
	case t.rows == 0 || t.format == "csv":
	case t.format == "json":
		t.out.Printf("\n]}\n")
	case t.format == "latex":
		t.out.Printf("\\hline\n\\end{tabular}\n")
	case t.param == "n":
		note := "The bounds are proved. The order of convergence is observed, and the estimate of the limit is extrapolated: neither is proved."
		if !math.IsNaN(t.limit) {
			note += " The distance is from the paper's limit, " + observed(t.limit, 'f', 9) + "."
		}
		t.out.Printf("\n")
		t.out.Paragraph("", note)
	}
}

func observed(f float64, form byte, decimals int) string {
	if math.IsNaN(f) {
		return ""
	}
	return strconv.FormatFloat(f, form, decimals, 64)
}

func (t *Table) header() []string {
	return []string{t.param, "lower", "upper", "distance", "order", "estimate"}
}

// shown returns the cells that people see: convergence is observed only over n.
func (t *Table) shown(cells []string) []string {
	if t.param != "n" {
		return cells[:3]
	}
	return cells
}

func (t *Table) text(cells []string) {
	if t.rows == 0 {
		t.out.Printf("%s\n\n%s\n", t.title, report.Line(t.shown(t.header()), t.widths))
	}
	if cells[5] != "" {
		cells[5] = "~" + cells[5]
	}
	for i := range cells {
		cells[i] = cmp.Or(cells[i], "-")
	}
	t.out.Printf("%s\n", report.Line(t.shown(cells), t.widths))
}

func (t *Table) csv(cells []string) {
	title := t.title
	if strings.IndexAny(strings.TrimSpace(title), "=+-@") == 0 {
		title = "'" + title // or a spreadsheet would run it as a formula
	}
	// A spreadsheet would take a fraction for a date, so a decimal goes first and the exact value last.
	exact := cells[0]
	if strings.Contains(exact, "/") {
		cells[0] = strconv.FormatFloat(number.Float(number.Must(exact)), 'g', -1, 64)
	}
	records := [][]string{append(t.header(), "target"), append(cells, title+" at "+t.param+"="+exact)}
	_ = csv.NewWriter(t.out).WriteAll(records[min(t.rows, 1):]) // kept in out.Err
}

func (t *Table) json(cells []string) {
	quote := func(text string) string {
		data, _ := json.Marshal(text) // a string always encodes
		return report.Escape(string(data))
	}
	separator := ","
	if t.rows == 0 {
		separator = `{"target": ` + quote(t.title) + `, "parameter": ` + quote(t.param) +
			`, "limit": ` + cmp.Or(observed(t.limit, 'f', 15), "null") + `, "rows": [`
	}
	var fields []string
	for i, key := range append([]string{"value"}, t.header()[1:]...) {
		cell := cells[i]
		if i < 3 && cell != "" {
			cell = quote(cell) // rigorous numbers are strings
		}
		fields = append(fields, quote(key)+": "+cmp.Or(cell, "null"))
	}
	t.out.Printf("%s\n  {%s}", separator, strings.Join(fields, ", "))
}

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`)

func (t *Table) latex(cells []string) {
	cells = t.shown(cells)
	if t.rows == 0 {
		header := t.header()
		header[0], header[5] = latexEscapes.Replace(t.param), "limit (estimate)"
		t.out.Printf("\\begin{tabular}{%s}\n\\multicolumn{%d}{l}{%s} \\\\\n\\hline\n%s \\\\\n\\hline\n",
			strings.Repeat("r", len(cells)), len(cells), latexEscapes.Replace(t.title), strings.Join(t.shown(header), " & "))
	}
	for i, cell := range cells {
		if digits, power, scaled := strings.Cut(cell, "e"); scaled {
			exponent, _ := strconv.Atoi(power) // it was printed from a number
			cell = digits + `\times 10^{` + strconv.Itoa(exponent) + "}"
		}
		if cells[i] = "--"; cell != "" {
			cells[i] = "$" + cell + "$"
		}
	}
	t.out.Printf("%s \\\\\n", strings.Join(cells, " & "))
}
