package lp

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/table"
)

// grid writes a game of formulas on its grid. If the payoff splits, a row needs only a
// running sum for each product, where the plain form has n^2 nonzeros in all.
func (f *Formulation) grid(ctx context.Context, program *Program) error {
	p := program.plain()
	if p.Replies() == game.Stated {
		return fault.Inputf("stated strategies have no grid, and so no linear program")
	}
	staircase := program.Shape() != nil
	s, size := p.Game().Algorithm, p.Steps()+1
	perStep := 3 + 4*(len(s.Below)+len(s.Above)) + len(s.Extras) + len(s.Replies)
	if !s.Splits {
		perStep += size
	}
	if staircase {
		perStep = 10
	}
	if size >= maxTerms/perStep {
		return tooManyTerms(fmt.Sprintf("%d steps", p.Steps()))
	}
	f.Model.Notes = []string{"Column p<i> is the chance of strategy i; below and above are running sums."}
	t, err := table.Exact(ctx, p)
	if fault.IsInput(err) {
		t, err = table.Rounded(ctx, p)
		f.rounded, f.Model.Notes = true, append(f.Model.Notes, "The game's numbers are not all fractions, and are rounded to float64.")
	}
	if err != nil {
		return err
	}
	largest := slices.MaxFunc(t.Scale, arith.Exact.Cmp)
	if largest.Sign() == 0 {
		return fault.Inputf("opt is 0 on the whole grid, so there is no ratio")
	}
	scale, first := f.scaleFor(largest), f.mix(len(t.Norm))
	if !staircase { // payoffs may be negative
		f.Model.Maximize, f.Model.Columns[0].Free, f.Model.Rows[0].Sense = !p.Game().Cost, true, Equal
	}
	column := func(i int) int { return first + p.Index(i) }
	rows := make([]expression, len(t.Scale))
	for k, term := range t.Below {
		f.runningSums(fmt.Sprintf("below%d_", k), slices.All(term.Own), term, scale, column, rows)
	}
	for k, term := range t.Above {
		f.runningSums(fmt.Sprintf("above%d_", k), slices.Backward(term.Own), term, scale, column, rows)
	}
	for index := range rows {
		j := p.Index(index)
		row := rows[j]
		if j < t.Points {
			row.add(t.Tie[j].Mul(scale).Rat(), column(j))
			for i, payoffs := range t.Columns {
				row.add(payoffs[j].Mul(scale).Rat(), column(t.Points+i))
			}
		} else {
			for i, payoff := range t.Rows[j-t.Points] {
				row.add(payoff.Mul(scale).Rat(), column(i))
			}
		}
		f.order(row, t.Scale[j].Mul(scale).Rat())
	}
	f.weigh = func(p *Proposal) []float64 {
		weights := make([]float64, len(rows))
		for j := range min(len(rows), p.Weights.Len()) {
			weights[j] = p.Weights.At(j)
		}
		return weights
	}
	idle, err := idleOf(ctx, p)
	f.propose = func(primal, weights []float64) *Proposal {
		return &Proposal{Weights: mended(weights, idle.Adversary), Strategy: mended(primal[first:][:len(t.Norm)], idle.Algorithm)}
	}
	return err
}

// runningSums adds one product to the rows, going through the grid in the order in which its sum grows.
func (f *Formulation) runningSums(name string, own iter.Seq2[int, arith.Exact], term table.Term[arith.Exact], scale arith.Exact, column func(int) int, rows []expression) {
	var largest arith.Exact
	for _, x := range term.Own {
		largest = largest.Max(x).Max(arith.Exact{}.Sub(x))
	}
	if largest.Sign() == 0 || !slices.ContainsFunc(term.Reply, func(x arith.Exact) bool { return x.Sign() != 0 }) {
		return
	}
	ownScale, sum, left := powerOfTen(largest), nothing, len(term.Own)
	for j, x := range own {
		rows[j].add(term.Reply[j].Mul(scale).Quo(ownScale).Rat(), sum)
		if left--; left > 0 && x.Sign() != 0 {
			var next expression
			next.add(plusOne, sum)
			next.add(x.Mul(ownScale).Rat(), column(j))
			sum = f.define(fmt.Sprint(name, j), next)
		}
	}
}

func idleOf(ctx context.Context, p *game.Program) (*table.Idle, error) {
	t, err := table.Float(ctx, p)
	if err != nil {
		return nil, err
	}
	if p.Game().Cost {
		return table.NewIdle(t.Other(), -1)
	}
	return table.NewIdle(t.Other(), 1)
}

func mended(weights []float64, mend func([]approx.Float)) Vector {
	mix := make([]approx.Float, len(weights))
	for i, w := range weights {
		mix[i] = approx.Float(w)
	}
	mend(mix)
	for i, w := range mix {
		weights[i] = float64(w)
	}
	return Vector{Float: weights}
}
