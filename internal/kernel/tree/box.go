package tree

import (
	"sort"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
)

// Box is a box with its data converted to T.
type Box[T arith.Number[T]] struct {
	Free     T
	Outcomes []Outcome[T] // by rising value
}

// Outcome is one value of a box.
type Outcome[T arith.Number[T]] struct {
	Value, Prob T
	UpTo        T // P(v <= Value)
	Beyond      T // E[v; v > Value]
}

// BoxOf converts a box.
func BoxOf[T arith.Number[T]](b boxes.Box) Box[T] {
	outcomes := make([]Outcome[T], len(b.Outcomes()))
	var upTo, beyond T
	for i, o := range b.Outcomes() {
		prob := arith.Of[T](o.Prob)
		upTo = upTo.Add(prob)
		outcomes[i] = Outcome[T]{Value: arith.Of[T](o.Value), Prob: prob, UpTo: upTo}
	}
	outcomes[len(outcomes)-1].UpTo = arith.Int[T](1)
	for i := len(outcomes) - 1; i > 0; i-- {
		beyond = beyond.Add(outcomes[i].Prob.Mul(outcomes[i].Value))
		outcomes[i-1].Beyond = beyond
	}
	return Box[T]{arith.Of[T](b.FreeMean()), outcomes}
}

// locate places x among n rising numbers: those before below are surely at most
// x, and those from above on are surely at least x. Any between are too near x
// for a Span to tell.
func locate[T arith.Number[T]](x T, n int, number func(i int) T) (below, above int) {
	below = sort.Search(n, func(i int) bool { return !number(i).AtMost(x) })
	above = below
	for above < n && !x.AtMost(number(above)) {
		above++
	}
	return below, above
}

func (b *Box[T]) value(i int) T { return b.Outcomes[i].Value }

// Worth returns f + E[max(v, s)]: what the box is worth to a player who expects s from waiting.
func (b *Box[T]) Worth(s T) T {
	below, above := locate(s, len(b.Outcomes), b.value)
	worth := b.Free
	if below > 0 {
		worth = worth.Add(b.Outcomes[below-1].UpTo.Mul(s))
	}
	above = max(above, 1) // the lowest value is in no Beyond
	for _, o := range b.Outcomes[below:above] {
		worth = worth.Add(o.Prob.Mul(o.Value.Max(s)))
	}
	return worth.Add(b.Outcomes[above-1].Beyond)
}

// Inverse returns the largest s with Worth(s) = t. If every Worth is above t,
// it returns a number below the lowest value.
//
// From the lowest value on, Worth is the largest of the rising lines
// f + Beyond + UpTo*s, so its inverse is the smallest of their inverses. Each line
// is the largest from its own value to the next, so only those around t matter.
func (b *Box[T]) Inverse(t T) T {
	t = t.Sub(b.Free)
	first, last := locate(t, len(b.Outcomes)-1, func(i int) T {
		next := &b.Outcomes[i+1]
		return next.Beyond.Add(next.UpTo.Mul(next.Value))
	})
	line := func(i int) T { return t.Sub(b.Outcomes[i].Beyond).Quo(b.Outcomes[i].UpTo) }
	s := line(first)
	for i := first + 1; i <= last; i++ {
		s = s.Min(line(i))
	}
	return s
}

// Gain returns the expected reward of taking the prize, and the highest values
// up to a total probability of accept.
func (b *Box[T]) Gain(accept T) T {
	var zero T
	gain := b.Free
	for i := len(b.Outcomes) - 1; i >= 0; i-- {
		o := &b.Outcomes[i]
		gain = gain.Add(o.Value.Mul(o.Prob.Min(accept.Max(zero))))
		accept = accept.Sub(o.Prob)
	}
	return gain
}

// Values is the boxes of a tree in T, with the online optimum of every forced tail.
type Values[T arith.Number[T]] struct {
	Boxes []Box[T] // by Move.Box
	tree  *Tree
	tails [][]T
}

// ValuesOf converts the boxes of t.
func ValuesOf[T arith.Number[T]](t *Tree) *Values[T] {
	v := &Values[T]{Boxes: make([]Box[T], 0, t.Instance.Size()), tree: t}
	for _, lane := range t.Instance.Lanes() {
		for b, copies := range boxes.Runs(lane) {
			box := BoxOf[T](b)
			for range copies {
				v.Boxes = append(v.Boxes, box)
			}
		}
	}
	for _, chain := range t.chains {
		tail := make([]T, len(chain)+1)
		for i := len(chain) - 1; i >= 0; i-- {
			tail[i] = v.Boxes[chain[i]].Worth(tail[i+1])
		}
		v.tails = append(v.tails, tail)
	}
	return v
}

// Tail returns the online optimum of the boxes that follow the forced position p.
func (v *Values[T]) Tail(p Pos) T {
	chain, offset := v.tree.rest(p)
	return v.tails[chain][offset]
}
