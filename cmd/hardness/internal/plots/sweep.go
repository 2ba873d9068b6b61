package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify/prove"
)

// Sweep draws the bounds of a sweep, and their distance from the limit. Where
// neither the paper nor an estimate gives a limit, it draws their gap instead.
func Sweep(title, param string, rows []prove.Row) *Figure {
	limit, limitName := rows[0].Limit, "the paper's limit"
	if math.IsNaN(limit) {
		limit, limitName = rows[len(rows)-1].Estimate, "the estimated limit"
	}
	rows = slices.SortedFunc(slices.Values(rows), func(a, b prove.Row) int { return a.Value.Cmp(b.Value) })
	var upper, lower, gap, distance plotter.XYs
	for _, r := range rows {
		x, hi := number.Float(r.Value), number.Float(r.Bounds.Upper)
		upper = append(upper, plotter.XY{X: x, Y: hi})
		if d := math.Abs(hi - limit); d > 0 {
			distance = append(distance, plotter.XY{X: x, Y: d})
		}
		if r.Bounds.Lower == nil {
			continue
		}
		lo := number.Float(r.Bounds.Lower)
		if lower = append(lower, plotter.XY{X: x, Y: lo}); hi > lo {
			gap = append(gap, plotter.XY{X: x, Y: hi - lo})
		}
	}
	bounds, errors := newPanel("Certified bounds", param, "ratio"), newPanel("Error", param, "")
	bounds.computed("upper bound", upper)
	bounds.computed("lower bound", lower)
	errors.computed("upper bound's distance from "+limitName, distance)
	errors.computed("upper - lower", gap)
	first, last := upper[0].X, upper[len(upper)-1].X
	if !math.IsNaN(limit) {
		bounds.reference(limitName+", "+strconv.FormatFloat(limit, 'f', 6, 64), first, last, func(float64) float64 { return limit })
	}
	errors.log, errors.Y.Scale, errors.Y.Tick.Marker = true, plot.LogScale{}, decades{}
	if first > 0 && (param == "n" || last >= 100*first) {
		for _, p := range []*panel{bounds, errors} {
			p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, decades{}
		}
	}
	return &Figure{title, []*panel{bounds, errors}}
}
