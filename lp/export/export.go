// Package export writes linear programs in formats that other tools read.
//
// Names that a format could misread are replaced, and comments give the originals.
// In LP and MPS, a constant in the objective is the cost of a column that is held at 1.
package export

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
)

// file is a model on its way out. A bufio.Writer keeps its first error for Flush.
type file struct {
	*bufio.Writer
	model         *lp.Model
	columns, rows []string // safe names
}

// start checks a model, and writes the comments that open its file.
func start(w io.Writer, m *lp.Model, mark string, remarks ...string) (*file, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	f := &file{Writer: bufio.NewWriter(w), model: m}
	for _, line := range append(append([]string{m.Name}, remarks...), m.Notes...) {
		f.comment(mark, line)
	}
	f.columns = f.names(mark, "column", len(m.Columns), func(i int) string { return m.Columns[i].Name })
	f.rows = f.names(mark, "row", len(m.Rows), func(i int) string { return m.Rows[i].Name })
	return f, nil
}

// portable returns a model of the same value that every solver reads alike. They differ on the
// sign of a constant in MPS, and GLPK takes neither a constant in LP nor a model with no rows.
// So the constant becomes the cost of a column that a row holds at 1.
func portable(m *lp.Model) *lp.Model {
	if orZero(m.Constant).Sign() == 0 && len(m.Rows) > 0 || m.Err() != nil {
		return m
	}
	one, out := big.NewRat(1, 1), *m
	out.Columns, out.Constant = append(slices.Clip(m.Columns), lp.Column{Name: "constant", Cost: m.Constant}), nil
	out.Rows = append(slices.Clip(m.Rows), lp.Row{Name: "constant", Terms: []lp.Term{{Column: len(m.Columns), Coef: one}}, Sense: lp.Equal, Bound: one})
	return &out
}

// startRounded is start for a file of float64s. It refuses numbers that would be read as infinite.
func startRounded(w io.Writer, m *lp.Model, mark string, remarks ...string) (*file, error) {
	overflows := func(t lp.Term) bool { return math.IsInf(number.Float(orZero(t.Coef)), 0) }
	for _, row := range m.Rows {
		if math.Abs(number.Float(orZero(row.Bound))) >= program.Infinite || slices.ContainsFunc(row.Terms, overflows) {
			return nil, fault.Inputf("row %.80q has a number that other solvers would read as infinite; scale the row, or write exact fractions", row.Name)
		}
	}
	if slices.ContainsFunc(objective(m), overflows) {
		return nil, fault.Inputf("the objective has a number that other solvers would read as infinite; scale it, or write exact fractions")
	}
	if text := Caution(m); text != "" {
		remarks = append([]string{"Warning: " + text + "."}, remarks...)
	}
	return start(w, m, mark, remarks...)
}

// Caution returns a warning if the model's coefficients differ so much in size that
// a solver in floating point may report a wrong optimum, and otherwise "". LP and
// MPS write it as a comment. Scaling cannot mend a rare prize, whose chance shares
// its row and its column with numbers near 1.
func Caution(m *lp.Model) string {
	const widest = 1e11 // Clp drops entries from 1e-12 down, and GLPK fails near 1e-14
	least, most := math.Inf(1), 0.0
	for _, row := range m.Rows {
		for _, t := range row.Terms {
			if orZero(t.Coef).Sign() != 0 {
				size := math.Abs(number.Float(t.Coef))
				least, most = min(least, size), max(most, size)
			}
		}
	}
	if most <= widest*least {
		return ""
	}
	return fmt.Sprintf("the coefficients run from %.2g to %.2g in size, so a floating-point solver may report a wrong optimum", least, most)
}

func (f *file) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(f, format, args...) // Flush reports a failure.
}

// comment writes text on short lines, since some readers have small buffers.
func (f *file) comment(mark, text string) {
	const width = 100
	line := mark + " "
	for _, r := range text {
		if !unicode.IsPrint(r) {
			r = ' '
		}
		if len(line) > width && (r == ' ' || len(line) > width+20) {
			f.printf("%s\n", line)
			line = mark + " "
		}
		line += string(r)
	}
	f.printf("%s\n", line)
}

var (
	// A name that begins with e could continue a number.
	plain   = regexp.MustCompile(`^[a-df-zA-DF-Z]\w{0,39}$`)
	keyword = regexp.MustCompile(`(?i)^(max|min)(imi[sz]e|imum)?$|^(obj|st|subject|such|bounds?|free|inf(inity)?|nan|` +
		`gen(erals?|cons)?|pwl(obj)?|scenario|semicontinuous|int(egers?)?|bin(ary|aries)?|semis?|sos|rhs|marker)$|^(row|column|bound)_\d+$`)
	unbracket = strings.NewReplacer("[", "_", ",", "_", "]", "") // r[1][2] becomes r_1_2
)

func (f *file) names(mark, kind string, n int, name func(int) string) []string {
	names, taken := make([]string, n), make(map[string]bool, n)
	for i := range names {
		if names[i] = unbracket.Replace(name(i)); !plain.MatchString(names[i]) || keyword.MatchString(names[i]) || taken[names[i]] {
			names[i] = kind + "_" + strconv.Itoa(i)
		}
		if names[i] != name(i) {
			f.comment(mark, names[i]+" is "+name(i))
		}
		taken[names[i]] = true
	}
	return names
}

func orZero(r *big.Rat) *big.Rat {
	if r == nil {
		return new(big.Rat)
	}
	return r
}

func decimal(r *big.Rat) string { return strconv.FormatFloat(number.Float(orZero(r)), 'g', -1, 64) }

func fraction(r *big.Rat) string { return orZero(r).RatString() }

func objective(m *lp.Model) (terms []lp.Term) {
	for j, c := range m.Columns {
		if orZero(c.Cost).Sign() != 0 {
			terms = append(terms, lp.Term{Column: j, Coef: c.Cost})
		}
	}
	return terms
}

// letter returns the sense of a row as MPS and VIPR write it.
func letter(s lp.Sense) string { return strings.Fields("L E G")[s-lp.AtMost] }
