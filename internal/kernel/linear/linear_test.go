package linear_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/testdata/testkit"
)

func row(name, coefs string, sense linear.Sense, bound int64) linear.Row {
	r := linear.Row{Name: name, Sense: sense, Bound: big.NewRat(bound, 1)}
	for j, coef := range testkit.Rats(coefs) {
		r.Terms = append(r.Terms, linear.Term{Column: j, Coef: coef})
	}
	return r
}

// program has the objective x + z + 5, with z free.
func program(maximize bool, rows ...linear.Row) *linear.Program {
	one := big.NewRat(1, 1)
	return &linear.Program{
		Maximize: maximize, Rows: rows, Constant: big.NewRat(5, 1),
		Columns: []linear.Column{{Name: "x", Cost: one}, {Name: "z", Cost: one, Free: true}},
	}
}

func TestProofsAndRefusals(t *testing.T) {
	rows := []linear.Row{row("cap", "1/2 1/3", linear.AtMost, 1), row("tie", "1 -1", linear.Equal, 1), row("floor", "0 1", linear.AtLeast, 0)}
	most, least, open := program(true, rows...), program(false, rows...), program(true, rows[1:]...)
	clash := []linear.Row{row("low", "1 1", linear.AtMost, 1), row("high", "1 1", linear.AtLeast, 2)}
	for _, c := range []struct {
		p                       *linear.Program
		outcome                 linear.Outcome
		primal, dual, ray, want string
	}{
		{most, "", "8/5 3/5", "12/5 -1/5 0", "", "36/5 36/5"},
		{most, "", "1 0", "", "", "6/1 <nil>"},
		{most, "", "", "3 0 0", "", "<nil> 8/1"},
		{least, "", "8/5 3/5", "0 1 2", "", "6/1 36/5"},
		{most, "", "2 1", "", "", `the point breaks row 1, "cap": its left side less its right is 1/3`},
		{most, "", "1/2 0", "", "", `the point breaks row 2, "tie": its left side less its right is -0.5`},
		{most, "", "0 -1", "", "", `the point breaks row 3, "floor": its left side less its right is -1`},
		{most, "", "-1 0", "", "", `the point is negative at column "x": -1`},
		{most, "", "1", "", "", "the point must have 2 numbers"},
		{most, "", "", "6 0 0", "", `the multipliers fail at column "z": the rows' sum less the cost is 1`},
		{most, "", "", "0 -1 0", "", `the multipliers fail at column "x": the rows' sum less the cost is -2`},
		{most, "", "", "0 1 -2", "", `the multiplier of row 3, "floor", is negative: -2`},
		{least, "", "", "0 2 3", "", `the multipliers fail at column "x": the rows' sum less the cost is 1`},
		{most, "", "", "", "", "the proof's parts do not fit its outcome"},
		{most, "", "1 0", "", "1 1", "the proof's parts do not fit its outcome"},
		{most, "optimal", "1 0", "", "", "the proof's parts do not fit its outcome"},
		{program(true, clash...), linear.Infeasible, "", "1 1", "", "<nil> <nil>"},
		{program(false, clash...), linear.Infeasible, "", "1 1", "", "<nil> <nil>"},
		{most, linear.Infeasible, "", "0 0 0", "", "the rows add up to no contradiction: their right sides give 0"},
		{most, linear.Infeasible, "", "3 0 1", "", "the rows add up to no contradiction: their right sides give 3"},
		{least, linear.Infeasible, "", "3 0 1", "", "the rows add up to no contradiction: their right sides give -3"},
		{open, linear.Unbounded, "1 0", "", "1 1", "<nil> <nil>"},
		{program(false), linear.Unbounded, "0 0", "", "0 -1", "<nil> <nil>"},
		{program(false), linear.Unbounded, "0 0", "", "0 1", "the ray gains nothing: it changes the objective by 1"},
		{open, linear.Unbounded, "1 0", "", "0 0", "the ray gains nothing: it changes the objective by 0"},
		{open, linear.Unbounded, "", "", "1 1", "the point must have 2 numbers"},
		{most, linear.Unbounded, "1 0", "", "1 1", `the ray breaks row 1, "cap": its left side less its right is 5/6`},
	} {
		s := linear.Solution{Outcome: c.outcome, Primal: testkit.Rats(c.primal), Dual: testkit.Rats(c.dual), Ray: testkit.Rats(c.ray)}
		lower, upper, err := linear.Check(t.Context(), c.p, s)
		got := fmt.Sprint(lower, upper)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%v: got %s, want %s", s, got, c.want)
		}
	}
}

func TestLongNumbersAreRefused(t *testing.T) {
	power := func(base, n int64) *big.Rat {
		return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil))
	}
	p, halves := program(true, row("cap", "1 1", linear.AtMost, 1)), []*big.Rat{power(2, linear.MaxBits/2), power(3, linear.MaxBits/2)}
	_, _, err := linear.Check(t.Context(), p, linear.Solution{Primal: halves})
	testkit.WantError(t, err, "131072 bits")

	// The sum that is lost must not pass for one that holds.
	p.Rows[0].Terms[0].Coef, p.Rows[0].Terms[1].Coef, p.Rows[0].Sense = halves[0], halves[1], linear.AtLeast
	_, _, err = linear.Check(t.Context(), p, linear.Solution{Primal: testkit.Rats("1 1")})
	testkit.WantError(t, err, "131072 bits")

	p.Constant = power(2, linear.MaxBits)
	testkit.WantError(t, p.Err(), "131072 bits")
}
