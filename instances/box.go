package instances

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/face"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Outcome is a value that a box takes with positive probability.
type Outcome struct{ Value, Prob *big.Rat }

// Box is a named distribution with finitely many values, plus an optional free
// mean f: the limit, as delta goes to 0, of a prize f/delta that comes with
// probability delta. To a player who expects s from waiting, it is worth
// f + E[max(v, s)].
//
// A copy takes one word of memory. A box made from bad data carries its error; see Err.
type Box boxes.Box

// WithFree returns b with the given free mean.
func (b Box) WithFree(mean *big.Rat) Box { return Box(boxes.Box(b).WithFree(mean)) }

// Name returns the box's name.
func (b Box) Name() string { return boxes.Box(b).Name() }

// Outcomes returns the distinct values of positive probability, in rising order.
func (b Box) Outcomes() []Outcome { return face.Outcomes[Outcome](boxes.Box(b).Outcomes()) }

// FreeMean returns the free mean, which is zero for an ordinary box.
func (b Box) FreeMean() *big.Rat { return boxes.Box(b).FreeMean() }

// Err returns what is wrong with the box, or nil.
func (b Box) Err() error { return boxes.Box(b).Err() }

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// Sure returns a box that always holds value.
func Sure(name string, value *big.Rat) Box { return Box(boxes.Sure(name, value)) }

// Free returns the limit of a box that holds mean/delta with probability delta, and otherwise 0.
func Free(name string, mean *big.Rat) Box { return Sure(name, zero).WithFree(mean) }

// Finite returns a box that holds values[i] with probability probs[i].
func Finite(name string, values, probs []*big.Rat) Box {
	b := boxes.Finite(name, values, probs)
	if sum, wrong := errors.AsType[boxes.SumError](b.Err()); wrong {
		b = boxes.Bad(name, fmt.Errorf("%w%s", sum, fractionHint(probs)))
	}
	return Box(b)
}

// concrete replaces the free mean by a real prize of probability delta.
func concrete(b Box, delta *big.Rat) Box {
	if b.FreeMean().Sign() == 0 {
		return b
	}
	values, probs := []*big.Rat{new(big.Rat).Quo(b.FreeMean(), delta)}, []*big.Rat{delta}
	miss := new(big.Rat).Sub(one, delta)
	for _, o := range b.Outcomes() {
		values, probs = append(values, o.Value), append(probs, new(big.Rat).Mul(o.Prob, miss))
	}
	return Finite(b.Name(), values, probs)
}

// fractionHint suggests 1/3 for 0.333, where such a change makes the sum 1.
func fractionHint(probs []*big.Rat) string {
	sum, hint := new(big.Rat), ""
	for _, p := range probs {
		if decimals, finite := p.FloatPrec(); finite && decimals >= 2 {
			unit := new(big.Rat).SetFrac(one.Num(), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil))
			near := number.Simplest(new(big.Rat).Sub(p, unit), new(big.Rat).Add(p, unit))
			if _, alsoFinite := near.FloatPrec(); !alsoFinite {
				hint = fmt.Sprintf("; numbers are exact, so write a fraction: %s for %s", near.RatString(), p.FloatString(decimals))
				p = near
			}
		}
		sum.Add(sum, p)
	}
	if sum.Cmp(one) != 0 {
		return ""
	}
	return hint
}
