package export

import (
	"io"
	"math/big"

	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
)

// MPS writes a model in free MPS format, with each number rounded to a float64.
// Readers disagree on how MPS states a maximum, so it writes one as the minimum
// of the negated objective, with a comment from which lp.ReadProgram restores the maximum.
func MPS(w io.Writer, m *lp.Model) error {
	remark := "This is a minimisation."
	if m.Maximize {
		remark = program.Negated
	}
	m = portable(m)
	f, err := startRounded(w, m, "*", remark)
	if err != nil {
		return err
	}
	f.printf("NAME hardness FREE\nROWS\n N obj\n")
	type entry struct {
		row  int
		coef *big.Rat
	}
	entries := make([][]entry, len(m.Columns))
	for i, row := range m.Rows {
		f.printf(" %s %s\n", letter(row.Sense), f.rows[i])
		for _, t := range row.Terms {
			entries[t.Column] = append(entries[t.Column], entry{i, t.Coef})
		}
	}
	f.printf("COLUMNS\n")
	for j, c := range m.Columns {
		cost := orZero(c.Cost)
		if m.Maximize {
			cost = new(big.Rat).Neg(cost)
		}
		if cost.Sign() != 0 || len(entries[j]) == 0 {
			f.printf(" %s obj %s\n", f.columns[j], decimal(cost))
		}
		for _, e := range entries[j] {
			f.printf(" %s %s %s\n", f.columns[j], f.rows[e.row], decimal(e.coef))
		}
	}
	f.printf("RHS\n")
	for i, row := range m.Rows {
		if orZero(row.Bound).Sign() != 0 {
			f.printf(" RHS %s %s\n", f.rows[i], decimal(row.Bound))
		}
	}
	heading := "BOUNDS\n"
	for j, c := range m.Columns {
		if c.Free {
			f.printf("%s FR BOUND %s\n", heading, f.columns[j])
			heading = ""
		}
	}
	f.printf("ENDATA\n")
	return f.Flush()
}
