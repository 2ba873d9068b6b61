package interior

import (
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
)

// mendEnds fits the algorithm's mix to the replies beside an end of the range, which the
// grid lacks, if opt vanishes there and that end's payoff outgrows it. A cost must avoid
// such an end, so the whole mix moves one step away. For a reward, a little weight on
// the end earns the value up to the next point.
func mendEnds(p *game.Program, mix []float, value float) {
	g, n := p.Game(), p.Steps()
	for _, end := range []struct{ point, next, side int }{{0, 1, 0}, {n, n - 1, 2}} {
		x := g.Point(end.point, n)
		ratio := func(share float64) float64 {
			y := x.Add(g.Point(end.next, n).Sub(x).Mul(x.OfFloat(share)))
			return formula.Eval(g.Algorithm.Payoff[end.side], x, y).Quo(formula.Eval(g.Algorithm.Scale, y, y)).Float()
		}
		if !formula.IsZero(formula.Eval(g.Algorithm.Scale, x, x)) || !(ratio(1e-20) > 10*max(1, ratio(1e-10))) {
			continue
		}
		if g.Cost && mix[end.point] > 0 {
			step, far := end.next-end.point, n-end.point
			for k := far; k != end.point; k -= step {
				mix[k], mix[k-step] = mix[k]+mix[k-step], 0
			}
		} else if atNext := float(ratio(1)); !g.Cost && atNext > value {
			total := float(0)
			for _, weight := range mix {
				total += weight
			}
			mix[end.point] = max(mix[end.point], total*value/atNext)
		}
	}
}
