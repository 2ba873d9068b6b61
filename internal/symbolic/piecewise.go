package symbolic

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/interval"
)

// Density is a function given in pieces. It does not know where it starts and
// ends: whoever checks it says so.
type Density struct {
	Pieces []Func
	Breaks []number // where each piece but the last ends
}

// Piecewise is a function on a range that its pieces cover.
type Piecewise []Piece

// Piece is a function between two points, each known as an interval.
type Piece struct {
	From, To number
	Func
}

// On lays a density over a range. The breaks must provably rise from one end to the other.
func (d Density) On(from, to number) (Piecewise, error) {
	if len(d.Pieces) != len(d.Breaks)+1 {
		return nil, fmt.Errorf("%d pieces have %d breaks", len(d.Pieces), len(d.Breaks))
	}
	points := slices.Concat([]number{from}, d.Breaks, []number{to})
	var p Piecewise
	for i, f := range d.Pieces {
		if points[i+1].Sub(points[i]).Sign() <= 0 {
			return nil, fmt.Errorf("piece %d would run from x = %s to %s", i+1, points[i], points[i+1])
		}
		p = append(p, Piece{points[i], points[i+1], f})
	}
	return p, nil
}

// Map returns the function whose piece i is change(i).
func (p Piecewise) Map(change func(i int) Func) Piecewise {
	out := slices.Clone(p)
	for i := range out {
		out[i].Func = change(i)
	}
	return out
}

// Times returns p * l.
func (p Piecewise) Times(l Line) Piecewise {
	return p.Map(func(i int) Func { return p[i].Times(l) })
}

// Running returns the integral of p from the start of its range to x, and over the whole range.
func (p Piecewise) Running() (upTo Piecewise, total interval.Interval) {
	zero := p[0].From.Frac(0, 1)
	total = zero
	upTo = p.Map(func(i int) Func {
		f := p[i].Integral()
		f = f.PlusLine(Line{total.Sub(f.At(p[i].From)), zero})
		total = f.At(p[i].To)
		return f
	})
	return upTo, total
}

// AtMost tries to prove p <= goal on its whole range.
func (p Piecewise) AtMost(goal *big.Rat) Excess {
	all := Excess{Bound: new(big.Rat)}
	for _, piece := range p {
		e := piece.AtMost(goal, piece.From.Hull(piece.To))
		if e.Bound == nil {
			return e
		}
		if e.Bound.Cmp(all.Bound) > 0 {
			all = e
		}
	}
	return all
}

// At encloses a continuous p at x, taking it as constant outside its range.
func (p Piecewise) At(x interval.Interval) interval.Interval {
	var parts []number
	first, last := p[0], p[len(p)-1]
	if x.Sub(first.From).Sign() <= 0 {
		parts = append(parts, first.At(first.From))
	}
	if x.Sub(last.To).Sign() >= 0 {
		parts = append(parts, last.At(last.To))
	}
	for _, piece := range p {
		if x.Sub(piece.From).Sign() >= 0 && x.Sub(piece.To).Sign() <= 0 {
			parts = append(parts, piece.At(x))
		}
	}
	value := parts[0]
	for _, part := range parts[1:] {
		value = value.Hull(part)
	}
	return value
}
