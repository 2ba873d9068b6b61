package coq

import (
	"context"
	"math/bits"
	"slices"

	"github.com/hardness/hardness/internal/kernel/progress"
)

// Coq spends far longer on reading a numeral than on checking a move, so the
// graph is written as a stream of short digits, as Checker.read describes.
const (
	digitBits     = 6 // and one more, which says that the number goes on
	goesOn        = 1 << digitBits
	digitsPerWord = 9
	wordsPerPart  = 4000 // a part ends with the first node that fills it
	wordsPerLine  = 6
)

type stream []byte

func (s *stream) put(x uint64) {
	for shift := (bits.Len64(x) - 1) / digitBits * digitBits; shift > 0; shift -= digitBits {
		*s = append(*s, byte(x>>shift%goesOn+goesOn))
	}
	*s = append(*s, byte(x%goesOn))
}

// words packs a count, and then the stream. The padding is a number that never ends.
func (s stream) words(count int) (words []uint64) {
	var all stream
	all.put(uint64(count))
	all = append(all, s...)
	for len(all)%digitsPerWord != 0 {
		all = append(all, goesOn)
	}
	for digits := range slices.Chunk(all, digitsPerWord) {
		var word uint64
		for i, d := range digits {
			word |= uint64(d) << (i * (digitBits + 1))
		}
		words = append(words, word)
	}
	return words
}

// pack gives the graph to emit in parts, and returns the slot of the start. A
// node gives up its slot once the last move to it is written, so Coq holds about
// two layers of the graph at a time. The end keeps slot 0.
func (g graph) pack(ctx context.Context, emit func(words []uint64)) (start int, err error) {
	var part stream
	var free []int
	slots, count := 0, 0
	unwritten := []int{0} // by slot, the moves to its node
	for i, n := range g[1:] {
		if err := progress.Tick(ctx, "writing the adversary", i, len(g)); err != nil {
			return 0, err
		}
		for _, m := range n.moves {
			if unwritten[m.next.slot]--; unwritten[m.next.slot] == 0 {
				free = append(free, m.next.slot)
			}
		}
		if len(free) == 0 {
			slots++
			free, unwritten = append(free, slots), append(unwritten, 0)
		}
		n.slot, free = free[len(free)-1], free[:len(free)-1]
		unwritten[n.slot] = n.parents
		n.put(&part)
		if count++; len(part) >= wordsPerPart*digitsPerWord || i == len(g)-2 {
			emit(part.words(count))
			part, count = part[:0], 0
		}
	}
	return g[len(g)-1].slot, nil
}

func (n *node) put(s *stream) {
	s.put(uint64(n.slot))
	s.put(uint64(len(n.moves)))
	for _, m := range n.moves {
		s.put(uint64(m.box))
		s.put(certain - m.weight) // most moves are certain, and 0 is short
		s.put(uint64(m.next.slot))
		s.put(uint64(len(m.into)))
		for _, k := range m.into {
			s.put(uint64(k))
		}
	}
}
