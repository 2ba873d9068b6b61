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
// which is f + the sum of Prob * max(s, max(Value, u)): hinges again. The values
// below u share one hinge at u, and each value above u has its own.
func (p *Prefix[T]) Add(weight T, from Prefix[T], b *Box[T]) {
	p.Base = p.Base.Add(weight.Mul(from.Base))
	// The hinge at value i first gathers the mass for which i is the first value above u.
	own, n := len(p.Hinges), len(b.Outcomes)
	p.Hinges = slices.Grow(p.Hinges, n+len(from.Hinges))
	for i := range n {
		p.Hinges = append(p.Hinges, Hinge[T]{At: b.value(i)})
	}
	for _, h := range from.Hinges {
		mass, u := weight.Mul(h.Mass), b.Inverse(h.At)
		p.Base = p.Base.Add(mass.Mul(b.Free))
		below, above := locate(u, n, b.value)
		if below > 0 {
			p.Hinges = append(p.Hinges, Hinge[T]{u, mass.Mul(b.Outcomes[below-1].UpTo)})
		}
		for _, o := range b.Outcomes[below:above] {
			p.Hinges = append(p.Hinges, Hinge[T]{o.Value.Max(u), mass.Mul(o.Prob)})
		}
		if above < n {
			p.Hinges[own+above].Mass = p.Hinges[own+above].Mass.Add(mass)
		}
	}
	var mass, zero T
	for i := range n {
		mass = mass.Add(p.Hinges[own+i].Mass)
		p.Hinges[own+i].Mass = mass.Mul(b.Outcomes[i].Prob)
	}
	kept := slices.DeleteFunc(p.Hinges[own:], func(h Hinge[T]) bool { return h.Mass.Cmp(zero) == 0 })
	p.Hinges = p.Hinges[:own+len(kept)]
}

// Range holds the online optimum of each order that may follow some prefix.
type Range[T arith.Number[T]] struct{ Least, Most T }

// Before returns the range with a box put before each of the orders.
func (r Range[T]) Before(b *Box[T]) Range[T] { return Range[T]{b.Worth(r.Least), b.Worth(r.Most)} }

// Union returns the range of the orders of both.
func (r Range[T]) Union(q Range[T]) Range[T] {
	return Range[T]{r.Least.Min(q.Least), r.Most.Max(q.Most)}
}

// Restrict simplifies the function without changing it on a range. There a hinge
// above the range is a constant, and all hinges below it are alike.
func (p *Prefix[T]) Restrict(r Range[T]) {
	kept := p.Hinges[:0]
	for _, h := range p.Hinges {
		switch {
		case r.Most.AtMost(h.At):
			p.Base = p.Base.Add(h.Mass.Mul(h.At))
		case h.At.AtMost(r.Least):
			kept = append(kept, Hinge[T]{Mass: h.Mass})
		default:
			kept = append(kept, h)
		}
	}
	p.Hinges = kept
	p.Tidy()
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
