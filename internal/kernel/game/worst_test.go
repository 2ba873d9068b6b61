package game

import (
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/interval"
)

func whole(k int64) num { return interval.NewReal(big.NewRat(k, 1), 64) }

// keeps reports whether the invariant is true of one reply.
func keeps(w worst[num], g, h num) bool {
	slack, _ := g.Sub(w.bound.Mul(h)).Signs()
	lo, hi := h.Signs()
	return slack >= 0 && lo >= 0 && (w.found || hi == 0)
}

// For all small intervals of g and h, and from several bounds: what is taken in keeps the invariant at its corners.
func TestWhatIsTakenInKeepsTheInvariant(t *testing.T) {
	ends, taken := []int64{-2, 0, 1, 3}, 0
	for i := range 256 {
		g, h := [2]num{whole(ends[i%4]), whole(ends[i/4%4])}, [2]num{whole(ends[i/16%4]), whole(ends[i/64])}
		for _, start := range []worst[num]{{}, {bound: whole(-1), found: true}, {bound: whole(5), found: true}} {
			start.norm = whole(1)
			byRanges, byLines := start, start
			ranges := byRanges.reply(g[0].Hull(g[1]), h[0].Hull(h[1]), 0, "")
			line := stretch[num]{g: formula.Poly[num]{g[0], g[1].Sub(g[0])}, h: formula.Poly[num]{h[0], h[1].Sub(h[0])}}
			open, err := byLines.stretches(t.Context(), []stretch[num]{line}, tiny(10), i%3)
			for corner := range 4 {
				if ranges && !keeps(byRanges, g[corner%2], h[corner/2]) || open == nil && !keeps(byLines, g[corner%2], h[corner%2]) || err != nil {
					t.Fatalf("g = %v, h = %v: the bounds are %v and %v; %v", g, h, byRanges.bound, byLines.bound, err)
				}
			}
			if start.found && (start.bound.Less(byRanges.bound) || start.bound.Less(byLines.bound)) {
				t.Fatalf("g = %v, h = %v: the bound rose", g, h)
			}
			if ranges {
				taken++
			}
		}
	}
	if want := 3 * (16*4 + 9*5); taken != want { // h > 0, or else h >= 0 and g >= 0
		t.Errorf("%d were taken in by their ranges, want %d", taken, want)
	}
}
