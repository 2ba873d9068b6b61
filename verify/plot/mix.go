package plot

import (
	"sort"

	"gonum.org/v1/plot/plotter"

	"github.com/hardness/hardness/verify/internal/walk"
)

// mix is a player's chances on a grid.
type mix struct {
	point   func(i int) float64 // rising or falling
	chances []float64
}

func (m mix) size() int { return len(m.chances) }

// at returns the k-th lowest point and its chance.
func (m mix) at(k int) plotter.XY {
	if m.point(0) > m.point(m.size()-1) {
		k = m.size() - 1 - k
	}
	return plotter.XY{X: m.point(k), Y: m.chances[k]}
}

// unseen is a chance too small to widen a picture for.
const unseen = 1e-4

// support returns the lowest and the highest point that matter. They cross if none does.
func (m mix) support() (lo, hi float64) {
	first, last := 0, m.size()-1
	for sum := m.at(first).Y; sum <= unseen && first < m.size()-1; sum += m.at(first).Y {
		first++
	}
	for sum := m.at(last).Y; sum <= unseen && last > 0; sum += m.at(last).Y {
		last--
	}
	return m.at(first).X, m.at(last).X
}

// around returns the part of the mix from lo to hi, with a margin. That is all of it, if little would be gained.
func (m mix) around(lo, hi float64) mix {
	const margin, leastMargin, gain = 0.1, 12, 0.85 // the least, in points, is enough to tell an atom from a density
	n := m.size()
	first := sort.Search(n, func(k int) bool { return m.at(k).X >= lo })
	end := sort.Search(n, func(k int) bool { return m.at(k).X > hi })
	pad := max(int(margin*float64(end-first)), leastMargin)
	if first, end = max(first-pad, 0), min(end+pad, n); lo > hi || float64(end-first) > gain*float64(n) {
		return m
	}
	part := mix{func(i int) float64 { return m.at(first + i).X }, make([]float64, end-first)}
	for i := range part.chances {
		part.chances[i] = m.at(first + i).Y
	}
	return part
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
