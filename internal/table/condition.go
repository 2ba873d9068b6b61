package table

import (
	"cmp"
	"iter"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
)

// Condition rewrites each sum of products as an equal one whose products are smaller, where
// it can. On a range far from 0, the products of (x - y)^2 are huge and nearly cancel,
// and a solver that factors the table would lose every digit.
func Condition(t *Table[arith.Float]) {
	t.Below, t.Above = orthogonal(t.Below, slices.All), orthogonal(t.Above, slices.Backward)
}

// orthogonal makes the own factors orthogonal, if that shrinks the largest product. The sums grow along the order.
func orthogonal(terms []Term[arith.Float], order func([]arith.Float) iter.Seq2[int, arith.Float]) []Term[arith.Float] {
	largest := func(terms []Term[arith.Float]) (size arith.Float) {
		for _, term := range terms {
			var own arith.Float
			for j, x := range order(term.Own) {
				size, own = max(size, own*max(term.Reply[j], -term.Reply[j])), max(own, x, -x)
			}
		}
		return size
	}
	var out []Term[arith.Float]
	for _, term := range terms {
		own := slices.Clone(term.Own)
		for _, before := range out {
			share := Dot(own, before.Own) / cmp.Or(Dot(before.Own, before.Own), 1)
			for i := range own {
				own[i] -= share * before.Own[i]
				before.Reply[i] += share * term.Reply[i]
			}
		}
		out = append(out, Term[arith.Float]{own, slices.Clone(term.Reply)})
	}
	if 4*largest(out) < largest(terms) {
		return out
	}
	return terms
}
