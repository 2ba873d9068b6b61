package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/share"
	"github.com/hardness/hardness/lp"
)

// Search is a solver for instances that are too large for Embedded. It looks at
// only some of the orders, so it proposes an adversary and no algorithm: the upper
// bound is true, but may be above the instance's value. It serves the class Any.
//
// Unless Time or Stop ends it, the same game and Memory give the same proposal.
type Search struct {
	Memory int64           // the bytes that it may take; 0 means DefaultMemory
	Time   time.Duration   // how long it may go on; 0 means until it stops gaining, or has done a fixed amount of work
	Stop   <-chan struct{} // once this is closed, it acts as if the time were up
}

// Solve returns the best adversary that the search has found when it ends. Neither Time nor
// Stop cuts short the first one. The end of the context is an error, as for every solver.
func (o Search) Solve(ctx context.Context, game lp.Game) (*lp.Proposal, error) {
	if err := game.Err(); err != nil {
		return nil, err
	}
	switch game.Kind() {
	case lp.OrderGame:
	case lp.FormulaGame, lp.LinearProgram:
		return nil, fault.Inputf("--solver search looks at the orders of an instance, and a game of formulas or a linear program has none; use --solver auto")
	case lp.TargetGame:
		return nil, fault.Inputf("--solver search is for the class any, and the class is %s; choose --class any, or --solver auto", game.Class)
	case lp.DirectGame:
		return nil, fault.Inputf("--solver search is for the online benchmark and an adversary's order; the other problems need no solver, so leave it out")
	default:
		return nil, kernel.ErrKind
	}
	if o.Time < 0 {
		return nil, fault.Inputf("the time of a search must not be negative, and is %v", o.Time)
	}
	options := Embedded{Memory: cmp.Or(o.Memory, DefaultMemory), NoPolicy: true}
	limited, cancel := o.limit(ctx)
	defer cancel()
	g, err := newGraph[rough](game.Instance, options)
	if err != nil {
		return nil, err
	}
	g.others = share.Parts(ctx) - 1
	if game.Instance.Listed() != nil {
		return g.solve(ctx) // it has no more states than the list has entries
	}
	s := newSearch(g)
	if o.Time == 0 {
		s.work = stamina * max(options.Memory, DefaultMemory) / bytesPerSearched
	}
	if err := s.begin(ctx, limited); err != nil {
		return nil, err
	}
	if err := s.improve(limited, o.Time > 0); ctx.Err() != nil || err != nil && limited.Err() == nil && !errors.Is(err, errSpent) {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return s.best, nil
}

// limit returns a context that also ends with the Time and the Stop.
func (o Search) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(o.Time, math.MaxInt64))
	go func() {
		select {
		case <-o.Stop:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}

// How the search spends its effort, which is the states that a round starts with.
const (
	firstEffort = 200_000
	sparse      = 4    // states for each position of a plan, at least
	dense       = 16   // and to start with
	worthwhile  = 1e-5 // the least gain in the bound that counts as one
	patience    = 3    // doublings of the effort with no such gain, before it gives up
	stamina     = 3    // times that its rounds together may fill the memory, or the default if that is more
)

// begin finds a first adversary among a few merges of the queues, whatever the limit, and then looks at more.
func (s *search) begin(ctx, limited context.Context) error {
	coarse, fine := s.queues.stride(min(s.effort, s.most)/sparse), s.queues.stride(s.most/dense)
	h, err := s.lay(ctx, s.holding(coarse, nil), s.most*sparse)
	if err != nil {
		return err
	}
	_, thinned, err := s.attempt(ctx, h, min(s.most, max(s.effort, len(h.weights))))
	if err != nil || !thinned && fine >= coarse {
		return err
	}
	if err := s.round(limited, s.holding(min(fine, coarse), nil), s.most); limited.Err() == nil && !errors.Is(err, ErrMemory) && !errors.Is(err, errSpent) {
		return err
	}
	return nil
}

// improve holds boxes back for as long as that gains, then shifts them, and starts
// again. Whenever neither gains, it doubles the effort.
func (s *search) improve(ctx context.Context, untiring bool) error {
	for idle := 0; !s.solved && (untiring || idle < patience); {
		start := s.bound
		for before := math.Inf(1); !s.solved && before-s.bound > worthwhile; {
			before = s.bound
			if err := s.hold(ctx); err != nil {
				return err
			}
		}
		if err := s.shift(ctx); err != nil {
			return err
		}
		if idle++; start-s.bound > worthwhile {
			idle = 0
		} else {
			s.effort = min(2*s.effort, s.most)
		}
	}
	return nil
}

// hold lets the adversary hold back one more box. A first round tries as many lanes as
// the effort allows, on every occasion. A second tries all lanes, on the occasions that paid.
func (s *search) hold(ctx context.Context) error {
	const growth = 4 // of the positions, that even a small effort allows
	lanes := s.random.Perm(len(s.lanes))
	for ; len(lanes) > 0; lanes = lanes[:len(lanes)/2] {
		look := s.holding(1, func(h hold) bool { return slices.Contains(lanes, h.passed) })
		err := s.round(ctx, look, max(s.effort/sparse, growth*len(s.habits.visits)))
		if err == nil {
			break
		}
		if !errors.Is(err, ErrMemory) {
			return err
		}
	}
	if len(lanes) == len(s.lanes) {
		return nil
	}
	paid := s.habits.occasions
	if err := s.round(ctx, s.holding(1, func(h hold) bool { return paid[h.occasion] }), s.most); !errors.Is(err, ErrMemory) {
		return err
	}
	return nil
}

// shift lets the adversary move a box of each lane, in rounds of as many lanes as the effort allows.
func (s *search) shift(ctx context.Context) error {
	positions := min(s.effort, s.most) / dense
	for todo := s.random.Perm(len(s.lanes)); len(todo) > 0 && !s.solved; {
		near := s.habits.visits
		batch := min(len(todo), positions/len(near))
		if batch == 0 {
			return nil
		}
		look := s.within(near.widened(s.lanes, todo[:batch]))
		// Effort to spare goes into moving a second box, and a third.
		for batch == len(s.lanes) {
			h, err := s.lay(ctx, look, s.most)
			if err != nil || len(h.visited) == len(near) || 2*len(h.visited) > positions {
				break
			}
			near = h.visited
			look = s.within(near.widened(s.lanes, s.random.Perm(batch)[:min(batch, 2*positions/len(near))]))
		}
		if err := s.round(ctx, look, s.most); err != nil && !errors.Is(err, ErrMemory) {
			return err
		}
		todo = todo[batch:]
	}
	return nil
}
