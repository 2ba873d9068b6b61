// Package tables prints the rows of a sweep, as text, CSV, JSON or LaTeX.
package tables

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify/prove"
)

// Layout is what a table is of.
type Layout struct {
	Title, Heading string     // the second is for a paper, and holds no path
	Outer, Inner   prove.Axis // the first may have no name
	Played         bool       // whether its bounds come from playing one algorithm, and not from the checker
}

// Table is a table being printed. It prints each row as it comes, but LaTeX, which has no empty column, at the end.
type Table struct {
	Layout
	out          *terminal.Output
	format       string
	outer, inner func(*big.Rat) string
	widths       []int
	rows         []prove.Row
}

// New starts a table.
func New(out *terminal.Output, format string, l Layout) *Table {
	l.Title, l.Heading = report.Plain(l.Title), report.Plain(l.Heading)
	t := &Table{Layout: l, out: out, format: format, outer: formatFor(l.Outer.Values), inner: formatFor(l.Inner.Values)}
	if format == "json" || format == "csv" { // programs read these, and a value keeps its text whatever the others are
		t.outer, t.inner = number.Text, number.Text
	}
	width := func(a prove.Axis, format func(*big.Rat) string) int {
		width := len(a.Name)
		for _, v := range a.Values {
			width = max(width, len(format(v)))
		}
		return width
	}
	t.widths = shown(t, []int{width(l.Outer, t.outer), width(l.Inner, t.inner), 14, 14, 10, 5, 0})
	return t
}

// formatFor returns one exact format for a column: decimals, or powers of ten if one is tiny, or fractions if one is no decimal.
func formatFor(values []*big.Rat) func(*big.Rat) string {
	decimal := func(v *big.Rat) string {
		decimals, _ := v.FloatPrec()
		return v.FloatString(decimals)
	}
	switch {
	case slices.ContainsFunc(values, func(v *big.Rat) bool { _, finite := v.FloatPrec(); return !finite }):
		return (*big.Rat).RatString
	case !slices.ContainsFunc(values, func(v *big.Rat) bool { return strings.HasPrefix(strings.TrimPrefix(decimal(v), "-"), "0.0000") }):
		return decimal
	}
	return func(v *big.Rat) string {
		if v.Sign() == 0 {
			return "0"
		}
		whole, part, _ := strings.Cut(decimal(new(big.Rat).Abs(v)), ".")
		digits := strings.TrimLeft(whole+part, "0")
		lead := strings.TrimSuffix(digits[:1]+"."+strings.TrimRight(digits[1:], "0"), ".")
		if v.Sign() < 0 {
			lead = "-" + lead
		}
		return lead + "e" + strconv.Itoa(len(digits)-len(part)-1)
	}
}

// Write writes a whole table.
func Write(w io.Writer, format string, l Layout, rows []prove.Row) error {
	t := New(terminal.NewOutput(w), format, l)
	for _, r := range rows {
		_ = t.Add(r) // kept in out.Err
	}
	t.Close()
	return t.out.Err
}

// The columns.
const (
	outer = iota
	inner
	lower
	upper
	distance
	order
	estimate
)

func (t *Table) header() []string {
	return []string{t.Outer.Name, t.Inner.Name, "lower", "upper", "distance", "order", "estimate"}
}

func (t *Table) cells(r prove.Row) []string {
	cells := []string{"", t.inner(r.Value), "", "", observed(r.Distance, 'e', 3), observed(r.Order, 'f', 2), observed(r.Estimate, 'f', 9)}
	if r.Outer != nil {
		cells[outer] = t.outer(r.Outer)
	}
	if r.Bounds.Lower != nil {
		cells[lower] = number.Down(r.Bounds.Lower, number.Decimals)
	}
	if r.Bounds.Upper != nil {
		cells[upper] = number.Up(r.Bounds.Upper, number.Decimals)
	}
	return cells
}

// shown returns the columns that people see: convergence is observed only over n.
func shown[T string | int](t *Table, columns []T) []T {
	if t.Inner.Name != "n" {
		columns = columns[:distance]
	}
	if t.Outer.Name == "" {
		columns = columns[inner:]
	}
	return columns
}

// Add prints a row.
func (t *Table) Add(r prove.Row) error {
	switch t.format {
	case "csv":
		t.csv(r)
	case "json":
		t.json(r)
	case "latex":
	default:
		t.text(r)
	}
	t.rows = append(t.rows, r)
	return t.out.Err
}

