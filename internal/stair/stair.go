// Package stair evaluates a staircase: a square ratio game whose reward is
//
//	A(j,i) = Under_i             if i <= j,
//	         Over_i + Late_j     if i > j,
//
// against the optimum Opt_j. The paper's four programs have this shape, with which
// a solver finds their optimum in one sweep. The checker does not use it.
package stair

import (
	"math/big"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/game"
)

// Line is the function Base + Slope * x.
type Line struct{ Base, Slope *big.Rat }

// Shape gives a staircase by functions on the grid x_i = Start + i * Step, for
// i = 0..N. Each function is the largest of its lines, or zero if it has none.
type Shape struct {
	N                      int
	Start, Step            *big.Rat
	Under, Over, Late, Opt []Line
	// Last, if not nil, is one more row and column after those of the grid.
	Last *Last
}

// Last is a row and column off the grid. Its Over and Late are zero.
type Last struct{ Under, Opt *big.Rat }

// Size returns the number of rows, which is that of columns.
func (s *Shape) Size() int {
	if s.Last != nil {
		return s.N + 2
	}
	return s.N + 1
}

// Series is one of the four functions, by index.
type Series[T arith.Number[T]] struct {
	lines []byIndex[T]
	n     int
	last  T
}

// byIndex is a line as a function of the index.
type byIndex[T arith.Number[T]] struct {
	first, rise T
	flat        bool
}

// At returns entry i.
func (s *Series[T]) At(i int) (entry T) {
	if i > s.n {
		return s.last
	}
	for k, line := range s.lines {
		value := line.first
		if !line.flat {
			value = value.Add(line.rise.Mul(entry.OfFloat(float64(i))))
		}
		if k > 0 {
			value = value.Max(entry)
		}
		entry = value
	}
	return entry
}

// Entries is the four functions in T.
type Entries[T arith.Number[T]] struct{ Under, Over, Late, Opt Series[T] }

// EntriesOf converts a shape.
func EntriesOf[T arith.Number[T]](s *Shape) *Entries[T] {
	series := func(lines []Line) Series[T] {
		out := Series[T]{n: s.N}
		for _, l := range lines {
			first := new(big.Rat).Mul(l.Slope, s.Start)
			rise := new(big.Rat).Mul(l.Slope, s.Step)
			out.lines = append(out.lines, byIndex[T]{arith.Of[T](first.Add(first, l.Base)), arith.Of[T](rise), rise.Sign() == 0})
		}
		return out
	}
	e := &Entries[T]{series(s.Under), series(s.Over), series(s.Late), series(s.Opt)}
	if s.Last != nil {
		e.Under.last, e.Opt.last = arith.Of[T](s.Last.Under), arith.Of[T](s.Last.Opt)
	}
	return e
}

// Rise returns the difference between neighbours on the grid, for a series of one line.
func (s *Series[T]) Rise() T { return s.lines[0].rise }

// Of returns the shape of one of the paper's programs, and nil for any other game.
func Of(p *game.Program) *Shape {
	name, n, top, c := p.Name(), p.Args()["n"], p.Args()["top"], p.Args()["c"]
	if name == "" {
		return nil
	}
	zero, half, one := new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	y, rest := Line{zero, one}, Line{one, big.NewRat(-1, 1)}
	s, end := Shape{Start: half, Under: []Line{y}, Over: []Line{rest}, Opt: []Line{y}}, one
	switch name {
	case "ladder-lp":
		s = Shape{Start: top, Under: []Line{y}, Late: []Line{{one, one}}, Opt: []Line{{one, one}}, Last: &Last{one, top}}
	case "free-reward-lp":
		s.Start, s.Over = c, []Line{{new(big.Rat).Sub(one, c), zero}, {new(big.Rat).Sub(c, one), one}}
	case "tvd-lp":
		s.Over = append(s.Over, Line{zero, half})
	}
	s.N, s.Step = int(n.Num().Int64()), new(big.Rat).Sub(end, s.Start)
	s.Step.Quo(s.Step, n)
	return &s
}
