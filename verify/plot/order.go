package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hardness/hardness/verify/internal/walk"
)

// pointsOf returns the place of each box of an order that is kept, at some height.
func pointsOf(o *walk.Order, keep func(*walk.Box) bool, height func(*walk.Box) float64) (points plotter.XYs) {
	for t, b := range o.Boxes {
		if keep(b) {
			points = append(points, plotter.XY{X: float64(t + 1), Y: height(b)})
		}
	}
	return points
}

func hasValue(b *walk.Box) bool { return b.Mean > 0 || b.Prize == 0 }
func isSure(b *walk.Box) bool   { return hasValue(b) && b.Sure }
func isGamble(b *walk.Box) bool { return hasValue(b) && !b.Sure }
func hasPrize(b *walk.Box) bool { return b.Prize > 0 }

func mean(b *walk.Box) float64 { return b.Mean }

// valuePath returns the line of an order's values. Where sure boxes are common it joins
// only those, since the gambles between them would hide their course.
func valuePath(o *walk.Order) plotter.XYs {
	points := pointsOf(o, hasValue, mean)
	if sure := pointsOf(o, isSure, mean); len(points) > 10 && 3*len(sure) >= len(points) {
		points = sure
	}
	return outline(len(points), func(i int) plotter.XY { return points[i] })
}

// apart drops each point that would be drawn on the one before it.
func apart(points plotter.XYs, width float64) (kept plotter.XYs) {
	const near = 0.01
	for _, point := range points {
		if k := len(kept) - 1; k < 0 || point.X-kept[k].X > near*width/4 || math.Abs(point.Y-kept[k].Y) > near*point.Y {
			kept = append(kept, point)
		}
	}
	return kept
}

// orderPanel draws the values of an order.
func orderPanel(title string, o *walk.Order, colour color.NRGBA) *panel {
	p, width := newPanel(title, timeAxis, ""), float64(len(o.Boxes))
	p.line("the boxes' values", solid(faint(colour, 0.75), 3), valuePath(o))
	if sure := pointsOf(o, isSure, mean); len(sure) <= maxMarked/2 || len(sure) < len(o.Boxes)/3 {
		p.marks("a sure box", draw.GlyphStyle{Color: colour, Radius: markSize(len(sure)), Shape: draw.BoxGlyph{}}, apart(sure, width))
	}
	gambles := apart(pointsOf(o, isGamble, mean), width)
	for _, point := range gambles {
		if b := o.Boxes[int(point.X)-1]; b.Low < b.High {
			p.explain("the range of a gamble's wins", p.upright(solid(faint(colour, 0.35), 2), point.X, b.Low, b.High))
		}
	}
	p.marks("a gamble, at its mean win", draw.GlyphStyle{Color: colour, Radius: markSize(len(gambles)), Shape: draw.SquareGlyph{}}, gambles)
	return p
}

// prizes draws the prizes of an order.
func (p *panel) prizes(o *walk.Order) {
	prizes := bursts(pointsOf(o, hasPrize, func(b *walk.Box) float64 { return b.Prize }), float64(len(o.Boxes)))
	for _, prize := range prizes {
		p.upright(solid(vermilion, 1), prize.X, 0, prize.Y)
	}
	p.marks("prizes, at their total mean", draw.GlyphStyle{Color: vermilion, Radius: 4, Shape: draw.PyramidGlyph{}}, prizes)
}

// bursts adds up the prizes that come too close together to be told apart.
func bursts(prizes plotter.XYs, width float64) (sums plotter.XYs) {
	const near = 0.04
	start := math.Inf(-1)
	for _, prize := range prizes {
		if prize.X-start > near*width {
			start, sums = prize.X, append(sums, plotter.XY{})
		}
		sums[len(sums)-1] = merged(sums[len(sums)-1], prize)
	}
	return sums
}

// merged returns two masses as one, at their centre.
func merged(a, b plotter.XY) plotter.XY {
	return plotter.XY{X: b.X + (a.X-b.X)*a.Y/(a.Y+b.Y), Y: a.Y + b.Y}
}

func markSize(count int) vg.Length {
	if count > maxMarked/2 {
		return 1.5
	}
	return 3
}

// players draws what the algorithm and the optimum ask of each box of an order, and where they stop.
func (p *panel) players(o *walk.Order, algorithm walk.Course, player, threshold string) {
	asked := func(c walk.Course) plotter.XYs {
		// After the last box nothing is left to wait for, and its threshold says nothing.
		return outline(max(len(c.Thresholds)-1, 0), func(t int) plotter.XY { return plotter.XY{X: float64(t + 1), Y: c.Thresholds[t]} })
	}
	optimum := o.Optimum()
	p.stops("where "+player+" stops, by area", draw.GlyphStyle{Color: faint(orange, 0.75), Shape: draw.CircleGlyph{}}, o, algorithm.Stops)
	top := max(p.Y.Max, slices.Max(optimum.Thresholds))
	p.line(threshold, solid(orange, 1.1), asked(algorithm))
	if p.Y.Max > 2*top { // a threshold that only a prize reaches leaves the panel
		p.Y.Max = top
	}
	p.stops("where OPT stops", draw.GlyphStyle{Color: black, Shape: draw.RingGlyph{}}, o, optimum.Stops)
	p.line("what OPT expects from waiting", dotted, asked(optimum))
}

// stops draws the chance of stopping in each stretch of an order, as the area of a mark on its likeliest box.
func (p *panel) stops(name string, style draw.GlyphStyle, o *walk.Order, stops []float64) {
	const stretches, visible, fullRadius = 24, 0.003, 8
	var points plotter.XYs
	var chances []float64
	for k, n := 0, min(stretches, len(stops)); k < n; k++ {
		from, to := k*len(stops)/n, (k+1)*len(stops)/n
		if chance := floats.Sum(stops[from:to]); chance >= visible {
			t := from + floats.MaxIdx(stops[from:to])
			points, chances = append(points, plotter.XY{X: float64(t + 1), Y: o.Boxes[t].Mean}), append(chances, chance)
		}
	}
	style.Radius = 4
	p.marks(name, style, points).GlyphStyleFunc = func(i int) draw.GlyphStyle {
		style.Radius = fullRadius * vg.Length(math.Sqrt(chances[i]))
		return style
	}
}