// Close ends the table.
func (t *Table) Close() {
	switch {
	case t.rows == nil || t.format == "csv":
	case t.format == "json":
		t.out.Printf("\n]}\n")
	case t.format == "latex":
		t.latex()
	default:
		t.notes()
	}
}

// missing says why a row lacks a bound, or returns "".
func missing(r prove.Row) string {
	switch {
	case r.Bounds.Lower == nil && r.Bounds.Upper == nil:
		return "No value: " + r.WhyNot + "."
	case r.Bounds.Lower == nil:
		return "No lower bound: " + r.WhyNot + "."
	case r.Bounds.Upper == nil:
		return "No upper bound: " + r.WhyNot + "."
	}
	return ""
}

// reasons returns the different reasons for which rows lack a bound.
func (t *Table) reasons() (all []string) {
	for _, r := range t.rows {
		if why := missing(r); why != "" && !slices.Contains(all, why) {
			all = append(all, why)
		}
	}
	return all
}

func (t *Table) notes() {
	notes := t.reasons()
	if t.Inner.Name == "n" {
		note := "The bounds are proved."
		if t.Played {
			note = "The bounds are on the ratio of this one algorithm, rounded outward."
		}
		note += " The order of convergence is observed, and the estimate of the limit is extrapolated: neither is proved."
		if i := slices.IndexFunc(t.rows, func(r prove.Row) bool { return !math.IsNaN(r.Limit) }); i >= 0 {
			note += " The distance is from the paper's limit, " + observed(t.rows[i].Limit, 'f', 9) + "."
		}
		notes = append(notes, note)
	}
	for _, note := range notes {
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

func (t *Table) text(r prove.Row) {
	if t.rows == nil {
		t.out.Printf("%s\n\n%s\n", t.Title, report.Line(shown(t, t.header()), t.widths))
	}
	cells := t.cells(r)
	if cells[estimate] != "" {
		cells[estimate] = "~" + cells[estimate]
	}
	if cells[lower] == "" && cells[upper] == "" {
		cells[lower] = strings.TrimPrefix(r.WhyNot, "the program is ")
	}
	for i := range cells {
		cells[i] = cmp.Or(cells[i], "-")
	}
	t.out.Printf("%s\n", report.Line(shown(t, cells), t.widths))
}

func (t *Table) csv(r prove.Row) {
	title, cells, first := t.Title+" at", t.cells(r), inner
	if strings.IndexAny(strings.TrimSpace(title), "=+-@") == 0 {
		title = "'" + title // or a spreadsheet would run it as a formula
	}
	// A spreadsheet would take a fraction for a date, so a decimal goes first and the exact value last.
	for i, v := range []*big.Rat{r.Outer, r.Value} {
		if v == nil {
			continue
		}
		if title, first = title+" "+t.header()[i]+"="+number.Text(v), min(first, i); strings.Contains(cells[i], "/") {
			cells[i] = strconv.FormatFloat(number.Float(v), 'g', -1, 64)
		}
	}
	if why := missing(r); why != "" {
		title += ". " + why
	}
	records := [][]string{append(t.header()[first:], "target"), append(cells[first:], title)}
	_ = csv.NewWriter(t.out).WriteAll(records[min(len(t.rows), 1):]) // kept in out.Err
}

func (t *Table) json(r prove.Row) {
	quote := func(text string) string {
		data, _ := json.Marshal(text) // a string always encodes
		return report.Escape(string(data))
	}
	separator, cells := ",", t.cells(r)
	if t.rows == nil {
		separator = `{"target": ` + quote(t.Title) + `, "parameter": ` + quote(t.Inner.Name)
		if r.Outer != nil { // the limit may change with it
			separator, r.Limit = separator+`, "outer_parameter": `+quote(t.Outer.Name), math.NaN()
		}
		if t.Played {
			separator += `, "played": true`
		}
		separator += `, "limit": ` + cmp.Or(observed(r.Limit, 'f', 15), "null") + `, "rows": [`
	}
	var fields []string
	for i, key := range append([]string{"outer", "value"}, t.header()[lower:]...) {
		cell := cells[i]
		if i <= upper && cell != "" {
			cell = quote(cell) // rigorous numbers are strings
		}
		if i != outer || cell != "" {
			fields = append(fields, quote(key)+": "+cmp.Or(cell, "null"))
		}
	}
	if r.WhyNot != "" {
		fields = append(fields, `"why_not": `+quote(r.WhyNot))
	}
	t.out.Printf("%s\n  {%s}", separator, strings.Join(fields, ", "))
}
