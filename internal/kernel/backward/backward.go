// Package backward evaluates an instance by one pass over its positions, from the
// last box to the first. A position is how many boxes each lane has shown.
//
// That settles each problem in which the benchmark does not turn on the adversary's
// choice: the prophet under any arrival, and the online optimum under a random order.
package backward

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/tree"
)

// Limits on a pass: its positions times its lanes, and the positions held at one time.
const (
	maxMoves = 2_000_000_000
	maxHeld  = 1 << 25
)

// Positions numbers the positions of an instance: that with no box shown is 0, and a box of lane l adds Strides[l].
type Positions[T arith.Number[T]] struct {
	Lanes   [][]*tree.Box[T]
	Strides []int
	Count   int
	layer   int // the largest stride, which is that of the longest lane
}

// Count returns the number of positions of an instance, which may be +Inf.
func Count(in *boxes.Instance) float64 {
	count := 1.0
	for _, lane := range in.Lanes() {
		count *= float64(len(lane) + 1)
	}
	return count
}

// New returns the positions of an instance whose orders are all merges. An exact pass is allowed a hundredth of the limits.
func New[T arith.Number[T]](in *boxes.Instance) (*Positions[T], error) {
	p, lanes := &Positions[T]{Lanes: Convert[T](in), Count: 1}, in.Lanes()
	longest := 0
	for l, lane := range lanes {
		if len(lane) > len(lanes[longest]) {
			longest = l
		}
	}
	limit := min(maxMoves/len(lanes), maxHeld*(len(lanes[longest])+1))
	if _, exact := any(*new(T)).(arith.Exact); exact {
		limit /= 100
	}
	if Count(in) > float64(limit) {
		return nil, TooMany(in, limit)
	}
	p.Strides = make([]int, len(lanes))
	for i := range lanes {
		l := (longest + 1 + i) % len(lanes)
		p.layer, p.Strides[l], p.Count = p.Count, p.Count, p.Count*(len(lanes[l])+1)
	}
	return p, nil
}

// TooMany returns the error for an instance with more positions than a limit.
func TooMany(in *boxes.Instance, limit int) error {
	count := fmt.Sprintf("%.0f", Count(in))
	if len(count) > 15 || count == "+Inf" {
		count = fmt.Sprintf("about %.2g", min(Count(in), math.MaxFloat64))
	}
	return fault.Inputf("too large: %s positions, which are the ways to have seen some of the boxes, and the limit here is %d; "+
		"k copies of one box have only k+1, so give equal boxes one name and a count", count, limit)
}

// Convert returns the lanes of an instance in T. Copies in a row share one Box.
func Convert[T arith.Number[T]](in *boxes.Instance) [][]*tree.Box[T] {
	lanes := make([][]*tree.Box[T], len(in.Lanes()))
	for l, lane := range in.Lanes() {
		lanes[l] = make([]*tree.Box[T], len(lane))
		for i, b := range lane {
			if i > 0 && b.Name() == lane[i-1].Name() {
				lanes[l][i] = lanes[l][i-1]
				continue
			}
			box, upTo := tree.BoxOf[T](b), new(big.Rat)
			for k, o := range b.Outcomes() { // round each sum once, since its error comes again with every copy
				box.Outcomes[k].UpTo = arith.Of[T](new(big.Rat).Set(upTo.Add(upTo, o.Prob)))
			}
			lanes[l][i] = &box
		}
	}
	return lanes
}

// Move is a box that may come next, the boxes left in its lane, and what is known of the position after it.
type Move[T arith.Number[T], V any] struct {
	Box   *tree.Box[T]
	Left  int
	After V
}

// Pass finds a V for each position from the moves out of it, and returns them by
// number. Unless it is told to keep all, it holds one layer, and only that of position 0 is of use.
func Pass[T arith.Number[T], V any](ctx context.Context, p *Positions[T], all bool, find func([]Move[T, V]) V) ([]V, error) {
	ring := make([]V, p.layer+1)
	if all {
		ring = make([]V, p.Count)
	}
	moves := make([]Move[T, V], 0, len(p.Lanes))
	for number := p.Count - 1; number >= 0; number-- {
		if err := progress.Tick(ctx, "checking", p.Count-1-number, p.Count); err != nil {
			return nil, err
		}
		moves = moves[:0]
		for l, lane := range p.Lanes {
			if shown := number / p.Strides[l] % (len(lane) + 1); shown < len(lane) {
				moves = append(moves, Move[T, V]{lane[shown], len(lane) - shown, ring[(number+p.Strides[l])%len(ring)]})
			}
		}
		ring[number%len(ring)] = find(moves)
	}
	return ring, nil
}

// Worth returns the rule for what a position is worth to the best algorithm: the
// least, the mean or the greatest of its worths through each next box. Against
// the adversary, the algorithm that takes a value if it is at least the worth of
// waiting earns that on every order, and on the worst order none earns more.
func Worth[T arith.Number[T]](arrival boxes.Arrival) (func([]Move[T, T]) T, error) {
	if arrival == boxes.Random {
		return mean[T], nil
	}
	pick, err := picker[T](arrival)
	return func(moves []Move[T, T]) (worth T) {
		for i, m := range moves {
			through := m.Box.Worth(m.After)
			if i > 0 {
				through = pick(worth, through)
			}
			worth = through
		}
		return worth
	}, err
}

// mean weighs each next box by the copies that are left of it.
func mean[T arith.Number[T]](moves []Move[T, T]) (worth T) {
	if len(moves) == 1 {
		return moves[0].Box.Worth(moves[0].After)
	}
	left := 0
	for _, m := range moves {
		worth, left = worth.Add(m.Box.Worth(m.After).Mul(arith.Int[T](m.Left))), left+m.Left
	}
	return worth.Quo(arith.Int[T](max(left, 1)))
}

// picker returns which of two worths is taken by whoever picks the order.
func picker[T arith.Number[T]](arrival boxes.Arrival) (func(T, T) T, error) {
	switch arrival {
	case boxes.Adversary:
		return T.Min, nil
	case boxes.Chosen:
		return T.Max, nil
	case boxes.Random:
	}
	return nil, fault.Inputf("nobody picks the order under the arrival %q", arrival)
}

// Optimum returns the online optimum of one order.
func Optimum[T arith.Number[T]](lanes [][]*tree.Box[T], order []int) (worth T) {
	left := make([]int, len(lanes))
	for _, l := range slices.Backward(order) {
		left[l]++
		worth = lanes[l][len(lanes[l])-left[l]].Worth(worth)
	}
	return worth
}

// Reward returns what the best algorithm earns under an arrival.
func Reward[T arith.Number[T]](ctx context.Context, in *boxes.Instance, arrival boxes.Arrival) (reward T, err error) {
	if in.Listed() == nil {
		p, err := New[T](in)
		if err != nil {
			return reward, err
		}
		rule, err := Worth[T](arrival)
		if err != nil {
			return reward, err
		}
		worths, err := Pass(ctx, p, false, rule)
		if err != nil {
			return reward, err
		}
		return worths[0], nil
	}
	// With listed orders a position is a prefix, and the rule comes to the optimum of the worst order, or of the best.
	pick, err := picker[T](arrival)
	if err != nil {
		return reward, err
	}
	lanes := Convert[T](in)
	for j, order := range in.Listed() {
		optimum := Optimum(lanes, order)
		if j > 0 {
			optimum = pick(reward, optimum)
		}
		reward = optimum
		if err := progress.Tick(ctx, "checking", j, len(in.Listed())); err != nil {
			return reward, err
		}
	}
	return reward, nil
}
