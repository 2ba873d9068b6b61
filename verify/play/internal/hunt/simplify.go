package hunt

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
)

// simplifier changes boxes for as long as they stay good.
type simplifier struct {
	boxes []instances.Box
	good  func([]instances.Box) bool
}

// Simplify returns boxes that are still good, but fewer, with fewer values, and in shorter numbers.
func Simplify(order []instances.Box, good func([]instances.Box) bool) []instances.Box {
	s := &simplifier{order, good}
	for s.drop() {
	}
	// A value that becomes 1 is as short as can be, but the scale also decides what the others round to.
	best := s.rounded()
	for _, b := range s.boxes {
		if unit := likeliest(b).Value; unit.Sign() > 0 {
			scaled := *s
			if scaled.try(mapped(s.boxes, func(o instances.Outcome) instances.Outcome {
				return instances.Outcome{Value: new(big.Rat).Quo(o.Value, unit), Prob: o.Prob}
			})) {
				if other := scaled.rounded(); length(other) < length(best) {
					best = other
				}
			}
		}
	}
	s.boxes = best
	s.rename()
	return s.boxes
}

func (s *simplifier) try(boxes []instances.Box) bool {
	if slices.ContainsFunc(boxes, func(b instances.Box) bool { return b.Err() != nil }) || !s.good(boxes) {
		return false
	}
	s.boxes = boxes
	return true
}

// tryBox tries other outcomes for box i.
func (s *simplifier) tryBox(i int, outcomes []instances.Outcome) bool {
	return s.try(slices.Replace(slices.Clone(s.boxes), i, i+1, rebuilt(s.boxes[i].Name(), outcomes)))
}

// tryOutcome tries another outcome k for box i.
func (s *simplifier) tryOutcome(i, k int, value, prob *big.Rat) bool {
	return s.tryBox(i, slices.Replace(slices.Clone(s.boxes[i].Outcomes()), k, k+1, instances.Outcome{Value: value, Prob: prob}))
}

func rebuilt(name string, outcomes []instances.Outcome) instances.Box {
	var values, probs []*big.Rat
	for _, o := range outcomes {
		values, probs = append(values, o.Value), append(probs, o.Prob)
	}
	return boxOf(name, values, probs)
}

func mapped(boxes []instances.Box, change func(instances.Outcome) instances.Outcome) (changed []instances.Box) {
	for _, b := range boxes {
		var outcomes []instances.Outcome
		for _, o := range b.Outcomes() {
			outcomes = append(outcomes, change(o))
		}
		changed = append(changed, rebuilt(b.Name(), outcomes))
	}
	return changed
}

func likeliest(b instances.Box) instances.Outcome {
	return slices.MaxFunc(b.Outcomes(), func(x, y instances.Outcome) int { return x.Prob.Cmp(y.Prob) })
}

// length is the letters that the boxes' numbers take.
func length(boxes []instances.Box) (letters int) {
	for _, b := range boxes {
		for _, o := range b.Outcomes() {
			letters += len(number.Text(o.Value)) + len(number.Text(o.Prob))
		}
	}
	return letters
}

// drop removes one box or one value, or makes a lowest value 0, and reports whether it could.
func (s *simplifier) drop() bool {
	for i := range s.boxes {
		if len(s.boxes) > 1 && s.try(slices.Delete(slices.Clone(s.boxes), i, i+1)) {
			return true
		}
	}
	for i, b := range s.boxes {
		outcomes := b.Outcomes()
		for k := range outcomes {
			if len(outcomes) > 1 && s.tryBox(i, slices.Delete(slices.Clone(outcomes), k, k+1)) {
				return true
			}
		}
		low, top := outcomes[0], len(outcomes)-1
		if low.Value.Sign() == 0 || top == 0 {
			continue
		}
		// Failing that, the highest value makes up for the lowest.
		moved, raised := slices.Clone(outcomes), new(big.Rat).Mul(low.Value, low.Prob)
		moved[0].Value, moved[top].Value = new(big.Rat), raised.Add(outcomes[top].Value, raised.Quo(raised, outcomes[top].Prob))
		if s.tryOutcome(i, 0, new(big.Rat), low.Prob) || s.tryBox(i, moved) {
			return true
		}
	}
	return false
}

