package coq

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// path is one of the adversary's orders, by the places of its boxes in the lanes laid end to end.
type path struct {
	boxes  []int
	weight uint64
}

// pathsOf returns the orders that have a chance once the weights are rounded, sorted.
func pathsOf(s *subject) (paths []path) {
	var starts []int
	place := 0
	for _, lane := range s.Game.Instance.Lanes() {
		starts, place = append(starts, place), place+len(lane)
	}
	for i, weight := range round(&s.Proposal.Weights, 0, len(s.Proposal.Orders)) {
		if weight == 0 {
			continue
		}
		p, places := path{weight: weight}, slices.Clone(starts)
		for _, lane := range s.Proposal.Orders[i] {
			p.boxes = append(p.boxes, places[lane])
			places[lane]++
		}
		paths = append(paths, p)
	}
	slices.SortFunc(paths, func(a, b path) int { return slices.Compare(a.boxes, b.boxes) })
	return paths
}

// The commands of Sweep.read. Any larger number begins a run of boxes.
const (
	commandDone = iota
	commandEither
)

// putTree writes the tree of some sorted paths, from a depth up to which they agree.
func (s *stream) putTree(ctx context.Context, paths []path, depth int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	first, last, fork := paths[0].boxes, paths[len(paths)-1].boxes, depth
	for fork < len(first) && first[fork] == last[fork] {
		fork++
	}
	if fork == len(first) {
		s.put(commandDone)
		s.putRuns(first[depth:])
		return nil
	}
	cut := slices.IndexFunc(paths, func(p path) bool { return p.boxes[fork] != first[fork] })
	sides := [][]path{paths[:cut], paths[cut:]}
	// The checker takes the maximum of the boxes to come from the first side,
	// and the side with more orders is the likelier to have computed it.
	slices.SortStableFunc(sides, func(a, b []path) int { return cmp.Compare(len(b), len(a)) })
	for _, side := range sides {
		if err := s.putTree(ctx, side, fork); err != nil {
			return err
		}
	}
	s.put(commandEither)
	s.put(uint64(math.Ldexp(weightOf(sides[0])/weightOf(paths), 63)))
	s.putRuns(first[depth:fork])
	return nil
}

// weightOf is exact, as the weights of all paths sum to certain.
func weightOf(paths []path) (sum float64) {
	for _, p := range paths {
		sum += float64(p.weight)
	}
	return sum
}

// putRuns writes boxes as runs that rise in equal strides, the last run first.
func (s *stream) putRuns(boxes []int) {
	for end := len(boxes); end > 0; {
		start, stride := end-1, 1
		if start > 0 {
			stride = max(boxes[start]-boxes[start-1], 1)
		}
		for start > 0 && boxes[start]-boxes[start-1] == stride {
			start--
		}
		s.put(uint64(end - start + commandEither))
		s.put(uint64(boxes[start]))
		s.put(uint64(stride - 1))
		end = start
	}
}
