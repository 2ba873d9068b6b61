package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

// VIPR writes a program and the proof of a bound on it, as a VIPR 1.0 certificate in exact rationals.
// The proof is y, a feasible point of m.Dual(). The bound is that point's objective, rounded outward
// to 12 decimals: an upper bound on a maximum, or a lower bound on a minimum.
func VIPR(w io.Writer, m *lp.Model, y []*big.Rat) error {
	if len(y) != len(m.Rows) {
		return errors.New("VIPR needs a multiplier for each row")
	}
	var p lp.Proposal
	for _, multiplier := range y {
		p.Linear.Dual = append(p.Linear.Dual, orZero(multiplier))
	}
	return VIPRProof(context.Background(), w, m, &p)
}

// VIPRProof is VIPR for all that a proposal proves about a linear program: both bounds, which are not
// rounded if they are equal, or that it is infeasible. The format cannot say that a program is unbounded.
func VIPRProof(ctx context.Context, w io.Writer, m *lp.Model, p *lp.Proposal) error {
	proof := p.Linear
	switch {
	case proof.Outcome == linear.Unbounded:
		return fault.Inputf("VIPR cannot say that a program is unbounded; export to Coq, or keep the certificate")
	case len(proof.Dual) == 0 && len(m.Rows) > 0:
		return fault.Inputf("VIPR needs multipliers for the rows, and this proof has none; solve the program again")
	}
	m, proof = withoutConstant(m, proof)
	lower, upper, err := linear.Check(ctx, (*linear.Program)(m), proof)
	if err != nil {
		return fmt.Errorf("the proof is not feasible: %w", err)
	}
	reasons, err := derive(m, proof)
	if err != nil {
		return err
	}
	c := claimOf(m, proof.Outcome, lower, upper)
	f, err := start(w, m, "%", "Proves that "+c.words+".")
	if err != nil {
		return err
	}
	sum := func(terms []lp.Term) {
		f.printf("%d", len(terms))
		for _, t := range terms {
			f.printf(" %d %s", t.Column, fraction(t.Coef))
		}
	}
	f.printf("VER 1.0\nVAR %d\n%s\nINT 0\nOBJ %s\n", len(m.Columns), strings.Join(f.columns, "\n"), c.goal)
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
	f.printf("RTP %s\nSOL %d\n", c.relation, min(1, len(proof.Primal)))
	if len(proof.Primal) > 0 {
		f.printf("point ")
		sum(nonzero(proof.Primal))
		f.printf("\n")
	}
	f.printf("DER 1\nobj %s { lin ", c.derived)
	sum(reasons)
	f.printf(" } -1\n")
	return f.Flush()
}

// withoutConstant returns the portable model, and the proof with the column and the row that this adds.
func withoutConstant(m *lp.Model, proof linear.Solution) (*lp.Model, linear.Solution) {
	out := portable(m)
	if out == m {
		return m, proof
	}
	if len(proof.Primal) > 0 {
		proof.Primal = append(slices.Clip(proof.Primal), big.NewRat(1, 1))
	}
	multiplier := new(big.Rat)
	if proof.Outcome == linear.Valued {
		multiplier = orZero(m.Constant)
	}
	proof.Dual = append(slices.Clip(proof.Dual), multiplier)
	return out, proof
}

// claim is what a file proves: in words, as its relation to prove, and as the row that it derives.
type claim struct{ goal, words, relation, derived string }

func claimOf(m *lp.Model, outcome linear.Outcome, lower, upper *big.Rat) claim {
	exact := lower != nil && upper != nil && lower.Cmp(upper) == 0
	low, high, sides := "-inf", "inf", []string{}
	switch {
	case exact:
		low, high, sides = fraction(lower), fraction(upper), []string{fraction(lower)}
	case lower != nil:
		low, sides = fraction(number.Floor(lower, number.Decimals)), []string{"at least " + number.Down(lower, number.Decimals)}
	}
	if upper != nil && !exact {
		high, sides = fraction(number.Ceil(upper, number.Decimals)), append(sides, "at most "+number.Up(upper, number.Decimals))
	}
	c, absurd := claim{goal: "min", derived: "G " + low + " OBJ"}, "G 1 0"
	if m.Maximize {
		c, absurd = claim{goal: "max", derived: "L " + high + " OBJ"}, "L -1 0"
	}
	c.words, c.relation = "the "+c.goal+"imum is "+strings.Join(sides, " and "), "range "+low+" "+high
	if outcome == linear.Infeasible {
		c.words, c.relation, c.derived = "the program is infeasible", "infeas", absurd
	}
	return c
}

func nonzero(values []*big.Rat) (terms []lp.Term) {
	for j, v := range values {
		if v.Sign() != 0 {
			terms = append(terms, lp.Term{Column: j, Coef: v})
		}
	}
	return terms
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

// derive returns multipliers, by VIPR's row numbers, that add up to the objective exactly, or to
// zero if the program is infeasible. The columns' bounds make up what the checked proof leaves over.
func derive(m *lp.Model, proof linear.Solution) (reasons []lp.Term, err error) {
	y, unit, err := linear.Whole("the multipliers", proof.Dual, len(m.Rows))
	if err != nil {
		return nil, err
	}
	signed, left := signedColumns(m), make([]linear.Sum, len(m.Columns)) // the objective, less the rows' sum
	for _, reason := range nonzero(proof.Dual) {
		i, row := reason.Column, m.Rows[reason.Column]
		if row.Sense == lp.AtLeast && m.Maximize || row.Sense == lp.AtMost && !m.Maximize {
			reason.Coef = new(big.Rat).Neg(reason.Coef)
		} else {
			y[i].Neg(&y[i])
		}
		reasons = append(reasons, lp.Term{Column: len(signed) + i, Coef: reason.Coef})
		for _, t := range row.Terms {
			left[t.Column].Add(t.Coef, &y[i])
		}
	}
	for k, j := range signed {
		if proof.Outcome == linear.Valued {
			left[j].Add(m.Columns[j].Cost, unit)
		}
		by, err := left[j].Over(unit)
		if err != nil {
			return nil, err
		}
		if by.Sign() != 0 {
			reasons = append(reasons, lp.Term{Column: k, Coef: by})
		}
	}
	return reasons, nil
}
