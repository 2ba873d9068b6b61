package lp

import (
	"context"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/internal/targets"
)

// targets writes the game of STA, TVA or TVD: a column for each range of
// targets on which no reward changes, and a row for each order.
func (f *Formulation) targets(ctx context.Context, g Game) error {
	table, err := rules.TableOf[arith.Exact](ctx, g.Class, (*boxes.Instance)(g.Instance))
	if err != nil {
		return err
	}
	if len(table.Orders) > maxTerms/len(table.Targets) {
		return tooManyTerms(fmt.Sprintf("%d orders and %d ranges of targets", len(table.Orders), len(table.Targets)))
	}
	var largest arith.Exact
	for _, c := range table.Curves {
		largest = largest.Max(c.Optimum)
	}
	scale := f.scaleFor(largest)
	first := f.mix(len(table.Targets))
	for k := range table.Targets {
		f.Model.Notes = append(f.Model.Notes, fmt.Sprintf("p%d is the chance of the %s target %s", k, g.Class, number.Brief(targets.Short(table, k))))
	}
	for j, c := range table.Curves {
		var reward expression
		for k, r := range table.Row(j) {
			reward.add(r.Mul(scale).Rat(), first+k)
		}
		f.order(reward, c.Optimum.Mul(scale).Rat())
	}
	f.propose = func(primal, weights []float64) *Proposal {
		p := &Proposal{}
		for j, w := range weights {
			if w > 0 {
				p.Orders, p.Weights.Float = append(p.Orders, table.Orders[j]), append(p.Weights.Float, w)
			}
		}
		for k, chance := range primal[first:] {
			if chance > 0 {
				p.Targets, p.Strategy.Float = append(p.Targets, targets.Short(table, k)), append(p.Strategy.Float, chance)
			}
		}
		return p
	}
	f.weigh = func(p *Proposal) []float64 {
		weights := make([]float64, len(table.Orders))
		for i, order := range p.Orders {
			if j := slices.IndexFunc(table.Orders, func(o []int) bool { return slices.Equal(o, order) }); j >= 0 {
				weights[j] += p.Weights.At(i)
			}
		}
		return weights
	}
	return nil
}
