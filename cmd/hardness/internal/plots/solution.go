package plots

import (
	"context"
	"math/big"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/explain"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/stair"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/verify"
)

// Solution draws the two strategies of a certificate, for which the checker gave an
// upper bound. A limit, if not nil, adds the paper's curve to those of an instance.
func Solution(ctx context.Context, c *verify.Certificate, upper *big.Rat, limit *paper.Limit) (f *Figure, err error) {
	f = &Figure{subtitle: readable(c.Game.Label)}
	bound := number.Up(upper, 6)
	switch {
	case c.Game.Program != nil:
		f.title, f.rows = "The program's value is at most "+bound, program(c)
		return f, nil
	case c.Game.Targeted():
		f.title = "On this instance, no mix of targets gives " + strings.ToUpper(string(c.Game.Class)) + " a ratio above " + bound
	case c.Game.Instance.HasFree():
		f.title = "In the limit of rare prizes, no order-unaware algorithm has a ratio above " + bound
	default:
		f.title = "On this instance, no order-unaware algorithm has a ratio above " + bound
	}
	f.rows, err = instance(ctx, c, limit)
	return f, err
}

// program draws both players' chances on the grid of a written program.
func program(c *verify.Certificate) []row {
	p := c.Game.Program
	shape := p.Shape()
	start, step := number.Float(shape.Start), number.Float(shape.Step)
	point := func(i int) float64 { return start + float64(i)*step }
	algorithm := mix{"The algorithm (primal)", "target y", point, explain.Shares(c.Proposal.Strategy), nil}
	adversary := mix{"The adversary (dual)", "y", point, explain.Shares(c.Proposal.Weights), nil}
	if shape.Last != nil {
		algorithm.variable, algorithm.others = "the rung at which it stops", []string{"no rung"}
		adversary.variable, adversary.others = "the rung after which the prize comes", []string{"order π"}
	}
	if len(algorithm.chances) == 0 {
		algorithm.player, algorithm.chances = "The certificate has no algorithm", make([]float64, shape.Size())
	}
	rows, primal, dual := mixes(algorithm, adversary)
	limit := paper.LimitOf(p.Name(), p.Args(), "")
	if limit == nil {
		return rows
	}
	density, _ := limit.Density()
	if !limit.Dual {
		primal.reference("the paper's rho", start, point(shape.N), density)
		return rows
	}
	// The paper's weights make the expected optimum 1, and ours sum to 1.
	opt, scale := stair.EntriesOf[arith.Float](shape).Opt, 0.0
	for j, chance := range adversary.chances {
		scale += chance * float64(opt.At(j))
	}
	dual.reference("the paper's lambda, scaled to a chance", start, point(shape.N), func(x float64) float64 { return scale * density(x) })
	return rows
}
