package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/internal/walk"
)

// strategy is how a player of a game in formulas chooses, in the user's own variable.
type strategy struct {
	player  string
	axis    gamefile.Axis
	grid    mix
	solved  bool    // if not, the grid's chances are 0
	stated  *sketch // or nil
	further []choice
}

// choice is a choice off the range, with its chance beside the grid, and as stated.
type choice struct {
	name         string
	grid, stated float64
}

// sketch is a stated strategy in the user's own variable.
type sketch struct {
	whose         string
	density, upTo func(float64) float64
}

// strategies draws the mixes of a certificate, which may have none, and the stated strategies of a game on the same range.
func strategies(c *verify.Certificate, stated *game.Game, whose string) []row {
	p := (*game.Program)(c.Game.Program)
	rows := []row{{height: 1.9 * vg.Inch}, {height: 1.8 * vg.Inch}}
	for _, side := range []*game.Side{p.Game().Algorithm, p.Game().Adversary} {
		weights, _ := game.XY(side, c.Proposal.Strategy, c.Proposal.Weights)
		s := onGrid(p, side, walk.Shares(weights))
		own, _ := game.XY(side, stated.Algorithm, stated.Adversary)
		s.state(stated, own, whose)
		above, below := s.panels()
		rows[0].panels, rows[1].panels = append(rows[0].panels, above), append(rows[1].panels, below)
	}
	return rows
}

// onGrid returns the strategy with some chances, which may be none.
func onGrid(p *game.Program, side *game.Side, chances []float64) *strategy {
	s := &strategy{player: side.Player, axis: gamefile.AxisOf(p.Game(), side), solved: len(chances) > 0}
	n, index := p.Steps(), p.Index
	if !s.solved {
		n, index, chances = maxPoints, func(i int) int { return i }, make([]float64, maxPoints+1+len(side.Extras))
	}
	s.grid = mix{func(i int) float64 { return s.axis.Lo + (s.axis.Hi-s.axis.Lo)*float64(index(i))/float64(n) }, chances[:n+1]}
	for i, extra := range side.Extras {
		s.further = append(s.further, choice{name: extra.Name, grid: chances[n+1+i]})
	}
	return s
}

// state adds what a game states for a side, if it states anything.
func (s *strategy) state(g *game.Game, side *game.Side, whose string) {
	k, axis := table.SketchOf(g, side), gamefile.AxisOf(g, side)
	if k == nil {
		return
	}
	lo, hi := g.Lo.Float(), g.Hi.Float()
	slope := (hi - lo) / (axis.Hi - axis.Lo)
	inner := func(x float64) float64 {
		if x == axis.Hi { // rounding must not lose an atom there
			return hi
		}
		return lo + (x-axis.Lo)*slope
	}
	s.stated = &sketch{whose, func(x float64) float64 { return k.Density(inner(x)) * math.Abs(slope) }, func(x float64) float64 {
		if slope < 0 {
			return k.UpTo(hi) - k.UpTo(math.Nextafter(inner(x), math.Inf(-1)))
		}
		return k.UpTo(inner(x))
	}}
	for i := range s.further {
		s.further[i].stated = k.Extra(i)
	}
}

// zoom returns the part of the grid around what is played, there or as stated.
func (s *strategy) zoom() mix {
	lo, hi := s.grid.support()
	if s.stated == nil {
		return s.grid.around(lo, hi)
	}
	first, last := s.grid.at(0).X, s.grid.at(s.grid.size()-1).X
	// reach returns the least point up to which the stated strategy has more than some chance.
	reach := func(chance float64) float64 {
		below, above := first, last
		for range 40 {
			if middle := (below + above) / 2; s.stated.upTo(middle) > chance {
				above = middle
			} else {
				below = middle
			}
		}
		return above
	}
	if total := s.stated.upTo(max(s.axis.Lo, s.axis.Hi)); total > unseen {
		lo, hi = min(lo, reach(unseen)), max(hi, reach(total-unseen))
	}
	return s.grid.around(lo, hi)
}

// few returns the further choices, with all but the likeliest joined if they are too many to name.
func (s *strategy) few() []choice {
	const most = 4
	if len(s.further) <= most {
		return s.further
	}
	ranked := slices.SortedStableFunc(slices.Values(s.further), func(a, b choice) int { return cmp.Compare(b.grid+b.stated, a.grid+a.stated) })
	rest := choice{name: fmt.Sprintf("%d others", len(ranked)-most+1)}
	for _, c := range ranked[most-1:] {
		rest.grid, rest.stated = rest.grid+c.grid, rest.stated+c.stated
	}
	return append(ranked[:most-1], rest)
}

