package plot

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify/prove"
)

// rounding is the size below which a difference of bounds comes from the arithmetic, and says nothing of the game.
const rounding = 1e-9

// Sweep draws the bounds of a sweep against its parameter, for any kind of target. A second panel has their distance from the
// limit, if the paper or an estimate gives one, and their gap, if that is more than rounding.
// Rows with no upper bound are left out.
func Sweep(title, param string, rows []prove.Row) *Figure {
	if rows = slices.DeleteFunc(slices.Clone(rows), func(r prove.Row) bool { return r.Bounds.Upper == nil }); len(rows) == 0 {
		return &Figure{title: readable(title), subtitle: "No row has an upper bound"}
	}
	limit, limitName := rows[0].Limit, "the paper's limit"
	if math.IsNaN(limit) {
		limit, limitName = rows[len(rows)-1].Estimate, "the estimated limit"
	}
	rows = slices.SortedFunc(slices.Values(rows), func(a, b prove.Row) int { return a.Value.Cmp(b.Value) })
	var upper, lower, gap, distance plotter.XYs
	for _, r := range rows {
		x, hi := number.Float(r.Value), number.Float(r.Bounds.Upper)
		upper = append(upper, plotter.XY{X: x, Y: hi})
		if d := math.Abs(hi - limit); d > rounding*math.Abs(hi) {
			distance = append(distance, plotter.XY{X: x, Y: d})
		}
		if r.Bounds.Lower == nil {
			continue
		}
		lo := number.Float(r.Bounds.Lower)
		if lower = append(lower, plotter.XY{X: x, Y: lo}); hi-lo > rounding*math.Abs(hi) {
			gap = append(gap, plotter.XY{X: x, Y: hi - lo})
		}
	}
	bounds, errors := newPanel("Proved bounds", param, "value"), newPanel("Error in the value", param, "")
	if len(gap) == 0 && len(lower) == len(upper) {
		bounds.series("both bounds", blue, draw.CircleGlyph{}, upper)
	} else {
		bounds.series("upper bound", blue, draw.CircleGlyph{}, upper)
		bounds.series("lower bound", vermilion, draw.CrossGlyph{}, lower)
	}
	errors.series("upper bound's distance from that limit", green, draw.CircleGlyph{}, distance)
	errors.series("upper - lower", purple, draw.RingGlyph{}, gap)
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
	panels := []*panel{bounds}
	if len(distance)+len(gap) > 0 {
		panels = append(panels, errors)
	}
	return &Figure{title: readable(title), rows: []row{{2.8 * vg.Inch, panels}}}
}
