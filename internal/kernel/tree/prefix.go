package tree

import (
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
)

// Prefix is a prefix function, or a weighted sum of them. A prefix function
// maps the online optimum s of the boxes to come to that of the whole order.
// It is convex and piecewise linear:
//
//	Base + sum of Mass * max(s, At) over the hinges.
//
// The zero Prefix is the empty sum.
type Prefix[T arith.Number[T]] struct {
	Base   T
	Hinges []Hinge[T]
}

// Hinge is a term of a Prefix.
type Hinge[T arith.Number[T]] struct{ At, Mass T }

// Start returns the function of the empty prefix, which maps s to s.
func Start[T arith.Number[T]]() Prefix[T] {
	return Prefix[T]{Hinges: []Hinge[T]{{Mass: arith.Int[T](1)}}}
}

// At evaluates the function at s >= 0.
func (p Prefix[T]) At(s T) T {
	sum := p.Base
	for _, h := range p.Hinges {
		sum = sum.Add(h.Mass.Mul(h.At.Max(s)))
	}
	return sum
}

// Add adds to p the function s -> weight * from(b.Worth(s)).
//
// With u = b.Inverse(At), a hinge max(b.Worth(s), At) equals b.Worth(max(s, u)),
// which is f + the sum of Prob * max(s, max(Value, u)): hinges again.
func (p *Prefix[T]) Add(weight T, from Prefix[T], b *Box[T]) {
	var zero T
	p.Base = p.Base.Add(weight.Mul(from.Base))
	// Many new hinges fall on the box's own values, so those are gathered as they come.
	own := len(p.Hinges)
	p.Hinges = slices.Grow(p.Hinges, len(b.Outcomes)+len(from.Hinges))
	for i := range b.Outcomes {
		p.Hinges = append(p.Hinges, Hinge[T]{At: b.Outcomes[i].Value})
	}
	for _, h := range from.Hinges {
		mass, u := weight.Mul(h.Mass), b.Inverse(h.At)
		p.Base = p.Base.Add(mass.Mul(b.Free))
		for i := range b.Outcomes {
			at, into := b.Outcomes[i].Value.Max(u), own+i
			if at.Cmp(p.Hinges[into].At) != 0 {
				if into = len(p.Hinges) - 1; at.Cmp(p.Hinges[into].At) != 0 {
					p.Hinges, into = append(p.Hinges, Hinge[T]{At: at}), into+1
				}
			}
			p.Hinges[into].Mass = p.Hinges[into].Mass.Add(mass.Mul(b.Outcomes[i].Prob))
		}
	}
	p.Hinges = slices.DeleteFunc(p.Hinges, func(h Hinge[T]) bool { return h.Mass.Cmp(zero) == 0 })
}

// Tidy sorts the hinges and joins those at the same place.
func (p *Prefix[T]) Tidy() {
	if len(p.Hinges) < 2 {
		return
	}
	slices.SortStableFunc(p.Hinges, func(a, b Hinge[T]) int { return a.At.Cmp(b.At) })
	joined := p.Hinges[:1]
	for _, h := range p.Hinges[1:] {
		if last := &joined[len(joined)-1]; last.At.Cmp(h.At) == 0 {
			last.Mass = last.Mass.Add(h.Mass)
		} else {
			joined = append(joined, h)
		}
	}
	p.Hinges = joined
}