// near returns short numbers beside x: the simplest fraction within so many digits, and the decimals on both sides.
func near(x *big.Rat, digits int) []*big.Rat {
	if x.Sign() == 0 {
		return []*big.Rat{x}
	}
	unit := number.Must("1e" + strconv.Itoa(int(math.Floor(math.Log10(number.Float(x))))+1-digits))
	units, half := new(big.Rat).Quo(x, unit), new(big.Rat).Quo(unit, big.NewRat(2, 1))
	below, above := number.Floor(units, 0), number.Ceil(units, 0)
	all := []*big.Rat{below.Mul(below, unit), above.Mul(above, unit), number.Simplest(new(big.Rat).Sub(x, half), new(big.Rat).Add(x, half))}
	slices.SortStableFunc(all, func(a, b *big.Rat) int { return len(number.Text(a)) - len(number.Text(b)) })
	return all
}

// rounded returns the boxes with each number as short as the others let it be.
func (s simplifier) rounded() []instances.Box {
	const mostDigits, passes = 9, 3
	for range passes {
		before := length(s.boxes)
		for digits := mostDigits; digits > 0; digits-- { // all a little, lest the first use up what may be lost
			for i := range s.boxes {
				for k := range s.boxes[i].Outcomes() {
					s.round(i, k, digits)
				}
			}
		}
		for s.drop() {
		}
		if length(s.boxes) == before {
			break
		}
	}
	return s.boxes
}

// round tries so many digits for outcome k of box i. A rare value keeps its mean when its chance changes.
func (s *simplifier) round(i, k, digits int) {
	if k >= len(s.boxes[i].Outcomes()) { // two values have become one
		return
	}
	o := s.boxes[i].Outcomes()[k]
	shorter := func(x, than *big.Rat) bool { return len(number.Text(x)) < len(number.Text(than)) }
	if o != likeliest(s.boxes[i]) {
		probs := near(o.Prob, digits)
		if digits == 1 {
			probs = slices.Concat(near(o.Prob, 0), probs)
		}
		for _, p := range probs {
			if p.Sign() == 0 || !shorter(p, o.Prob) && (digits > 1 || p.Num().BitLen() > 1 || o.Prob.Num().BitLen() == 1) {
				continue
			}
			mean := new(big.Rat).Mul(o.Value, o.Prob)
			if s.tryOutcome(i, k, o.Value, p) || s.tryOutcome(i, k, mean.Quo(mean, p), p) {
				break
			}
		}
	}
	if k >= len(s.boxes[i].Outcomes()) {
		return
	}
	o = s.boxes[i].Outcomes()[k]
	for _, v := range near(o.Value, digits) {
		tied := func(other instances.Outcome) instances.Outcome {
			if other.Value.Cmp(o.Value) == 0 {
				other.Value = v
			}
			return other
		}
		if shorter(v, o.Value) && (s.try(mapped(s.boxes, tied)) || s.tryOutcome(i, k, v, o.Prob)) {
			return
		}
	}
}

// rename calls the boxes a, b, c in their order of arrival, or else closes the gaps among their names.
func (s *simplifier) rename() {
	var arriving, ranked []instances.Box
	for i, b := range s.boxes {
		rank := 0
		for _, other := range s.boxes {
			if other.Name() < b.Name() {
				rank++
			}
		}
		arriving, ranked = append(arriving, rebuilt(string(rune('a'+i)), b.Outcomes())), append(ranked, rebuilt(string(rune('a'+rank)), b.Outcomes()))
	}
	_ = s.try(arriving) || s.try(ranked)
}
