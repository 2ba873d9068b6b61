package course

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// ending is a way for an order to go on from some crowd, with what the algorithm and the optimum earn on it.
type ending struct {
	reward, optimum exact
	lane            int
	rest            *ending
}

// walk finds the endings that may be part of a worst order.
//
// Whatever came before, the whole reward rises with an ending's reward, and the whole optimum with
// its optimum. So an ending is of no use beside one with no more reward and no less optimum. And two
// beginnings have the same endings if they leave the same boxes, and the same odds among the states.
type walk struct {
	*Graph
	online bool // whether the optimum matters
	known  map[[sha256.Size]byte][]*ending
	order  []int
}

// Worst returns a merge of the lanes with the lowest ratio to the online optimum, or else with the lowest reward.
func (g *Graph) Worst(online bool) (order []int, err error) {
	defer arith.Catch(&err)
	first, err := g.start()
	if err != nil {
		return nil, &Failure{Err: err}
	}
	w := &walk{Graph: g, online: online, known: map[[sha256.Size]byte][]*ending{}}
	endings, err := w.endings(first)
	if err != nil {
		return nil, err
	}
	worst := slices.MinFunc(endings, func(a, b *ending) int { return a.reward.Mul(b.optimum).Cmp(b.reward.Mul(a.optimum)) })
	for ; worst.rest != nil; worst = worst.rest {
		order = append(order, worst.lane)
	}
	return order, nil
}

// endings takes a crowd that is empty, or whose chances add up to 1.
func (w *walk) endings(c crowd) ([]*ending, error) {
	if len(w.order) == len(w.byName) {
		return []*ending{{}}, nil
	}
	text := binary.AppendUvarint(nil, uint64(c.at.id))
	for _, s := range c.shares {
		text = approx.AppendKey(s.chance, binary.AppendUvarint(text, uint64(s.node.id)))
	}
	key := sha256.Sum256(text)
	if known := w.known[key]; known != nil {
		return known, nil
	}
	var all []*ending
	for lane, shown := range c.at.shown {
		if shown == len(w.lanes[lane]) {
			continue
		}
		w.order = append(w.order, lane)
		gain, next, err := w.advance(c, lane)
		if errors.Is(err, ErrSize) {
			return nil, err
		} else if err != nil {
			return nil, &Failure{w.order, err}
		}
		reach := next.reach()
		if reach.Sign() > 0 {
			next = next.scaled(one.Quo(reach))
		}
		rests, err := w.endings(next)
		if err != nil {
			return nil, err
		}
		w.order = w.order[:len(w.order)-1]
		for _, rest := range rests {
			e := &ending{reward: gain.Add(reach.Mul(rest.reward)), lane: lane, rest: rest}
			if w.online {
				e.optimum = w.box(c.at, lane).Worth(rest.optimum)
			}
			all = append(all, e)
		}
	}
	w.known[key] = useful(all)
	for _, e := range w.known[key] {
		w.bytes += perEntry + (e.reward.Rat().Denom().BitLen()+e.optimum.Rat().Denom().BitLen())/4
	}
	if err := w.check(); err != nil {
		return nil, err
	}
	return w.known[key], progress.Tick(w.ctx, "walking the orders", len(w.known), 0)
}

// useful returns the endings that no other one beats, by rising reward.
func useful(all []*ending) (kept []*ending) {
	slices.SortStableFunc(all, func(a, b *ending) int {
		if c := a.reward.Cmp(b.reward); c != 0 {
			return c
		}
		return b.optimum.Cmp(a.optimum)
	})
	for _, e := range all {
		if kept == nil || e.optimum.Cmp(kept[len(kept)-1].optimum) > 0 {
			kept = append(kept, e)
		}
	}
	return kept
}
