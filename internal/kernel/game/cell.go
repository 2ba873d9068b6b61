package game

import (
	"maps"

	"github.com/hardness/hardness/internal/kernel/formula"
)

type poly = formula.Poly[num]

// function is a formula of the point in a cell. The fixed variable, if any, has the given value.
type function struct {
	*expr
	fixed formula.Vars
	value num
}

func (f function) xy(at num) (x, y num) {
	switch f.fixed {
	case formula.X:
		return f.value, at
	case formula.Y:
		return at, f.value
	}
	return at, at
}

func (f function) at(at num) num {
	x, y := f.xy(at)
	return formula.Eval(f.expr, x, y)
}

// polys is a polynomial for each function of a cover.
type polys map[function]poly

// of panics for a function that the cover was not asked for, which would otherwise count as zero.
func (p polys) of(f function) poly {
	if p[f] == nil {
		panic("game: a cell has no polynomial for a function")
	}
	return p[f]
}

// cell is the points anchor + t width, 0 < t <= 1. Its polys hold at all of them.
type cell struct {
	anchor, width num
	falling       bool // whether the width is negative
	polys         polys
	// cases may be narrower, where functions jump. At each point of the cell, one of them holds.
	cases []polys
}

// expander encloses a function on one cell by a polynomial of an order.
type expander func(f function, order int) (p poly, rough bool)

func (at cell) expander() expander {
	taylor := formula.Cell[num]{Anchor: at.anchor, Width: at.width}
	taylor.Remember()
	return func(f function, order int) (poly, bool) {
		taylor.Order = order
		return taylor.Poly(f.expr, f.fixed, f.value)
	}
}

// cut returns the part of the cell up to t = share, and the rest. The point between them belongs to the first.
func (at cell) cut(share num) (near, far cell) {
	near = cell{anchor: at.anchor, width: at.width.Mul(share), falling: at.falling}
	return near, cell{anchor: at.anchor.Add(near.width), width: at.width.Mul(formula.One.Value().Sub(share)), falling: at.falling}
}

// hull encloses the cell and its anchor.
func (at cell) hull() num { return at.anchor.Hull(at.anchor.Add(at.width)) }

// byCases returns the polynomials for each sign of each condition that may change on the cell. Every point
// has one of these combinations of signs. The hull of both branches would lose that all functions jump together.
func (at cell) byCases(functions []function, assumed map[string]int) (all []polys) {
	const maxConditions = 5
	taylor, found := formula.Cell[num]{Anchor: at.anchor, Width: at.width, Order: 2, Assumed: assumed}, polys{}
	for _, f := range functions {
		found[f], _ = taylor.Poly(f.expr, f.fixed, f.value)
	}
	switch {
	case taylor.Open == "" && assumed == nil:
		return []polys{at.polys}
	case taylor.Open == "" || len(assumed) == maxConditions:
		return []polys{found}
	}
	for sign := -1; sign <= 1; sign++ {
		more := map[string]int{taylor.Open: sign}
		maps.Copy(more, assumed)
		all = append(all, at.byCases(functions, more)...)
	}
	return all
}

// weighted is a function times a weight, which may vary over a cell.
type weighted struct {
	weight poly
	function
}

// stretches returns the replies of a cell: g is the known polynomial plus the addends, and h is the scale.
func (at cell) stretches(known poly, addends []weighted, scale function) (out []stretch[num]) {
	cases := at.cases
	if cases == nil {
		cases = []polys{at.polys}
	}
	for _, found := range cases {
		s := stretch[num]{g: known, h: found.of(scale), at: at.anchor.Float(), width: at.width.Float()}
		for _, a := range addends {
			s.g = s.g.Plus(a.weight.Times(found.of(a.function)))
		}
		out = append(out, s)
	}
	return out
}
