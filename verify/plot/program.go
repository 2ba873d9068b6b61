package plot

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/verify"
)

// programRows draws the variables of a linear program, and under them the multipliers of its rows. A certificate may lack either.
func programRows(c *verify.Certificate) []row {
	m, proof := c.Game.Linear, c.Proposal.Linear
	return slices.Concat(
		seriesRows(seriesOf(proof.Primal, func(j int) string { return m.Columns[j].Name }), "The variables", "", blue),
		seriesRows(seriesOf(proof.Dual, func(i int) string { return m.Rows[i].Name }), "The multipliers", "Multipliers of ", green))
}

// seriesRows gives a panel to each of the first few series, and states the rest. A prefix goes before each name.
func seriesRows(all []*series, what, prefix string, colour color.NRGBA) (rows []row) {
	const mostPanels, mostAcross, mostRemarks = 6, 3, 12
	var panels []*panel
	var scalars []*series
	var remarks []string
	for _, s := range all {
		switch {
		case s.letters == nil:
			scalars = append(scalars, s)
		case slices.Min(s.values) == slices.Max(s.values) && s.values[0] == 0:
			remarks = append(remarks, prefix+s.name+": all 0")
		case len(panels) == mostPanels:
			remarks = append(remarks, prefix+s.name+": not drawn")
		case len(s.letters) == 1:
			panels = append(panels, s.curve(prefix+s.name, colour))
		default:
			panels = append(panels, s.heatMap(prefix+s.name, colour))
		}
	}
	if len(panels) == 0 && len(all) > 0 || len(scalars) > mostRemarks {
		panels = append(panels, named(what, scalars, colour))
	}
	var stated []string
	for _, s := range scalars {
		if prefix == "" {
			stated = append(stated, fmt.Sprintf("%s = %.6g", s.name, s.values[0]))
		} else {
			stated = append(stated, fmt.Sprintf("multiplier of %s: %.6g", s.name, s.values[0]))
		}
	}
	for _, list := range [][]string{stated, remarks} {
		if len(list) > mostRemarks {
			list = append(list[:mostRemarks-1], fmt.Sprintf("and %d more", len(list)-mostRemarks+1))
		}
		for _, remark := range list {
			panels[len(panels)-1].explain(remark)
		}
	}
	count := max((len(panels)+mostAcross-1)/mostAcross, 1)
	for across := range slices.Chunk(panels, max((len(panels)+count-1)/count, 1)) {
		rows = append(rows, row{1.9 * vg.Inch, across})
	}
	return rows
}

// curve draws values against their one index.
func (s *series) curve(title string, colour color.NRGBA) *panel {
	points := make(plotter.XYs, len(s.values))
	for i, v := range s.values {
		points[i] = plotter.XY{X: float64(s.indices[i][0]), Y: v}
	}
	slices.SortStableFunc(points, func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
	p := newPanel(title, s.letters[0], "")
	p.series("", colour, draw.CircleGlyph{}, outline(len(points), func(i int) plotter.XY { return points[i] }))
	p.X.Tick.Marker, p.Y.Min, p.Y.Max = wholeTicks{}, min(p.Y.Min, 0), max(p.Y.Max, 0)
	return p
}

// named draws values that have no index as bars, over their names.
func named(title string, scalars []*series, colour color.NRGBA) *panel {
	const nameWidth = 60
	if len(scalars) > maxMarked {
		whole := counted("", len(scalars))
		for _, s := range scalars {
			whole.values = append(whole.values, s.values[0])
		}
		return whole.curve(title+" with no index", colour)
	}
	p, ticks := newPanel(title, "", ""), plot.ConstantTicks{}
	for i, s := range scalars {
		p.upright(solid(colour, 3+20/vg.Length(len(scalars))), float64(i), 0, s.values[0])
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: clip(s.name, font(8), nameWidth)})
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker = -1, float64(len(scalars)), ticks
	return p
}
