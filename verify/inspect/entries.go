package inspect

import (
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// Entry is a variable of a linear program with its value, or a row with its multiplier.
type Entry struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Exact string  `json:"exact"` // as a fraction
}

func (s *Strategies) entries(m *lp.Model, proof linear.Solution) {
	column, row := func(j int) string { return m.Columns[j].Name }, func(i int) string { return m.Rows[i].Name }
	s.Variables, s.Direction = nonzero(proof.Primal, column), nonzero(proof.Ray, column)
	point := make([]float64, len(proof.Primal))
	for j, x := range proof.Primal {
		point[j] = number.Float(x)
	}
	for i, y := range proof.Dual {
		if y.Sign() != 0 || len(point) > 0 && tight(m.Rows[i], point) {
			s.Rows = append(s.Rows, entry(row(i), y))
		}
	}
}

func nonzero(values []*big.Rat, name func(int) string) (entries []Entry) {
	for i, v := range values {
		if v.Sign() != 0 {
			entries = append(entries, entry(name(i), v))
		}
	}
	return entries
}

func entry(name string, v *big.Rat) Entry {
	return Entry{name, max(-math.MaxFloat64, min(number.Float(v), math.MaxFloat64)), v.RatString()}
}

// tight reports whether a point meets a row with equality, to about nine digits.
func tight(row lp.Row, point []float64) bool {
	var sum, size float64
	if row.Bound != nil {
		sum = -number.Float(row.Bound)
	}
	for _, t := range row.Terms {
		term := number.Float(t.Coef) * point[t.Column]
		sum, size = sum+term, size+math.Abs(term)
	}
	return math.Abs(sum) <= slight*size
}
