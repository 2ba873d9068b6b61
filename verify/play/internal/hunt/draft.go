package hunt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// The range of a draft's numbers. A value may also be 0.
const (
	rarest, smallest, largest = 1e-7, 1e-9, 1e12
	precision                 = 28 // bits
)

// draft is boxes in floating point, in their order of arrival.
type draft []box

type box struct {
	name     byte
	outcomes []outcome
	made     instances.Box // the exact box, until this one is changed
}

// outcome is a value, and its chance at any scale.
type outcome struct{ value, weight float64 }

func short(x float64) *big.Rat {
	mantissa, exponent := math.Frexp(x)
	return new(big.Rat).SetFloat64(math.Ldexp(math.Round(mantissa*(1<<precision)), exponent-precision))
}

// exact returns the boxes in fractions. The likeliest value of each takes up the rounding.
func (d draft) exact() []instances.Box {
	boxes := make([]instances.Box, len(d))
	for i := range d {
		b := &d[i]
		if b.made == (instances.Box{}) {
			total := 0.0
			for _, o := range b.outcomes {
				total += o.weight
			}
			var values, probs []*big.Rat
			for k, o := range b.outcomes {
				if o.weight = max(o.weight/total, rarest); o.value != 0 {
					o.value = min(max(o.value, smallest), largest)
				}
				b.outcomes[k], values, probs = o, append(values, short(o.value)), append(probs, short(o.weight))
			}
			b.made = boxOf(string(rune(b.name)), values, probs)
		}
		boxes[i] = b.made
	}
	return boxes
}

// boxOf returns a box whose likeliest value has the chance that the others leave.
func boxOf(name string, values, probs []*big.Rat) instances.Box {
	likeliest, rest := slices.Index(probs, slices.MaxFunc(probs, (*big.Rat).Cmp)), big.NewRat(1, 1)
	for k, p := range probs {
		if k != likeliest {
			rest.Sub(rest, p)
		}
	}
	return instances.Finite(name, values, slices.Replace(slices.Clone(probs), likeliest, likeliest+1, rest))
}

// edit returns box i for changing.
func (d draft) edit(i int) *box {
	d[i].outcomes, d[i].made = slices.Clone(d[i].outcomes), instances.Box{}
	return &d[i]
}

// mover makes and changes drafts at random.
type mover struct {
	*rand.Rand
	boxes, values int
}

// between draws a number whose logarithm is uniform.
func (m mover) between(lo, hi float64) float64 { return lo * math.Pow(hi/lo, m.Float64()) }

// fresh returns a sure box, a rare prize or a gamble, of about some size.
func (m mover) fresh(size float64) []outcome {
	value := func() float64 { return size * math.Exp(0.7*m.NormFloat64()) }
	kind := m.IntN(4)
	if kind == 0 || m.values == 1 {
		return []outcome{{value(), 1}}
	}
	outcomes := []outcome{{float64(m.IntN(2)) * value(), 1}}
	for range 1 + m.IntN(m.values-1) {
		if chance := m.between(1e-6, 0.1); kind == 1 {
			outcomes, kind = append(outcomes, outcome{value() / chance, chance}), 2
		} else {
			outcomes = append(outcomes, outcome{2 * value(), m.between(0.1, 3)})
		}
	}
	return outcomes
}

// grown returns the draft with one more box, at any place and under any name that is free.
func (m mover) grown(d draft, outcomes []outcome) draft {
	for {
		name := byte('a' + m.IntN(m.boxes))
		if !slices.ContainsFunc(d, func(b box) bool { return b.name == name }) {
			return slices.Insert(d, m.IntN(len(d)+1), box{name: name, outcomes: slices.Clone(outcomes)})
		}
	}
}

func (m mover) draft() (d draft) {
	for range max(1+m.IntN(m.boxes), 1+m.IntN(m.boxes)) {
		d = m.grown(d, m.fresh(1))
	}
	return d
}

// nudge changes some numbers by a factor of about exp(step).
func (m mover) nudge(d draft, step float64) draft {
	d = slices.Clone(d)
	for again := true; again; again = m.IntN(2) == 0 {
		b, factor := d.edit(m.IntN(len(d))), math.Exp(step*m.NormFloat64())
		switch o := &b.outcomes[m.IntN(len(b.outcomes))]; m.IntN(5) {
		case 0:
			o.weight *= factor
		case 1: // a prize keeps its mean
			factor = math.Pow(factor, m.between(1, 100))
			factor = min(max(factor, rarest/o.weight), 100)
			o.value, o.weight = o.value/factor, o.weight*factor
		case 2: // ties stay ties
			near := o.value
			for i := range d {
				for k, other := range d[i].outcomes {
					if math.Abs(other.value-near) <= step*near {
						d.edit(i).outcomes[k].value *= factor
					}
				}
			}
		default:
			o.value *= factor
		}
	}
	return d
}

// jump changes the shape of a draft.
func (m mover) jump(d draft) draft {
	d = slices.Clone(d)
	i, other := m.IntN(len(d)), d[m.IntN(len(d))].outcomes
	size, b := 0.0, d.edit(i)
	for _, o := range other {
		size += o.value * o.weight
	}
	if size == 0 {
		size = 1
	}
	k, tie := m.IntN(len(b.outcomes)), other[m.IntN(len(other))].value*(1+float64(m.IntN(3)-1)*m.between(1e-7, 1e-2))
	switch kind := m.IntN(11); {
	case kind <= 1:
		moved := *b
		d = slices.Insert(slices.Delete(d, i, i+1), m.IntN(len(d)), moved)
	case kind == 2 && len(d) > 1:
		d = slices.Delete(d, i, i+1)
	case kind == 3 && len(d) < m.boxes:
		d = m.grown(d, m.fresh(size))
	case kind == 4 && len(d) < m.boxes:
		d = m.grown(d, b.outcomes)
	case kind == 5 && len(b.outcomes) > 1:
		b.outcomes = slices.Delete(b.outcomes, k, k+1)
	case kind == 6 && len(b.outcomes) < m.values:
		chance := m.between(1e-6, 1)
		b.outcomes = append(b.outcomes, outcome{size * m.between(0.01, 1) / chance, chance})
	case kind == 7:
		b.outcomes[k].value = 0
	case kind == 8:
		b.outcomes[k].value = tie
	case kind == 9: // it matters only to an algorithm with a constant of its own
		factor := m.between(0.25, 4)
		for i := range d {
			for k := range d.edit(i).outcomes {
				d[i].outcomes[k].value *= factor
			}
		}
	default:
		b.outcomes = m.fresh(size)
	}
	return d
}

// snap moves a value to just beside a threshold that the algorithm has for its box. A ratio is
// lowest where the algorithm only just takes a poor value, or only just refuses a good one.
func (m mover) snap(d draft, v Verdict, step float64) draft {
	i := m.IntN(len(d))
	thresholds := v.Thresholds(i)
	if len(thresholds) == 0 {
		return nil
	}
	threshold := thresholds[m.IntN(len(thresholds))]
	if threshold == nil || threshold.Sign() <= 0 {
		return nil
	}
	d, at := slices.Clone(d), number.Float(threshold)
	b := d.edit(i)
	nearest := slices.MinFunc(b.outcomes, func(x, y outcome) int {
		return int(math.Copysign(1, math.Abs(x.value-at)-math.Abs(y.value-at)))
	})
	b.outcomes[slices.Index(b.outcomes, nearest)].value = at * math.Exp(float64(2*m.IntN(2)-1)*m.between(1e-7, max(step, 1e-6)))
	return d
}
