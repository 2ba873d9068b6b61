package backward

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Prophet returns E[max] plus the free means.
//
// It goes down the values. Given that no box is above a value, a box holds it with some
// chance, its hazard. Small chances are never found as 1 less a large one, which would lose a rare prize to rounding.
func Prophet[T arith.Number[T]](in *boxes.Instance) (sum T) {
	type value struct {
		*big.Rat
		near   float64 // to sort by
		hazard T       // that one of some copies holds it
	}
	var values []value
	one := arith.Int[T](1)
	either := func(a, b T) T { return a.Add(b.Mul(one.Sub(a))).Min(one) }
	for _, lane := range in.Lanes() {
		for box, copies := range boxes.Runs(lane) {
			sum = sum.Add(arith.Of[T](box.FreeMean()).Mul(arith.Int[T](copies)))
			upTo := new(big.Rat)
			for _, o := range box.Outcomes() {
				var some T
				for block, k := arith.Of[T](new(big.Rat).Quo(o.Prob, upTo.Add(upTo, o.Prob))), copies; k > 0; k /= 2 {
					if k%2 == 1 {
						some = either(some, block)
					}
					if k > 1 {
						block = either(block, block)
					}
				}
				values = append(values, value{o.Value, number.Float(o.Value), some})
			}
		}
	}
	slices.SortStableFunc(values, func(a, b value) int {
		if a.near != b.near {
			return cmp.Compare(b.near, a.near)
		}
		return b.Cmp(a.Rat)
	})
	none := one // the chance that no box holds a higher value
	for _, v := range values {
		sum, none = sum.Add(arith.Of[T](v.Rat).Mul(none.Mul(v.hazard))), none.Mul(one.Sub(v.hazard))
	}
	return sum
}

// atom is a chance, and an enclosure of the online optimum in the cases that make it up.
type atom[T arith.Number[T]] struct{ optimum, chance T }

// MeanOptimum returns E[OPT] over a uniformly random order. It carries the whole
// distribution of the optimum of the boxes to come. Where that has more atoms than can be
// afforded, neighbours share one enclosure, which widens the result; exact arithmetic gives up.
func MeanOptimum[T arith.Rigorous[T]](ctx context.Context, in *boxes.Instance) (expected T, err error) {
	const work, fewestAtoms, mostHeld = 100_000_000, 100, 20_000_000
	p, err := New[T](in)
	if err != nil {
		return expected, err
	}
	most := min(work/len(p.Lanes)/p.Count, mostHeld/(p.layer+1))
	if most < fewestAtoms {
		return expected, fmt.Errorf("%w, or use --benchmark prophet", TooMany(in, min(work/len(p.Lanes), mostHeld*p.Count/(p.layer+1))/fewestAtoms))
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	laws, err := Pass(running, p, false, func(moves []Move[T, []atom[T]]) (law []atom[T]) {
		if len(moves) == 0 || running.Err() != nil {
			return []atom[T]{{chance: arith.Int[T](1)}}
		}
		left := 0
		for _, m := range moves {
			left += m.Left
		}
		for _, m := range moves {
			share := arith.Int[T](m.Left).Quo(arith.Int[T](left))
			for _, a := range m.After {
				law = append(law, atom[T]{m.Box.Worth(a.optimum), a.chance.Mul(share)})
			}
		}
		slices.SortStableFunc(law, func(a, b atom[T]) int { return a.optimum.Cmp(b.optimum) })
		if law = merge(law, func(a, b T) (T, bool) { return a, a.Cmp(b) == 0 }); len(law) <= most {
			return law
		}
		spans, inexact := any(law).([]atom[arith.Span])
		if !inexact {
			stop(fault.Inputf("too large for exact arithmetic: the orders have more than %d different optima", most))
			return nil
		}
		near := (spans[len(spans)-1].optimum.Float() - spans[0].optimum.Float()) / float64(most)
		return law[:len(merge(spans, func(a, b arith.Span) (arith.Span, bool) { return a.Hull(b), b.Low().Float()-a.Low().Float() <= near }))]
	})
	if err = cmp.Or(context.Cause(running), err); err != nil {
		return expected, err
	}
	for _, a := range laws[0] {
		expected = expected.Add(a.optimum.Mul(a.chance))
	}
	return expected, nil
}

// merge joins neighbouring atoms in place, wherever join gives an enclosure of both.
func merge[T arith.Number[T]](law []atom[T], join func(a, b T) (T, bool)) []atom[T] {
	out := law[:1]
	for _, a := range law[1:] {
		last := &out[len(out)-1]
		if both, ok := join(last.optimum, a.optimum); ok {
			*last = atom[T]{both, last.chance.Add(a.chance)}
		} else {
			out = append(out, a)
		}
	}
	return out
}
