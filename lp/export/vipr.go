package export

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// VIPR writes a maximisation and the proof of an upper bound on it, as a VIPR 1.0
// certificate in exact rationals. The proof is y, a feasible point of m.Dual().
// The bound is that point's objective, rounded up to 12 decimals.
func VIPR(w io.Writer, m *lp.Model, y []*big.Rat) error {
	if err := m.Err(); err != nil {
		return err
	}
	if !m.Maximize || len(y) != len(m.Rows) {
		return errors.New("VIPR needs a maximisation, and a multiplier for each of its rows")
	}
	reasons, bound, err := derive(m, y)
	if err != nil {
		return err
	}
	bound = number.Ceil(bound, number.Decimals)
	f, err := start(w, m, "%", "Proves that the maximum is at most "+bound.FloatString(number.Decimals)+".")
	if err != nil {
		return err
	}
	sum := func(terms []lp.Term) {
		f.printf("%d", len(terms))
		for _, t := range terms {
			f.printf(" %d %s", t.Column, fraction(t.Coef))
		}
	}
	f.printf("VER 1.0\nVAR %d\n%s\nINT 0\nOBJ max\n", len(m.Columns), strings.Join(f.columns, "\n"))
	sum(objective(m))
	signed := signedColumns(m)
	f.printf("\nCON %d %d\n", len(signed)+len(m.Rows), len(signed))
	for _, j := range signed {
		f.printf("bound_%d G 0 1 %d 1\n", j, j)
	}
	for i, row := range m.Rows {
		f.printf("%s %s %s ", f.rows[i], letter(row.Sense), fraction(row.Bound))
		sum(row.Terms)
		f.printf("\n")
	}
	f.printf("RTP range -inf %s\nSOL 0\nDER 1\nobj L %[1]s OBJ { lin ", fraction(bound))
	sum(reasons)
	f.printf(" } -1\n")
	return f.Flush()
}

// signedColumns lists the columns that are at least zero. VIPR needs a row for each, ahead of the others.
func signedColumns(m *lp.Model) (signed []int) {
	for j, c := range m.Columns {
		if !c.Free {
			signed = append(signed, j)
		}
	}
	return signed
}

// derive returns multipliers, by VIPR's row numbers, that add up to "objective <= bound".
func derive(m *lp.Model, y []*big.Rat) (reasons []lp.Term, bound *big.Rat, err error) {
	signed := signedColumns(m)
	bound = new(big.Rat)
	left := make([]*big.Rat, len(m.Columns)) // the objective, less the rows' sum
	for j, c := range m.Columns {
		left[j] = new(big.Rat).Set(orZero(c.Cost))
	}
	for i, row := range m.Rows {
		by := orZero(y[i])
		if by.Sign() == 0 {
			continue
		}
		if by.Sign() < 0 && row.Sense != lp.Equal {
			return nil, nil, fmt.Errorf("the multiplier of row %q is negative", row.Name)
		}
		if row.Sense == lp.AtLeast {
			by = new(big.Rat).Neg(by)
		}
		reasons = append(reasons, lp.Term{Column: len(signed) + i, Coef: by})
		bound.Add(bound, new(big.Rat).Mul(by, orZero(row.Bound)))
		for _, t := range row.Terms {
			left[t.Column].Sub(left[t.Column], new(big.Rat).Mul(by, t.Coef))
		}
	}
	for j, c := range m.Columns {
		if left[j].Sign() > 0 || c.Free && left[j].Sign() < 0 {
			return nil, nil, fmt.Errorf("the multipliers are not feasible at column %q", c.Name)
		}
	}
	for k, j := range signed {
		if left[j].Sign() != 0 {
			reasons = append(reasons, lp.Term{Column: k, Coef: left[j]})
		}
	}
	return reasons, bound, nil
}
