package export

import (
	"io"
	"math"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
)

// LP writes a model in the CPLEX LP format, with each number rounded to a float64.
func LP(w io.Writer, m *lp.Model) error {
	f, err := startRounded(w, portable(m), `\`)
	if err != nil {
		return err
	}
	return f.writeLP(decimal, decimal)
}

// ExactLP is LP with fractions, which QSopt_ex reads but Clp and GLPK do not.
func ExactLP(w io.Writer, m *lp.Model) error {
	f, err := start(w, portable(m), `\`)
	if err != nil {
		return err
	}
	return f.writeLP(fraction, func(r *big.Rat) string {
		if math.Abs(number.Float(orZero(r))) >= program.Infinite {
			return r.String() // with a denominator, so that it is read as finite
		}
		return fraction(r)
	})
}

func (f *file) writeLP(format, formatBound func(*big.Rat) string) error {
	m := f.model
	sum := func(terms []lp.Term) {
		if len(terms) == 0 {
			f.printf(" 0 %s", f.columns[0])
		}
		for k, t := range terms {
			if k > 0 && k%4 == 0 {
				f.printf("\n  ")
			}
			f.printf(" %c %s %s", "-++"[t.Coef.Sign()+1], format(new(big.Rat).Abs(t.Coef)), f.columns[t.Column])
		}
	}
	f.printf("%s\n obj:", map[bool]string{true: "Maximize", false: "Minimize"}[m.Maximize])
	sum(objective(m))
	f.printf("\nSubject To\n")
	for i, row := range m.Rows {
		f.printf(" %s:", f.rows[i])
		sum(row.Terms)
		f.printf(" %s %s\n", []string{"<=", "=", ">="}[row.Sense-lp.AtMost], formatBound(row.Bound))
	}
	heading := "Bounds\n"
	for j, c := range m.Columns {
		if c.Free {
			f.printf("%s %s free\n", heading, f.columns[j])
			heading = ""
		}
	}
	f.printf("End\n")
	return f.Flush()
}
