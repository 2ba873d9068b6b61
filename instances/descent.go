package instances

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/number"
)

type exact = arith.Exact

func ratio(a, b int) exact { return arith.Of[exact](big.NewRat(int64(a), int64(b))) }

// A level's miss is the chance that none of its boxes holds its value, in units of 1/sureMiss.
const sureMiss = 100_000

// descent plans the stages of the decoy ladder, in the limit of a free prize.
//
// When TVD switches, it takes the threshold tau with the best score,
//
//	P(max >= tau) tau + P(max < tau) E[(max - tau)^+].
//
// The highest sure box left, the rung, scores its own value. At each stage the
// levels are as likely as they can be while they score less than that. This
// keeps the expected maximum, and so TVD's patience, as high as the rung allows.
type descent struct {
	eps, c, prize exact
	gambles       int     // so many of the levels are gambles
	values        []exact // of the levels, falling
	misses        []int   // of the levels, before any box is thrown away
}

// descentStage is the boxes that are left at some point, the prize aside.
type descentStage struct {
	rung   exact
	misses []int
	mean   exact // their expected maximum
}

// missAtLeast rounds a chance up to a miss.
func missAtLeast(chance exact) int {
	chance = chance.Min(ratio(1, 1)).Max(exact{})
	return int(number.Ceil(chance.Mul(ratio(sureMiss, 1)).Rat(), 0).Num().Int64())
}

// add adds a level below the others.
func (d *descent) add(value, miss exact) {
	d.values, d.misses = append(d.values, value), append(d.misses, missAtLeast(miss))
}

func (d *descent) name(level int) string {
	if level < d.gambles {
		return fmt.Sprintf("gamble%d", level)
	}
	return fmt.Sprintf("decoy%d", level-d.gambles)
}

// stages lowers the rung from c, and keeps a stage whenever the mean has fallen by eps.
// It ends where the optimum would be c, as the top rung alone is worth that.
func (d *descent) stages() (stages []descentStage, err error) {
	defer arith.Catch(&err)
	const tries = 10 // of the rung, in each eps
	step := d.eps.Quo(ratio(tries, 1))
	last := d.thin(d.c, d.misses)
	stages = append(stages, last)
	for rung := d.c.Sub(step); rung.Sign() > 0 && d.afterGambles(d.prize.Add(last.mean), stages[0].misses).Cmp(d.c) > 0; rung = rung.Sub(step) {
		// A rung that equals the prize's mean would tie with it as a threshold.
		if next := d.thin(rung, last.misses); last.mean.Sub(next.mean).Cmp(d.eps) >= 0 && rung.Cmp(d.prize) != 0 {
			stages, last = append(stages, next), next
		}
	}
	return stages, nil
}

// thin returns the stage of a rung. From the top level down, it raises each
// miss just enough that the level scores less than the rung, by a margin.
func (d *descent) thin(rung exact, misses []int) descentStage {
	s := descentStage{rung: rung, misses: slices.Clone(misses), mean: rung}
	bar := rung.Sub(ratio(1, sureMiss))
	below := ratio(1, 1) // the chance that the levels so far all miss
	for i, value := range d.values {
		if value.Cmp(rung) <= 0 {
			break
		}
		// As a threshold the level scores value - below * miss * (value - excess).
		need, excess := sureMiss, d.prize.Add(s.mean).Sub(rung)
		if excess.Cmp(bar) < 0 {
			need = missAtLeast(value.Sub(bar).Quo(below.Mul(value.Sub(excess))))
		}
		// Gambles go from the lowest up, the order in which they pay a low target least.
		if i > 0 && i < d.gambles && s.misses[i-1] > d.misses[i-1] {
			need = sureMiss
		}
		if miss := s.misses[i]; miss < need { // few boxes, each as likely as may be, keep the instance small
			s.misses[i] = max(need, missAtLeast(ratio(miss, sureMiss).Mul(ratio(1, 1).Add(d.grain(value.Sub(rung))))))
		}
		below = below.Mul(ratio(s.misses[i], sureMiss))
		next := rung
		if i+1 < len(d.values) {
			next = next.Max(d.values[i+1])
		}
		s.mean = s.mean.Add(ratio(1, 1).Sub(below).Mul(value.Sub(next)))
	}
	return s
}

// afterGambles returns the optimum of the gambles, from the lowest up, and then something worth rest.
func (d *descent) afterGambles(rest exact, misses []int) exact {
	for i, value := range d.values[:d.gambles] {
		rest = rest.Max(value.Sub(ratio(misses[i], sureMiss).Mul(value.Sub(rest))))
	}
	return rest
}

// grain returns the chance that one box should have, if its value is lead above the rung.
// TVD may switch at it, and then gains lead times that chance over the rung.
func (d *descent) grain(lead exact) exact {
	gain, leastLead := d.eps.Mul(ratio(2, 3)), ratio(1, 50)
	return gain.Quo(lead.Max(leastLead))
}

// pieces returns the misses of the boxes that go when a level's miss rises from one number to another.
func (d *descent) pieces(lead exact, from, to int) (misses []*big.Rat) {
	if lead.Sign() <= 0 && from < to {
		return []*big.Rat{big.NewRat(int64(from), int64(to))}
	}
	count := number.Ceil(ratio(to-from, to).Quo(d.grain(lead)).Rat(), 0).Num().Int64()
	for left := min(max(count, 1), int64(to-from)); left > 0; left-- {
		next := from + (to-from)/int(left)
		misses, from = append(misses, big.NewRat(int64(from), int64(next))), next
	}
	return misses
}
