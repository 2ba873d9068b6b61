package gamefile

import (
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Validate looks for a place in the range where a game is undefined, or its opt
// negative. It is for early and plain messages:
// the checker refuses by itself whatever it cannot enclose.
func Validate(g *game.Game) error {
	algorithm := g.Algorithm
	searches := []search{{e: algorithm.Scale, opt: true}}
	for side, e := range algorithm.Payoff {
		searches = append(searches, search{e: e, side: side - 1})
	}
	for _, extra := range slices.Concat(algorithm.Extras, algorithm.Replies) {
		searches = append(searches, search{e: extra.Payoff})
	}
	for _, s := range searches {
		const boxes = 1000
		s.Game, s.budget = g, boxes
		if err := s.visit(0, 0, 1); err != nil {
			return err
		}
	}
	return nil
}

// search halves the square of all x and y, where x - y has the sign side, until a formula is surely fine.
type search struct {
	*game.Game
	e      *formula.Expr
	side   int
	opt    bool
	budget int
}

// visit looks at a square, given in shares of the range.
func (s *search) visit(u, v, width float64) error {
	const narrowest = 0x1p-44
	away, both := float64(s.side)*(u-v), s.e.Vars() == formula.X|formula.Y && s.side != 0
	switch { // the square of a formula in one variable moves along the diagonal, and the other variable may lie anywhere
	case both:
	case s.side != 0 && (s.e.Vars() == formula.X) == (s.side < 0):
		away = 1 - u - width
	case s.side != 0:
		away = u
	}
	if s.budget--; s.budget < 0 || both && away < 0 {
		return nil
	}
	x, y := s.between(u, width), s.between(v, width)
	value := formula.Eval(s.e, formula.From[arith.Span](x), formula.From[arith.Span](y))
	if lo, _ := value.Signs(); value.Defined() && (!s.opt || lo >= 0) {
		return nil
	}
	// Beside the diagonal, a side of the payoff need not be defined.
	if inside := s.side == 0 || away > width; inside {
		px, py := s.simplest(u, width), s.simplest(v, width)
		value := formula.Eval(s.e, px, py)
		switch _, hi := value.Signs(); {
		case !value.Defined():
			return s.e.Why(px, py)
		case s.opt && hi < 0:
			return s.e.Errorf("opt is negative%s: it is %s", s.e.At(px, py), value)
		case width <= narrowest && !s.e.Branches() && !formula.Eval(s.e, x, y).Defined():
			return s.e.Why(x, y)
		}
	}
	half := width / 2
	corners := [][2]float64{{u, v}, {u + half, v + half}}
	if both {
		corners = append([][2]float64{{u, v + half}, {u + half, v}}, corners...)
	}
	for i := 0; i < len(corners) && width > narrowest; i++ {
		if err := s.visit(corners[i][0], corners[i][1], half); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) at(share float64) formula.Real {
	return s.Lo.Add(s.Hi.Sub(s.Lo).Mul(s.Lo.OfFloat(share)))
}

func (s *search) between(from, width float64) formula.Real {
	return s.at(from).Hull(s.at(from + width))
}

// simplest returns the simplest fraction in a part of the range, which is where a pole most often lies.
func (s *search) simplest(from, width float64) formula.Real {
	_, lo := s.at(from).Bounds()
	hi, _ := s.at(from + width).Bounds()
	if lo.Cmp(hi) >= 0 {
		return s.at(from)
	}
	return interval.NewReal(number.Simplest(lo, hi), game.Bits(0))
}
