package solver

import (
	"slices"

	"github.com/hardness/hardness/internal/kernel/tree"
)

// queues is the search's guess at the hard orders. As in the paper's ladder, boxes
// come by falling value, and prizes at any time, the smallest first.
type queues struct {
	tree          *tree.Tree
	boxes, prizes queue
}

// queue is some lanes, merged in one sequence.
type queue struct {
	lanes []int
	line  []ticket
	turns [][]int // for each lane, the places of its boxes in the line
}

type ticket struct {
	lane, index int
	last        bool // in its lane
}

func queuesOf(t *tree.Tree, values *tree.Values[rough]) *queues {
	// No two orders' optima differ by more than a factor of two. So whoever sees
	// a value above twice one of them takes it: that is a prize.
	var optimum rough
	for i := range values.Boxes {
		optimum = values.Boxes[i].Worth(optimum)
	}
	top := func(b tree.Box[rough]) rough { return b.Outcomes[len(b.Outcomes)-1].Value }
	q, rest := &queues{tree: t}, values.Boxes
	var keys [][][]rough
	for l, lane := range t.Instance.Lanes() {
		into := &q.boxes
		if slices.ContainsFunc(rest[:len(lane)], func(b tree.Box[rough]) bool { return b.Free > 0 || top(b) > 2*optimum }) {
			into = &q.prizes
		}
		into.lanes, keys = append(into.lanes, l), append(keys, nil)
		for i, b := range rest[:len(lane)] {
			key := []rough{-top(b), b.Worth(0)} // a gamble comes before the rung of its value
			if into == &q.prizes {
				key = key[1:]
			}
			if i > 0 && slices.Compare(key, keys[l][i-1]) < 0 { // a lane keeps its sequence
				key = keys[l][i-1]
			}
			into.line, keys[l] = append(into.line, ticket{l, i, i == len(lane)-1}), append(keys[l], key)
		}
		rest = rest[len(lane):]
	}
	for _, each := range []*queue{&q.boxes, &q.prizes} {
		slices.SortStableFunc(each.line, func(a, b ticket) int { return slices.Compare(keys[a.lane][a.index], keys[b.lane][b.index]) })
		each.turns = make([][]int, len(keys))
		for turn, t := range each.line {
			each.turns[t.lane] = append(each.turns[t.lane], turn)
		}
	}
	return q
}

// front returns the turn after the furthest box that has come.
func (q *queue) front(taken []int) (turn int) {
	for _, l := range q.lanes {
		if taken[l] > 0 {
			turn = max(turn, q.turns[l][taken[l]-1]+1)
		}
	}
	return turn
}

// next appends the lanes that may go on after so many boxes of each. A queue gives
// way to the other only at every stride-th turn. A box that its queue has passed is
// held back until either queue is at its end.
func (q *queues) next(into, taken []int, stride int) []int {
	box, prize := q.boxes.front(taken), q.prizes.front(taken)
	boxesLeft, prizesLeft := box < len(q.boxes.line), prize < len(q.prizes.line)
	before := len(into)
	if !prizesLeft && len(q.prizes.line) > 0 { // there is nothing more to hold a box for
		if into = q.prizes.held(q.boxes.held(into, taken, box), taken, prize); len(into) > before {
			return into
		}
	}
	if boxesLeft && (!prizesLeft || prize%stride == 0) && q.boxes.line[box].ready(taken) {
		into = append(into, q.boxes.line[box].lane)
	}
	if prizesLeft && (!boxesLeft || box%stride == 0) && q.prizes.line[prize].ready(taken) {
		into = append(into, q.prizes.line[prize].lane)
	}
	if !boxesLeft || !prizesLeft || len(into) == before {
		into = q.prizes.held(q.boxes.held(into, taken, box), taken, prize)
	}
	return into
}

// ready reports whether the box is the next of its lane.
func (t ticket) ready(taken []int) bool { return taken[t.lane] == t.index }

// hold is a move that passes the box whose turn it is.
type hold struct {
	passed, shown int // lanes
	occasion
}

// occasion is what holds at different turns may have in common.
type occasion struct{ prizes, held int } // that have come, and boxes that are held already

// hold returns the hold after so many boxes of each lane, if there is one that blocks no lane.
func (q *queues) hold(taken []int) (hold, bool) {
	turn, line := q.boxes.front(taken), q.boxes.line
	prizes := q.prizes.front(taken)
	if prizes > 0 && prizes == len(q.prizes.line) || turn+1 >= len(line) || !line[turn].last || !line[turn+1].ready(taken) {
		return hold{}, false
	}
	held := turn
	for _, l := range q.boxes.lanes {
		held -= taken[l]
	}
	return hold{line[turn].lane, line[turn+1].lane, occasion{prizes, held}}, true
}

// held appends the lanes whose next box has a turn before the front.
func (q *queue) held(into, taken []int, front int) []int {
	for _, l := range q.lanes {
		if turns := q.turns[l]; taken[l] < len(turns) && turns[taken[l]] < front {
			into = append(into, l)
		}
	}
	return into
}

// stride returns one with which the merges of the queues have about so many positions at most.
func (q *queues) stride(positions int) int {
	all := float64(len(q.boxes.line)) * float64(len(q.prizes.line))
	if all <= float64(positions) {
		return 1
	}
	return 1 + int(2*all/float64(positions))
}
