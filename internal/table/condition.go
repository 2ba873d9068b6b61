package table

import (
	"cmp"
	"iter"
	"slices"

	"github.com/hardness/hardness/internal/approx"
)

// Condition rewrites each sum of products as an equal one whose products are smaller, where
// it can. On a range far from 0, the products of (x - y)^2 are huge and nearly cancel,
// and a solver that factors the table would lose every digit.
func Condition(t *Table[approx.Float]) {
	t.Below, t.Above = orthogonal(t.Below, slices.All), orthogonal(t.Above, slices.Backward)
}

// orthogonal makes the own factors orthogonal, if that shrinks the largest product. The sums grow along the order.
func orthogonal(terms []Term[approx.Float], order func([]approx.Float) iter.Seq2[int, approx.Float]) []Term[approx.Float] {
	largest := func(terms []Term[approx.Float]) (size approx.Float) {
		for _, term := range terms {
			var own approx.Float
			for j, x := range order(term.Own) {
				size, own = max(size, own*max(term.Reply[j], -term.Reply[j])), max(own, x, -x)
			}
		}
		return size
	}
	var out []Term[approx.Float]
	for _, term := range terms {
		own := slices.Clone(term.Own)
		for _, before := range out {
			share := Dot(own, before.Own) / cmp.Or(Dot(before.Own, before.Own), 1)
			for i := range own {
				own[i] -= share * before.Own[i]
				before.Reply[i] += share * term.Reply[i]
			}
		}
		out = append(out, Term[approx.Float]{own, slices.Clone(term.Reply)})
	}
	if 4*largest(out) < largest(terms) {
		return out
	}
	return terms
}