// panels draws the density in one panel, and in the other the atoms and the distribution function.
// The further choices stand to the right of the range.
func (s *strategy) panels() (above, below *panel) {
	const spacing, rangeWidth = 0.2, 230 // as a share of the range, and in points if there is no further choice
	above, below = newPanel("The "+s.player, "", "density"), newPanel("", s.axis.Name, "cumulative chance")
	m, further := s.zoom(), s.few()
	lo, hi := m.at(0).X, m.at(m.size()-1).X
	if m.size() < s.grid.size() {
		first, last := min(s.axis.Lo, s.axis.Hi), max(s.axis.Lo, s.axis.Hi)
		digits := 6 + int(math.Log10(max(-first, last)/(last-first))) // the ends must differ
		below.X.Label.Text += fmt.Sprintf(" (a part of [%.*g, %.*g])", digits, first, digits, last)
	}
	place := func(i int) float64 { return hi + (hi-lo)*spacing*float64(i+1) }
	ticks, end := plot.ConstantTicks(evenTicks{}.Ticks(lo, hi)), hi
	for i, c := range further {
		name := clip(c.name, font(8), textWidth/2)
		if room := rangeWidth*spacing/(1+spacing*(vg.Length(len(further))+0.5)) - 3; font(8).Width(name) > room {
			mark := fmt.Sprintf("(%d)", i+1)
			below.explain(fmt.Sprintf("%s of the %s: %s", mark, s.player, name))
			name = mark
		}
		ticks, end = append(ticks, plot.Tick{Value: place(i), Label: name}), place(i)+(hi-lo)*spacing/2
	}
	// beyond goes on from the chance of the whole range, with a jump at each further choice.
	beyond := func(sum float64, chance func(choice) float64) (corners plotter.XYs, atoms []atom) {
		corners = plotter.XYs{{X: hi, Y: sum}}
		for i, c := range further {
			atoms = append(atoms, atom{plotter.XY{X: place(i), Y: chance(c)}, sum})
			corners = append(corners, plotter.XY{X: place(i), Y: sum}, plotter.XY{X: place(i), Y: sum + chance(c)})
			sum += chance(c)
		}
		return corners, atoms
	}
	if s.solved {
		atoms, density := m.split()
		above.line("the grid's strategy without its atoms, as a density", solid(blue, 1.2), density).FillColor = faint(blue, 0.15)
		sums := running(m.size(), m.at)
		corners, more := beyond(sums[len(sums)-1].Y, func(c choice) float64 { return c.grid })
		below.line("the grid's chance of the choices up to here", solid(blue, 1.2), append(sums, corners...))
		below.atoms(append(atoms, more...), (lo+end)/2)
	} else {
		above.Title.Text += " (no mix on a grid)"
	}
	if s.stated != nil {
		above.reference(s.stated.whose+" density, scaled to a chance", lo, hi, s.stated.density)
		below.reference(s.stated.whose+" strategy", lo, hi, s.stated.upTo)
		below.upright(dashed, lo, 0, s.stated.upTo(lo))
		corners, _ := beyond(s.stated.upTo(max(s.axis.Lo, s.axis.Hi)), func(c choice) float64 { return c.stated })
		below.line("", dashed, corners)
	}
	for _, p := range []*panel{above, below} {
		p.X.Min, p.X.Max, p.X.Tick.Marker = lo, end, ticks
	}
	above.Y.Min, above.Y.Max, below.chances = 0, max(above.Y.Max, 0.01/(hi-lo)), true
	return above, below
}

// atoms draws atoms as jumps, and writes the chances of the largest on the side that faces the middle.
func (p *panel) atoms(atoms []atom, middle float64) {
	const mostLabels = 6
	slices.SortStableFunc(atoms, func(a, b atom) int { return cmp.Compare(b.Y, a.Y) })
	for i, a := range atoms {
		p.explain("an atom: the chance of one choice", p.upright(solid(vermilion, 3), a.X, a.before, a.before+a.Y))
		style, offset := font(8), vg.Point{X: 4, Y: -2} // clear of a rising line
		if style.Color = vermilion; a.X > middle {
			style.XAlign, offset = text.XRight, offset.Scale(-1)
		}
		if i < mostLabels && a.Y > unseen {
			p.label(plotter.XY{X: a.X, Y: a.before + a.Y/2}, strconv.FormatFloat(a.Y, 'g', 3, 64), style, offset)
		}
	}
}
