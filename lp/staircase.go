package lp

import (
	"fmt"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/stair"
)

// staircase writes a program with three running sums, where the paper's form
// has n^2/2 nonzeros. Row j is
//
//	under_j + over_j + Late_j * rest_j >= ratio * Opt_j,
//
// where under_j sums Under_i p_i over i <= j, and over_j and rest_j sum Over_i p_i and p_i over i > j.
func (f *Formulation) staircase(p *Program) error {
	const termsPerStep = 10
	n := p.Size()
	if n > maxTerms/termsPerStep {
		return tooManyTerms(fmt.Sprintf("%d steps", p.Shape().N))
	}
	f.Model.Notes = []string{"Column p<i> is the chance of strategy i; under, over and rest are running sums."}
	e := stair.EntriesOf[arith.Exact](p.Shape())
	first := f.mix(n)
	sum := func(name string, j, before, i int, coef arith.Exact) int {
		var s expression
		s.add(plusOne, before)
		s.add(coef.Rat(), first+i)
		return f.define(fmt.Sprint(name, j), s)
	}
	over, rest := make([]int, n), make([]int, n)
	over[n-1], rest[n-1] = nothing, nothing
	for j := n - 2; j >= 0; j-- {
		over[j], rest[j] = sum("over", j, over[j+1], j+1, e.Over.At(j+1)), nothing
		if len(p.Shape().Late) > 0 {
			rest[j] = sum("rest", j, rest[j+1], j+1, arith.Of[arith.Exact](plusOne))
		}
	}
	under := nothing
	for j := range n {
		under = sum("under", j, under, j, e.Under.At(j))
		var reward expression
		reward.add(plusOne, under)
		reward.add(plusOne, over[j])
		reward.add(e.Late.At(j).Rat(), rest[j])
		f.order(reward, e.Opt.At(j).Rat())
	}
	f.propose = func(primal, weights []float64) *Proposal {
		return &Proposal{Weights: Vector{Float: weights}, Strategy: Vector{Float: primal[first : first+n]}}
	}
	f.weigh = func(p *Proposal) []float64 {
		weights := make([]float64, n)
		for j := range min(n, p.Weights.Len()) {
			weights[j] = p.Weights.At(j)
		}
		return weights
	}
	return nil
}
