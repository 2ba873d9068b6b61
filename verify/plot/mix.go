package plot

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/verify/internal/walk"
)

// mix is a player's chances on a grid, and on some choices off it.
type mix struct {
	player, variable string
	point            func(i int) float64 // rising or falling
	chances          []float64           // of the grid's points, and then of the others
	others           []string            // the names of the choices off the grid
}

func (m mix) size() int { return len(m.chances) - len(m.others) }

// at returns the k-th lowest point and its chance.
func (m mix) at(k int) plotter.XY {
	if m.point(0) > m.point(m.size()-1) {
		k = m.size() - 1 - k
	}
	return plotter.XY{X: m.point(k), Y: m.chances[k]}
}

// spacing is the distance between the choices off the grid, as a share of its range.
const spacing = 0.2

// place returns where the i-th choice off the grid is drawn.
func (m mix) place(i int) float64 {
	lo, hi := m.at(0).X, m.at(m.size()-1).X
	return hi + (hi-lo)*spacing*float64(i+1)
}

// isAtom reports whether the k-th lowest point is an atom.
func (m mix) isAtom(k int) bool {
	return walk.IsAtom(m.size(), func(i int) float64 { return m.at(i).Y }, k)
}

// atom is the chance Y of the one choice X.
type atom struct {
	plotter.XY
	before float64 // the chance of the choices to its left
}

// split returns the atoms, and the density of the rest in at most maxPoints steps.
func (m mix) split() (atoms []atom, density plotter.XYs) {
	n := m.size()
	// Point k stands for the cell from edge(k) to edge(k+1).
	edge := func(k int) float64 {
		switch k {
		case 0:
			return m.at(0).X - (m.at(1).X-m.at(0).X)/2
		case n:
			return m.at(n-1).X + (m.at(n-1).X-m.at(n-2).X)/2
		}
		return (m.at(k-1).X + m.at(k).X) / 2
	}
	steps, afterAtom, before := min(n, maxPoints), false, 0.0
	for step := range steps {
		from, to := step*n/steps, (step+1)*n/steps
		var mass, width float64
		for k := from; k < to; k++ {
			point, isAtom := m.at(k), m.isAtom(k)
			switch {
			case !isAtom:
				mass, width = mass+point.Y, width+edge(k+1)-edge(k)
			case afterAtom && n > maxMarked:
				atoms[len(atoms)-1].XY = merged(atoms[len(atoms)-1].XY, point)
			default:
				atoms = append(atoms, atom{point, before})
			}
			afterAtom, before = isAtom, before+point.Y
		}
		if width > 0 {
			density = append(density, plotter.XY{X: max(edge(from), m.at(0).X), Y: mass / width}, plotter.XY{X: min(edge(to), m.at(n-1).X), Y: mass / width})
		}
	}
	return atoms, density
}

// panels draws the mix: the density in one panel, and in the other the atoms and the distribution function.
func (m mix) panels() (above, below *panel) {
	const mostLabels = 6
	above, below = newPanel(m.player, "", "density"), newPanel("", m.variable, "cumulative chance")
	atoms, density := m.split()
	above.line("the grid's strategy without its atoms, as a density", solid(blue, 1.2), density).FillColor = faint(blue, 0.15)
	lo, hi := m.at(0).X, m.at(m.size()-1).X
	ticks, sums, end := plot.ConstantTicks(evenTicks{}.Ticks(lo, hi)), running(m.size(), m.at), hi
	for i, name := range m.others {
		x := m.place(i)
		a := atom{plotter.XY{X: x, Y: m.chances[m.size()+i]}, sums[len(sums)-1].Y}
		atoms, ticks = append(atoms, a), append(ticks, plot.Tick{Value: x, Label: name})
		sums, end = append(sums, plotter.XY{X: x, Y: a.before}, plotter.XY{X: x, Y: a.before + a.Y}), x+(hi-lo)*spacing/2
	}
	below.line("the grid's chance of the choices up to here", solid(blue, 1.2), sums)
	slices.SortStableFunc(atoms, func(a, b atom) int { return cmp.Compare(b.Y, a.Y) })
	for i, a := range atoms {
		below.explain("an atom: the chance of one choice", below.upright(solid(vermilion, 3), a.X, a.before, a.before+a.Y))
		if i < mostLabels && a.Y > 0 {
			below.label(plotter.XY{X: a.X, Y: a.before + a.Y/2}, strconv.FormatFloat(a.Y, 'g', 3, 64), a.X > (lo+end)/2)
		}
	}
	for _, p := range []*panel{above, below} {
		p.X.Min, p.X.Max, p.X.Tick.Marker = lo, end, ticks
	}
	above.Y.Min, above.Y.Max, below.chances = 0, max(above.Y.Max, 0.01/(hi-lo)), true
	return above, below
}

// label writes beside a point.
func (p *panel) label(at plotter.XY, words string, onLeft bool) {
	style, offset := font(8), vg.Point{X: 4, Y: -2} // clear of a rising line
	if style.Color = vermilion; onLeft {
		style.XAlign, offset = text.XRight, offset.Scale(-1)
	}
	p.Add(&plotter.Labels{XYs: plotter.XYs{at}, Labels: []string{words}, TextStyle: []text.Style{style}, Offset: offset})
}
