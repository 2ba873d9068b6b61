package instances

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/spell"
)

// MaxBoxes is the most boxes that an instance may have.
const MaxBoxes = boxes.MaxBoxes

// Instance is a set of boxes and of the orders in which they may arrive.
//
// The boxes stand in lanes, and each lane arrives in its own sequence. The
// orders are all merges of the lanes, or a listed subset. An order is written
// as the lane that each box comes from, and a name belongs to one lane.
// An algorithm knows the instance, and sees which box has come, but not which
// order it is in.
type Instance boxes.Instance

func (in *Instance) plain() *boxes.Instance { return (*boxes.Instance)(in) }

// Merges returns the instance whose orders are all merges of the lanes.
func Merges(lanes ...[]Box) (*Instance, error) {
	in, err := boxes.Merges(lanes...)
	return (*Instance)(in), err
}

// AllOrders returns the instance in which the boxes may come in any order.
// Boxes of one name are copies and share a lane: by symmetry, their order among
// themselves does not change any ratio.
func AllOrders(boxes ...Box) (*Instance, error) {
	var lanes [][]Box
	laneOf := map[string]int{}
	for _, b := range boxes {
		l, seen := laneOf[b.Name()]
		if !seen {
			l, laneOf[b.Name()], lanes = len(lanes), len(lanes), append(lanes, nil)
		}
		lanes[l] = append(lanes[l], b)
	}
	return Merges(lanes...)
}

// Only returns the instance with the same lanes and just the given merges of
// them as its orders. An order that is given twice counts once.
func (in *Instance) Only(orders ...[]int) (*Instance, error) {
	out, err := in.plain().Only(orders...)
	return (*Instance)(out), err
}

// WithDelta returns the instance with each free mean f made a real prize:
// f/delta with probability delta. A delta of zero keeps the limit.
func (in *Instance) WithDelta(delta *big.Rat) (*Instance, error) {
	if delta.Sign() < 0 || delta.Cmp(one) >= 0 {
		return nil, errors.New("delta must be in (0, 1), or 0 for the limit")
	}
	if delta.Sign() == 0 || !in.HasFree() {
		return in, nil
	}
	lanes := make([][]Box, len(in.Lanes()))
	for l, lane := range in.Lanes() {
		lanes[l] = make([]Box, len(lane))
		for i, b := range lane {
			if i > 0 && b == lane[i-1] {
				lanes[l][i] = lanes[l][i-1]
			} else {
				lanes[l][i] = concrete(b, delta)
			}
		}
	}
	out, err := Merges(lanes...)
	if err != nil || in.Listed() == nil {
		return out, err
	}
	return out.Only(in.Listed()...)
}

// Lanes returns the lanes.
func (in *Instance) Lanes() [][]Box { return in.plain().Lanes() }

// Listed returns the listed orders, or nil if the orders are all merges.
func (in *Instance) Listed() [][]int { return in.plain().Listed() }

// Size returns the number of boxes.
func (in *Instance) Size() int { return in.plain().Size() }

// HasFree reports whether some box has a free mean, so that the instance is a limit.
func (in *Instance) HasFree() bool { return in.plain().HasFree() }

// String gives the instance's size in words.
func (in *Instance) String() string { return in.plain().String() }

// Count returns the number of orders. It is exact below 1e9, and may be +Inf.
func (in *Instance) Count() float64 { return in.plain().Count() }

// Orders yields each order once: the listed ones as listed, and otherwise all
// merges in lexicographic order.
func (in *Instance) Orders() iter.Seq[[]int] { return in.plain().Orders() }

// Boxes returns the boxes as they arrive in order, which must be an order of the instance.
func (in *Instance) Boxes(order []int) ([]Box, error) {
	return in.plain().Boxes(order)
}

// Order returns the order of the instance in which the boxes have the given names.
func (in *Instance) Order(names []string) ([]int, error) {
	lanes, laneOf := in.Lanes(), map[string]int{}
	for l, lane := range lanes {
		for _, b := range lane {
			laneOf[b.Name()] = l
		}
	}
	order, next := make([]int, len(names)), make([]int, len(lanes))
	for t, name := range names {
		l, known := laneOf[name]
		if !known {
			return nil, spell.Unknown("box", name, slices.Sorted(maps.Keys(laneOf)))
		}
		switch slices.IndexFunc(lanes[l][next[l]:], func(b Box) bool { return b.Name() == name }) {
		case 0:
			order[t] = l
			next[l]++
		case -1:
			return nil, fmt.Errorf("box %q comes too often", name)
		default:
			return nil, fmt.Errorf("it misses box %q, which must come before %q", lanes[l][next[l]].Name(), name)
		}
	}
	if _, err := in.Boxes(order); err != nil {
		return nil, err
	}
	return order, nil
}
