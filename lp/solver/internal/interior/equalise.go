package interior

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/table"
)

type exact = arith.Exact

// maxExactSteps limits the grid of a game file under Exact.
const maxExactSteps = 5000

var errNoExact = errors.New("the exact optimum was not found, since floating point cannot tell which choices it uses; try another n, or leave out --exact")

// SolveExactly finds the optimum of a game of formulas as fractions. The interior-point
// method ends inside the set of optimal strategies, where each choice has either weight
// or slack. So it is enough to solve the equations of the choices with weight.
func SolveExactly(ctx context.Context, p *game.Program) (algorithm, adversary []arith.Exact, err error) {
	if p.Steps() > maxExactSteps {
		return nil, nil, fault.Inputf("too large for exact arithmetic: the limit on n is %d", maxExactSteps)
	}
	t, err := table.Exact(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	m, err := run(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	var mixes [2][]exact
	var values [2]exact
	for k, t := range []*table.Table[exact]{t, t.Other()} {
		if mixes[k], values[k], err = equalise(ctx, t, m.players[k].best, m.supports[k], m.supports[1-k]); err != nil {
			return nil, nil, err
		}
	}
	if values[0].Cmp(values[1]) != 0 || slices.ContainsFunc(slices.Concat(mixes[0], mixes[1]), func(x exact) bool { return x.Sign() < 0 }) {
		return nil, nil, errNoExact
	}
	return whole(mixes[0]), whole(mixes[1]), nil
}

// equalise returns a mix on a support that earns the same ratio against all tight replies, and that ratio.
// Where the equations leave a choice, it stays near the guess.
func equalise(ctx context.Context, t *table.Table[exact], guess []float, support, tight []bool) (mix []exact, ratio exact, err error) {
	e, one := &equations{ctx: ctx}, arith.Int[exact](1)
	unit, value := e.unknown(one), e.unknown(exact{})
	var norm float
	for i, weight := range guess {
		norm += weight * arith.Of[float](t.Norm[i].Rat())
	}
	near := func(i int) exact { return one.OfFloat(float64(guess[i] / norm)) }
	weights, terms := make([]int, len(t.Norm)), slices.Concat(t.Below, t.Above)
	totals, sums := make([]int, len(terms)), slices.Repeat([]int{none}, len(terms))
	for k := range totals {
		totals[k] = e.unknown(exact{})
	}
	// The unknowns follow the grid, with running sums, so that each equation is short.
	weigh := func(i int) {
		if weights[i] = none; support[i] {
			weights[i] = e.unknown(near(i))
		}
	}
	for i := t.Points; i < len(weights); i++ {
		weigh(i)
	}
	for j := range t.Points {
		weigh(j)
		row := []entry{{value, minus(t.Scale[j])}, {weights[j], t.Tie[j]}}
		for k, term := range terms {
			before := sums[k]
			if support[j] {
				sums[k] = e.define(entry{before, one}, entry{weights[j], term.Own[j]})
			}
			if k < len(t.Below) {
				row = append(row, entry{before, term.Reply[j]})
			} else {
				row = append(row, entry{totals[k], term.Reply[j]}, entry{sums[k], minus(term.Reply[j])})
			}
		}
		for i, column := range t.Columns {
			row = append(row, entry{weights[t.Points+i], column[j]})
		}
		if tight[j] {
			e.add(row...)
		}
	}
	for k := len(t.Below); k < len(terms); k++ {
		if sums[k] != none {
			e.guesses[totals[k]] = e.guesses[sums[k]]
		}
		e.add(entry{totals[k], one}, entry{sums[k], minus(one)})
	}
	dot := func(coefs []exact, last entry) {
		row := []entry{last}
		for i, c := range coefs {
			row = append(row, entry{weights[i], c})
		}
		e.add(row...)
	}
	for j, row := range t.Rows {
		if tight[t.Points+j] {
			dot(row, entry{value, minus(t.Scale[t.Points+j])})
		}
	}
	dot(t.Norm, entry{unit, minus(one)})
	x, err := e.solve()
	if err != nil || e.pivots[unit] != nil {
		return nil, ratio, cmp.Or(err, errNoExact)
	}
	mix = make([]exact, len(weights))
	for i, w := range weights {
		if w != none {
			mix[i] = x[w]
		}
	}
	return mix, x[value], nil
}

func minus(x exact) exact { return exact{}.Sub(x) }

// whole scales weights to whole numbers, which the checker adds far more quickly than long fractions.
func whole(weights []exact) []exact {
	common := big.NewInt(1)
	for _, w := range weights {
		den := w.Rat().Denom()
		common.Mul(common, new(big.Int).Quo(den, new(big.Int).GCD(nil, nil, common, den)))
	}
	for i, w := range weights {
		weights[i] = w.Mul(arith.Of[exact](new(big.Rat).SetInt(common)))
	}
	return weights
}
