package coq

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/progress"
)

// Coq spends far longer on reading a numeral than on checking a move, so the
// graph is written as a stream of short digits, as Packed.v and Checker.v describe.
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

// words packs the stream. The padding is a number that never ends.
func (s stream) words() (words []uint64) {
	for len(s)%digitsPerWord != 0 {
		s = append(s, goesOn)
	}
	for digits := range slices.Chunk(s, digitsPerWord) {
		var word uint64
		for i, d := range digits {
			word |= uint64(d) << (i * (digitBits + 1))
		}
		words = append(words, word)
	}
	return words
}

// parts cuts the stream between numbers, and packs the pieces.
func (s stream) parts() (parts [][]uint64) {
	for len(s) > 0 {
		end := min(len(s), wordsPerPart*digitsPerWord)
		for s[end-1] >= goesOn {
			end++
		}
		parts, s = append(parts, slices.Clip(s[:end]).words()), s[end:]
	}
	return parts
}

// adversary opens the module Adversary, with its packed data and the scale of the checker's numbers.
func (f *file) adversary(parts [][]uint64, scale *big.Rat) {
	f.printf("Module Adversary.\nImport Uint63.\nLocal Open Scope uint63_scope.\n\n")
	names := make([]string, len(parts))
	for i, words := range parts {
		names[i] = fmt.Sprint("part", i)
		f.printf("Definition %s : PArray.array int := [|", names[i])
		separator := ""
		for line := range slices.Chunk(words, wordsPerLine) {
			f.printf("%s\n%s", separator, strings.ReplaceAll(strings.Trim(fmt.Sprintf("%#x", line), "[]"), " ", ";"))
			separator = ";"
		}
		f.printf(" | 0 |].\n")
	}
	f.printf("\nImport ListNotations.\nDefinition parts := [%s].\n", strings.Join(names, "; "))
	f.printf("Definition scale : Q := (%s)%%Q.\n", rational(scale))
}

// pack returns the graph in parts, and the slot of the start. The
// slots form a ring just longer than any move, so Coq holds about two layers of
// the graph at a time.
func (g graph) pack(ctx context.Context) (parts [][]uint64, start int, err error) {
	ring := 1
	for k, n := range g {
		n.number = k
		for _, m := range n.moves {
			ring = max(ring, k-m.next.number+1)
		}
	}
	for rest := g[1:]; len(rest) > 0; {
		if err := progress.Report(ctx, "writing the adversary", rest[0].number, len(g)); err != nil {
			return nil, 0, err
		}
		var part stream
		part.put(uint64(ring))
		part.put(uint64(rest[0].number))
		for before := 0; len(rest) > 0 && len(part) < wordsPerPart*digitsPerWord; rest = rest[1:] {
			for i, m := range rest[0].moves {
				part.putMove(m, before, i+1 < len(rest[0].moves))
				before = m.next.number
			}
		}
		parts = append(parts, part.words())
	}
	return parts, (len(g) - 1) % ring, nil
}

// putMove writes a move after one that leads to the node numbered before.
func (s *stream) putMove(m move, before int, more bool) {
	head, into := 4*m.box, m.into
	for len(into) > 0 && into[len(into)-1] == 0 {
		into = into[:len(into)-1]
	}
	if len(into) > 0 {
		head += 2
	}
	if more {
		head++
	}
	s.put(uint64(head))
	step := 2 * (m.next.number - before)
	s.put(uint64(max(step, 1-step)))
	if len(into) > 0 {
		s.put(uint64(len(into)))
		for _, k := range into {
			s.put(uint64(k))
		}
	}
	if more {
		s.put(m.weight)
	}
}
