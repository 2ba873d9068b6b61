// Package tree walks the orders of an instance box by box, and does the
// arithmetic of boxes along the way. The solvers and the checker share it.
package tree

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
)

// maxLanes limits the lanes of all merges, and so the length of a Pos.
const maxLanes = 4096

// Pos is a position part-way through an order: two prefixes have the same
// position only if the same orders of the remaining boxes may follow. The zero
// Pos is the start.
type Pos struct {
	counts string // for all merges: the boxes taken from each lane, in fields of bits
	spent  int32  // and the lanes that have none left
	prefix int32  // for listed orders: the number of the prefix
}

// Move is the arrival of one box.
type Move struct {
	Lane int
	Box  int // its place in the lanes laid end to end
	Next Pos
}

// Tree is the orders of an instance, followed until only one way to go on is
// left. Such a position is forced, and has no moves.
type Tree struct {
	Instance *boxes.Instance

	first  []int     // the place of each lane's first box
	field  []int     // for all merges: the bit at which each lane's count starts, and the last one ends
	listed []prefix  // for listed orders, by position
	chains [][]int32 // the sequences of boxes that forced positions are part-way through
}

type prefix struct {
	moves        []Move
	order, depth int // one order that starts so, and the boxes taken
}

// New returns the tree of an instance.
func New(in *boxes.Instance) (*Tree, error) {
	t := &Tree{Instance: in, field: []int{0}}
	place := 0
	for _, lane := range in.Lanes() {
		t.first = append(t.first, place)
		place += len(lane)
	}
	if in.Listed() != nil {
		t.list(in.Listed())
		return t, nil
	}
	if len(in.Lanes()) > maxLanes {
		return nil, fault.Inputf("too large: %s, and the limit is %d lanes", in, maxLanes)
	}
	for l, lane := range in.Lanes() {
		t.field = append(t.field, t.field[l]+bits.Len(uint(len(lane))))
		t.chains = append(t.chains, t.places(slices.Repeat([]int{l}, len(lane))))
	}
	return t, nil
}

// places turns lanes into the places of the boxes that they deliver.
func (t *Tree) places(order []int) []int32 {
	next, places := slices.Clone(t.first), make([]int32, len(order))
	for i, l := range order {
		places[i] = int32(next[l])
		next[l]++
	}
	return places
}

// list builds the prefixes of the listed orders, breadth first.
func (t *Tree) list(orders [][]int) {
	orders = slices.SortedFunc(slices.Values(orders), slices.Compare)
	for _, order := range orders {
		t.chains = append(t.chains, t.places(order))
	}
	// The orders that share prefix p are those from listed[p].order up to end[p].
	t.listed = []prefix{{}}
	end := []int{len(orders)}
	for p := 0; p < len(t.listed); p++ {
		first, depth := t.listed[p].order, t.listed[p].depth
		for i := first; i < end[p] && end[p]-first > 1; i++ {
			if lane := orders[i][depth]; i == first || lane != orders[i-1][depth] {
				t.listed[p].moves = append(t.listed[p].moves, Move{lane, int(t.chains[i][depth]), Pos{prefix: int32(len(t.listed))}})
				t.listed, end = append(t.listed, prefix{order: i, depth: depth + 1}), append(end, 0)
			}
			end[len(end)-1] = i + 1
		}
	}
}

// Forced reports whether only one order can follow p.
func (t *Tree) Forced(p Pos) bool {
	if t.listed != nil {
		return len(t.listed[p.prefix].moves) == 0
	}
	return len(t.chains)-int(p.spent) < 2
}

// Step returns the move in a lane from p, which must not be forced, if some order goes on so.
func (t *Tree) Step(p Pos, lane int) (Move, bool) {
	if t.listed != nil {
		moves := t.listed[p.prefix].moves
		if i, found := slices.BinarySearchFunc(moves, lane, func(m Move, lane int) int { return cmp.Compare(m.Lane, lane) }); found {
			return moves[i], true
		}
		return Move{}, false
	}
	if lane < 0 || lane >= len(t.chains) {
		return Move{}, false
	}
	taken := t.Taken(p, lane)
	if taken == len(t.chains[lane]) {
		return Move{}, false
	}
	if taken+1 == len(t.chains[lane]) {
		p.spent++
	}
	// A field has at most 22 bits, so it lies within the four bytes from its first.
	counts := make([]byte, t.field[len(t.chains)]/8+4)
	copy(counts, p.counts)
	word := counts[t.field[lane]/8:]
	binary.LittleEndian.PutUint32(word, binary.LittleEndian.Uint32(word)+1<<(t.field[lane]%8))
	p.counts = string(counts)
	return Move{lane, t.first[lane] + taken, p}, true
}

// Taken returns how many boxes of a lane came before p, a position of all merges.
func (t *Tree) Taken(p Pos, lane int) int {
	if p.counts == "" {
		return 0
	}
	from, to := t.field[lane], t.field[lane+1]
	word := binary.LittleEndian.Uint32([]byte(p.counts[from/8:][:4]))
	return int(word >> (from % 8) & (1<<(to-from) - 1))
}

// Moves appends the moves from p to into, by rising lane.
func (t *Tree) Moves(p Pos, into []Move) []Move {
	if t.listed != nil {
		return append(into, t.listed[p.prefix].moves...)
	}
	if t.Forced(p) {
		return into
	}
	for lane := range t.chains {
		if m, ok := t.Step(p, lane); ok {
			into = append(into, m)
		}
	}
	return into
}

// rest says what follows the forced position p: a chain, from an offset on.
func (t *Tree) rest(p Pos) (chain, offset int) {
	if t.listed != nil {
		return t.listed[p.prefix].order, t.listed[p.prefix].depth
	}
	for l, chain := range t.chains {
		if taken := t.Taken(p, l); taken < len(chain) {
			return l, taken
		}
	}
	return 0, len(t.chains[0])
}

// Edges counts the moves of all prefixes, and stops counting once past limit.
func (t *Tree) Edges(limit int) int {
	edges := 0
	var moves []Move
	for todo := []Pos{{}}; len(todo) > 0 && edges <= limit; {
		moves, todo = t.Moves(todo[len(todo)-1], moves[:0]), todo[:len(todo)-1]
		for _, m := range moves {
			todo = append(todo, m.Next)
		}
		edges += len(moves)
	}
	return edges
}

// Walk carries a state along every prefix: shorter prefixes first, and those of
// one length in lexicographic order. It calls step for each move, which it
// numbers in that order, and end at each forced position.
func Walk[S any](ctx context.Context, t *Tree, start S, step func(from S, m Move, edge int) S, end func(S, Pos)) error {
	type visit struct {
		state S
		pos   Pos
	}
	var moves []Move
	var next []visit
	edge := 0
	for level := []visit{{state: start}}; len(level) > 0; level, next = next, level[:0] {
		for _, v := range level {
			if moves = t.Moves(v.pos, moves[:0]); len(moves) == 0 {
				end(v.state, v.pos)
			}
			for _, m := range moves {
				if err := progress.Tick(ctx, "walking the orders", edge, 0); err != nil {
					return err
				}
				next = append(next, visit{step(v.state, m, edge), m.Next})
				edge++
			}
		}
	}
	return nil
}
