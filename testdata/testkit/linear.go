package testkit

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/hardness/hardness/lp"
)

// LinearProgram draws small numbers, with free columns, equations, ranges, and many rows through one point.
// With a spread, the numbers are multiplied by powers of ten up to it, both ways.
func LinearProgram(r *rand.Rand, size, spread int) *lp.Model {
	draw := func() *big.Rat {
		x := big.NewRat(r.Int64N(7)-3, 1+r.Int64N(3))
		if power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(r.IntN(spread+1))), nil)); r.IntN(6) == 0 {
			x.Mul(x, power)
		} else if r.IntN(5) == 0 {
			x.Quo(x, power)
		}
		return x
	}
	m, one := &lp.Model{Columns: make([]lp.Column, 1+r.IntN(size)), Maximize: r.IntN(2) == 0, Constant: draw()}, big.NewRat(1, 1)
	point := make([]*big.Rat, len(m.Columns))
	for j := range point {
		point[j], m.Columns[j] = big.NewRat(r.Int64N(3), 1), lp.Column{Name: fmt.Sprint("x", j), Cost: draw(), Free: r.IntN(4) == 0}
	}
	for range r.IntN(2 * size) {
		var terms []lp.Term
		at := new(big.Rat)
		for _, j := range r.Perm(len(point))[:1+r.IntN(min(len(point), 5))] {
			terms = append(terms, lp.Term{Column: j, Coef: draw()})
			at.Add(at, new(big.Rat).Mul(terms[len(terms)-1].Coef, point[j]))
		}
		row := func(sense lp.Sense, bound *big.Rat) {
			m.Rows = append(m.Rows, lp.Row{Name: fmt.Sprint("r", len(m.Rows)), Terms: terms, Sense: sense, Bound: bound})
		}
		switch kind := r.IntN(2*size + 8); {
		case kind == 0:
			row(lp.Sense(r.IntN(3)-1), draw())
		case kind%5 == 0:
			row(lp.Equal, at)
		case kind%5 == 1:
			row(lp.AtLeast, new(big.Rat).Sub(at, one))
			row(lp.AtMost, new(big.Rat).Add(at, one))
		default:
			row(lp.Sense(2*r.IntN(2)-1), at)
		}
	}
	return m
}
