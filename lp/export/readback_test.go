package export_test

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/export"
	"github.com/hardness/hardness/testdata/testkit"
)

func read(t *testing.T, text string) *lp.Model {
	return (*lp.Model)(testkit.Must(testkit.Must(program.Read(t.Context(), "stdin", strings.NewReader(text))).Build(nil)))
}

func readBack(t *testing.T, m *lp.Model, write func(io.Writer, *lp.Model) error) *lp.Model {
	var file strings.Builder
	testkit.Must(0, write(&file, m))
	return read(t, file.String())
}

// content is a model but for its names, the order of its columns, and the columns that are all zero.
func content(m *lp.Model, format func(*big.Rat) string) []string {
	text := func(r *big.Rat) string { return format(cmp.Or(r, new(big.Rat))) }
	all, columns := []string{fmt.Sprint(m.Maximize, text(m.Constant))}, make([]string, len(m.Columns))
	for i, row := range m.Rows {
		all = append(all, fmt.Sprint(row.Sense, " ", text(row.Bound)))
		for _, t := range row.Terms {
			if t.Coef.Sign() != 0 {
				columns[t.Column] += fmt.Sprint(" ", i, ":", text(t.Coef))
			}
		}
	}
	for j, c := range m.Columns {
		if columns[j] != "" || text(c.Cost) != "0" {
			columns[j] += fmt.Sprint(" ", c.Free, " ", text(c.Cost))
		}
	}
	slices.Sort(columns)
	return append(all, slices.DeleteFunc(columns, func(c string) bool { return c == "" })...)
}

func TestEveryExportReadsBack(t *testing.T) {
	models := []*lp.Model{unsafeNames()}
	for _, g := range games(t) {
		models = append(models, testkit.Must(lp.Formulate(t.Context(), g)).Model)
	}
	rounded := func(r *big.Rat) string { return fmt.Sprint(number.Float(r)) }
	for _, primal := range models {
		for _, m := range []*lp.Model{primal, primal.Dual()} {
			if !slices.Equal(content(readBack(t, m, export.ExactLP), (*big.Rat).RatString), content(m, (*big.Rat).RatString)) {
				t.Errorf("%s: the exact LP file differs", m.Name)
			}
			for name, write := range map[string]func(io.Writer, *lp.Model) error{"LP": export.LP, "MPS": export.MPS} {
				if !slices.Equal(content(readBack(t, m, write), rounded), content(m, rounded)) {
					t.Errorf("%s: the %s file differs", m.Name, name)
				}
			}
		}
	}
}

func TestPeersAgreeOnAConstant(t *testing.T) {
	for text, want := range map[string]string{
		"min\n 2 x + 7\nend": "7", "min\n x\nend": "0",
		"max\n x + constant - 0.5\nst\n constant: x + 2 constant <= 3\nbounds\n -1 <= x <= 1\nend": "3/2",
	} {
		m := read(t, text)
		wantValue(t, m, number.Must(want))
		wantValue(t, readBack(t, m, export.MPS), number.Must(want))
	}
}

func TestNoNumberIsWrittenAsInfinite(t *testing.T) {
	for _, text := range []string{"max\n x\nst\n x <= 1e30/1\nend", "max\n x\nst\n 1e400 x <= 1\nend", "min\n 1e400 x\nst\n x <= 1\nend"} {
		m := read(t, text)
		testkit.WantError(t, export.LP(io.Discard, m), "would read as infinite")
		testkit.WantError(t, export.MPS(io.Discard, m), "would read as infinite")
		if !slices.Equal(content(readBack(t, m, export.ExactLP), (*big.Rat).RatString), content(m, (*big.Rat).RatString)) {
			t.Errorf("%s: the exact LP file differs", text)
		}
	}
}
