package boxes

import (
	"errors"
	"fmt"
	"slices"
)

// MaxBoxes is the most boxes that an instance may have.
const MaxBoxes = 2_500_000

// maxListed limits the listed orders times the boxes.
const maxListed = 30_000_000

// Instance is a set of boxes and of the orders in which they may arrive.
//
// The boxes stand in lanes, and each lane arrives in its own sequence. The
// orders are all merges of the lanes, or a listed subset. An order is written
// as the lane that each box comes from, and a name belongs to one lane.
// An algorithm knows the instance, and sees which box has come, but not which
// order it is in.
type Instance struct {
	lanes  [][]Box
	listed [][]int
	keys   map[string]bool // of the listed orders
	size   int
}

// Merges returns the instance whose orders are all merges of the lanes.
func Merges(lanes ...[]Box) (*Instance, error) {
	in := &Instance{}
	for i, lane := range lanes {
		if len(lane) == 0 {
			return nil, fmt.Errorf("lane %d of %d is empty", i+1, len(lanes))
		}
		if in.size += len(lane); in.size > MaxBoxes {
			return nil, CheckSize(in.size, 0)
		}
		in.lanes = append(in.lanes, slices.Clone(lane))
	}
	if err := in.checkBoxes(); err != nil {
		return nil, err
	}
	return in, nil
}

// Only returns the instance with the same lanes and just the given merges of
// them as its orders. An order that is given twice counts once.
func (in *Instance) Only(orders ...[]int) (*Instance, error) {
	if len(orders) == 0 {
		return nil, errors.New("the list of orders is empty")
	}
	if err := CheckSize(in.size, len(orders)); err != nil {
		return nil, err
	}
	out := &Instance{lanes: in.lanes, keys: map[string]bool{}, size: in.size}
	for i, order := range orders {
		if _, err := in.arrange(order); err != nil {
			return nil, fmt.Errorf("order %d of %d: %w", i+1, len(orders), err)
		}
		if key := orderKey(order); !out.keys[key] {
			out.keys[key] = true
			out.listed = append(out.listed, slices.Clone(order))
		}
	}
	return out, nil
}

// Lanes returns the lanes.
func (in *Instance) Lanes() [][]Box { return in.lanes }

// Listed returns the listed orders, or nil if the orders are all merges.
func (in *Instance) Listed() [][]int { return in.listed }

// Size returns the number of boxes.
func (in *Instance) Size() int { return in.size }

// HasFree reports whether some box has a free mean, so that the instance is a limit.
func (in *Instance) HasFree() bool {
	return slices.ContainsFunc(in.lanes, func(lane []Box) bool {
		return slices.ContainsFunc(lane, func(b Box) bool { return b.FreeMean().Sign() > 0 })
	})
}

// String gives the instance's size in words.
func (in *Instance) String() string {
	boxes := counted(float64(in.size), "box", "boxes")
	if in.listed != nil {
		return boxes + ", " + counted(in.Count(), "listed order", "listed orders")
	}
	return boxes + " in " + counted(float64(len(in.lanes)), "lane", "lanes") + ", " + counted(in.Count(), "order", "orders")
}

func counted(n float64, singular, plural string) string {
	switch {
	case n == 1:
		return "1 " + singular
	case n < 1e9:
		return fmt.Sprintf("%.0f %s", n, plural)
	case n < 1e300:
		return fmt.Sprintf("about %.1e %s", n, plural)
	}
	return "over 1e300 " + plural
}

func (in *Instance) checkBoxes() error {
	if in.size == 0 {
		return errors.New("the instance has no boxes")
	}
	type place struct{ lane, index int32 }
	named := map[string]place{}
	worthless := true
	for l, lane := range in.lanes {
		for i, b := range lane {
			if i > 0 && b == lane[i-1] {
				continue
			}
			if err := b.Err(); err != nil {
				return err
			}
			switch first, seen := named[b.Name()]; {
			case !seen:
				named[b.Name()] = place{int32(l), int32(i)}
			case !in.lanes[first.lane][first.index].sameDistribution(b):
				return fmt.Errorf("two different boxes are named %q", b.Name())
			case int(first.lane) != l:
				// The ratio can depend on whether an algorithm can tell which lane a copy is from.
				return fmt.Errorf("box %q stands in two lanes; an algorithm sees which lane a box is from, so give the copies different names", b.Name())
			}
			worthless = worthless && b.FreeMean().Sign() == 0 && b.Outcomes()[len(b.Outcomes())-1].Value.Sign() == 0
		}
	}
	if worthless {
		return errors.New("all values are zero, so the optimum is zero and there is no ratio")
	}
	return nil
}

// CheckSize returns an error unless an instance may have so many boxes and listed orders.
func CheckSize(boxes, orders int) error {
	if boxes > MaxBoxes {
		return fmt.Errorf("too large: %d boxes, and the limit is %d", boxes, MaxBoxes)
	}
	if orders > maxListed/max(boxes, 1) {
		return fmt.Errorf("too large: %d orders of %d boxes, and the limit on their product is %d", orders, boxes, maxListed)
	}
	return nil
}
