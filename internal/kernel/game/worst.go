package game

import (
	"context"
	"errors"
	"fmt"

	"github.com/hardness/hardness/internal/kernel/formula"
)

// Guarantee is what a strategy gets against every reply.
type Guarantee struct {
	Bound num // a single number, rounded the safe way
	Norm  num // E[Norm], at the scale at which the strategy is given
	// The worst reply found is the choice of this name, or else the point At.
	Choice string
	At     float64
}

// ErrNoBound is wrapped by the error for a strategy that has no finite guarantee, or none that can be proved.
var ErrNoBound = errors.New("no bound is reached")

// worst is the least ratio g/h over the replies seen so far, where g is the
// expected payoff, negated for an upper bound, and h is the reply's Scale.
// Every reply seen has h >= 0 and g >= bound h. So lowering the bound is always safe.
type worst[T formula.Number[T]] struct {
	bound  T
	found  bool
	choice string
	at     float64
	norm   T // what the ratio is divided by in the end
}

// lower makes the bound at most a ratio. It reports false, and changes nothing, if that is undefined.
func (w *worst[T]) lower(ratio T, at float64, choice string) bool {
	if !ratio.Defined() {
		return false
	}
	if !w.found || ratio.Less(w.bound) {
		w.bound, w.found, w.at, w.choice = ratio.Low(), true, at, choice
	}
	return true
}

// reply takes in one reply. It reports false if no bound would do for it.
func (w *worst[T]) reply(g, h T, at float64, choice string) bool {
	lo, hi := h.Signs()
	if lo <= 0 {
		if sign, _ := g.Signs(); lo < 0 || sign < 0 || hi == 0 {
			return lo == 0 && sign >= 0
		}
		h = h.High()
	}
	return w.lower(g.Quo(h), at, choice)
}

// stretch is g and h for the replies at + t width, 0 < t <= 1. Its place proves nothing.
type stretch[T formula.Number[T]] struct {
	g, h      formula.Poly[T]
	at, width float64
}

// holds reports whether h >= 0 and g >= bound h on a whole stretch. In the
// difference of the two polynomials, a constraint that is tight cancels.
func (w *worst[T]) holds(s stretch[T]) bool {
	slack, _ := s.g.Plus(s.h.Times(formula.Poly[T]{w.bound.Neg()})).Range().Signs()
	lo, hi := s.h.Range().Signs()
	return slack >= 0 && lo >= 0 && (w.found || hi == 0)
}

// stretches takes in all replies of some stretches. It lowers the bound to a
// margin below the ratio at their ends, and halves those on which it does not
// provably hold, up to a depth. It returns a stretch that it could not settle, if any.
func (w *worst[T]) stretches(ctx context.Context, todo []stretch[T], margin T, depth int) (*stretch[T], error) {
	const maxStretches = 200_000
	end := func(g, h T, at float64) {
		if sign, _ := h.Signs(); sign > 0 {
			ratio := g.Quo(h).Low()
			w.lower(ratio.Sub(margin.Mul(ratio.Max(ratio.Neg()).Add(w.norm))), at, "")
		}
	}
	for level := 0; len(todo) > 0; level++ {
		for i := range todo {
			s := &todo[i]
			for len(s.g) > 1 && len(s.h) > 1 && formula.IsZero(s.g[0]) && formula.IsZero(s.h[0]) {
				s.g, s.h = s.g[1:], s.h[1:] // where opt vanishes, divide both by t
			}
			end(s.g[0], s.h[0], s.at)
			end(s.g.End(), s.h.End(), s.at+s.width)
		}
		var next []stretch[T]
		for _, s := range todo {
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case w.holds(s):
			case level < depth && len(next) < maxStretches && len(s.g)+len(s.h) > 2:
				left, right := stretch[T]{at: s.at, width: s.width / 2}, stretch[T]{at: s.at + s.width/2, width: s.width / 2}
				left.g, right.g = s.g.Halves()
				left.h, right.h = s.h.Halves()
				next = append(next, left, right)
			case !w.reply(s.g.Range(), s.h.Range(), s.at, ""):
				return &s, nil
			}
		}
		todo = next
	}
	return nil, nil
}

func noBound(s *Side, reply string) error {
	return fmt.Errorf("%w for the %s's strategy against %s: opt may be 0 or less there, and the payoff may not vanish with it", ErrNoBound, s.Player, reply)
}

// Place names a reply.
func (s *Side) Place(choice string, at float64) string {
	if choice != "" {
		return fmt.Sprintf("the choice %.40q", choice)
	}
	_, reply := XY(s, "x", "y")
	return fmt.Sprintf("%s = %.10g", reply, at)
}
