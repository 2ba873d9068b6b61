package boxes

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// Count returns the number of orders. It is exact below 1e9, and may be +Inf.
func (in *Instance) Count() float64 {
	if in.listed != nil {
		return float64(len(in.listed))
	}
	count, placed := 1.0, 0
	for _, lane := range in.lanes {
		// Multiply by the binomial coefficient of placed+len(lane) over the smaller part.
		few, many := min(placed, len(lane)), max(placed, len(lane))
		for k := 1; k <= few; k++ {
			count = math.Round(count * float64(many+k) / float64(k))
		}
		placed += len(lane)
	}
	return count
}

// Orders yields each order once: the listed ones as listed, and otherwise all
// merges in lexicographic order.
func (in *Instance) Orders() iter.Seq[[]int] {
	if in.listed != nil {
		return slices.Values(in.listed)
	}
	return func(yield func([]int) bool) {
		var order []int
		for l, lane := range in.lanes {
			order = append(order, slices.Repeat([]int{l}, len(lane))...)
		}
		for more := true; more; {
			more = yield(slices.Clone(order)) && nextPermutation(order)
		}
	}
}

func nextPermutation(p []int) bool {
	i := len(p) - 2
	for i >= 0 && p[i] >= p[i+1] {
		i--
	}
	if i < 0 {
		return false
	}
	j := len(p) - 1
	for p[j] <= p[i] {
		j--
	}
	p[i], p[j] = p[j], p[i]
	slices.Reverse(p[i+1:])
	return true
}

// Boxes returns the boxes as they arrive in order, which must be an order of the instance.
func (in *Instance) Boxes(order []int) ([]Box, error) {
	boxes, err := in.arrange(order)
	if err == nil && in.listed != nil && !in.keys[orderKey(order)] {
		return nil, errors.New("it is not one of the instance's listed orders")
	}
	return boxes, err
}

func orderKey(order []int) string {
	var key []byte
	for _, lane := range order {
		key = binary.AppendUvarint(key, uint64(lane))
	}
	return string(key)
}

// arrange is Boxes for any merge of the lanes.
func (in *Instance) arrange(order []int) ([]Box, error) {
	boxes := make([]Box, 0, in.size)
	next := make([]int, len(in.lanes))
	for _, l := range order {
		switch {
		case l < 0 || l >= len(in.lanes):
			return nil, fmt.Errorf("there is no lane %d", l)
		case next[l] == len(in.lanes[l]):
			return nil, fmt.Errorf("box %q comes too often", in.lanes[l][next[l]-1].Name())
		}
		boxes = append(boxes, in.lanes[l][next[l]])
		next[l]++
	}
	for l, lane := range in.lanes {
		if k := next[l]; k < len(lane) {
			if k > 0 && lane[k-1].Name() == lane[k].Name() {
				return nil, fmt.Errorf("it misses box %q: name a box once for each of its copies", lane[k].Name())
			}
			return nil, fmt.Errorf("it misses box %q", lane[k].Name())
		}
	}
	return boxes, nil
}

// Runs yields each box of a lane with the number of its copies in a row.
func Runs(lane []Box) iter.Seq2[Box, int] {
	return func(yield func(Box, int) bool) {
		for first, end := 0, 1; first < len(lane); end++ {
			if end == len(lane) || lane[end].Name() != lane[first].Name() {
				if !yield(lane[first], end-first) {
					return
				}
				first = end
			}
		}
	}
}

// HasAllOrders reports whether the boxes may come in any order: each lane is copies of one box, and no orders are listed.
func (in *Instance) HasAllOrders() bool {
	return in.listed == nil && !slices.ContainsFunc(in.lanes, func(lane []Box) bool {
		return slices.ContainsFunc(lane, func(b Box) bool { return b.Name() != lane[0].Name() })
	})
}
