package game

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/progress"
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

// worst is the least ratio g/h over the replies taken in so far, where g is the expected payoff
// at the strategy's own scale, negated for an upper bound, and h is the reply's Scale.
//
// The invariant: every reply taken in has h >= 0 and g >= bound h. Until a bound is found, each has
// h = 0 and g >= 0, which suits any bound. The bound is a single number and only ever falls, and
// since h >= 0 that keeps the invariant. So it may be lowered for any reason, or for none.
type worst[T formula.Number[T]] struct {
	bound T
	found bool
	norm  T // what the bound is divided by in the end

	choice string // with at, where the bound last fell
	at     float64
}

// lower makes the bound at most all of a ratio; an upper bound is kept negated, so it is lowered too. It reports false, and changes nothing, if that is undefined.
func (w *worst[T]) lower(ratio T, at float64, choice string) bool {
	if !ratio.Defined() {
		return false
	}
	if !w.found || ratio.Less(w.bound) {
		w.bound, w.found, w.at, w.choice = ratio.Low(), true, at, choice
	}
	return true
}

// reply takes in all replies whose g and h lie in two intervals. It reports false if no bound would do for them.
func (w *worst[T]) reply(g, h T, at float64, choice string) bool {
	lo, hi := h.Signs()
	if lo > 0 {
		return w.lower(g.Quo(h), at, choice)
	}
	if sign, _ := g.Signs(); lo < 0 || sign < 0 {
		return false
	}
	// Here h may be 0 and g is at least 0, so the largest h is the worst.
	return hi == 0 || w.lower(g.Quo(h.High()), at, choice)
}

// stretch is g and h for the replies at + t width, 0 < t <= 1. Its place is only for messages.
type stretch[T formula.Number[T]] struct {
	g, h      formula.Poly[T]
	at, width float64
}

// holds reports whether the invariant is true of a whole stretch. In the
// difference of the two polynomials, a constraint that is tight cancels.
func (w *worst[T]) holds(s stretch[T]) bool {
	slack, _ := s.g.Plus(s.h.Times(formula.Poly[T]{w.bound.Neg()})).Range().Signs()
	lo, hi := s.h.Range().Signs()
	return slack >= 0 && lo >= 0 && (w.found || hi == 0)
}

// cancel divides g and h by t while both vanish at t = 0, as they may where opt does.
// Since t > 0, the invariant is true of the result just if it is true of the stretch.
func (s *stretch[T]) cancel() {
	for len(s.g) > 1 && len(s.h) > 1 && formula.IsZero(s.g[0]) && formula.IsZero(s.h[0]) {
		s.g, s.h = s.g[1:], s.h[1:]
	}
}

func (s stretch[T]) halves() (left, right stretch[T]) {
	left, right = stretch[T]{at: s.at, width: s.width / 2}, stretch[T]{at: s.at + s.width/2, width: s.width / 2}
	left.g, right.g = s.g.Halves()
	left.h, right.h = s.h.Halves()
	return left, right
}

// anticipate lowers the bound to a margin below one ratio, so that the replies near it hold with room to spare. It takes in nothing.
func (w *worst[T]) anticipate(g, h, margin T, at float64) {
	if sign, _ := h.Signs(); sign > 0 {
		ratio := g.Quo(h).Low()
		w.lower(ratio.Sub(margin.Mul(ratio.Max(ratio.Neg()).Add(w.norm))), at, "")
	}
}

// stretches takes in all replies of some stretches. Each stretch either holds, or is replaced by its
// halves, or past a depth is taken in by the ranges of its g and h. If that fails, it is returned as open.
func (w *worst[T]) stretches(ctx context.Context, todo []stretch[T], margin T, depth int) (open *stretch[T], err error) {
	const maxStretches = 200_000
	for level := 0; len(todo) > 0; level++ {
		for i := range todo {
			s := &todo[i]
			s.cancel()
			w.anticipate(s.g[0], s.h[0], margin, s.at)
			w.anticipate(s.g.End(), s.h.End(), margin, s.at+s.width)
			if err := tick(ctx, "bounding the replies", i+1, len(todo)); err != nil {
				return nil, err
			}
		}
		var next []stretch[T]
		for i, s := range todo {
			switch err := tick(ctx, "bounding the replies", i+1, len(todo)); {
			case err != nil:
				return nil, err
			case w.holds(s):
			case level < depth && len(next) < maxStretches && len(s.g)+len(s.h) > 2:
				left, right := s.halves()
				next = append(next, left, right)
			case !w.reply(s.g.Range(), s.h.Range(), s.at, ""):
				return &s, nil
			}
		}
		todo = next
	}
	return nil, nil
}

// tick is for a loop with slow steps, which is mostly short. It reports only a long one, but stops any.
func tick(ctx context.Context, stage string, done, total int) error {
	return cmp.Or(progress.Tick(ctx, stage, done, total), ctx.Err())
}

// settle takes in some stretches, or says where it cannot.
func settle(ctx context.Context, s *Side, w *worst[num], all []stretch[num], margin num, depth int) error {
	open, err := w.stretches(ctx, all, margin, depth)
	if open == nil {
		return err
	}
	at := formula.Zero.Value() // it has a precision, so that a long power of it becomes an interval
	if !math.IsNaN(open.at) && !math.IsInf(open.at, 0) {
		at = at.Add(at.OfFloat(open.at))
	}
	return cmp.Or(s.lookAtOpt(at), noBound(s, "replies near "+s.Place("", open.at)))
}

// lookAtOpt refuses an opt that is surely negative at a point.
func (s *Side) lookAtOpt(at num) error {
	if _, hi := formula.Eval(s.opt(), at, at).Signs(); hi < 0 {
		return negative(s.opt(), "opt", at, hi)
	}
	return nil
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
