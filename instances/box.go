package instances

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Outcome is a value that a box takes with positive probability: struct{ Value, Prob *big.Rat }.
type Outcome = boxes.Outcome

// Box is a named distribution with finitely many values, plus an optional free
// mean f: the limit, as delta goes to 0, of a prize f/delta that comes with
// probability delta. To a player who expects s from waiting, it is worth
// f + E[max(v, s)]. A copy takes one word of memory. Its methods are:
//
//	Name() string
//	Outcomes() []Outcome          // the distinct values of positive probability, rising
//	FreeMean() *big.Rat           // zero for an ordinary box
//	WithFree(mean *big.Rat) Box   // the box with that free mean
//	Err() error                   // what is wrong with a box made from bad data, or nil
type Box = boxes.Box

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// Sure returns a box that always holds value.
func Sure(name string, value *big.Rat) Box { return boxes.Sure(name, value) }

// Free returns the limit of a box that holds mean/delta with probability delta, and otherwise 0.
func Free(name string, mean *big.Rat) Box { return Sure(name, zero).WithFree(mean) }

// Finite returns a box that holds values[i] with probability probs[i].
func Finite(name string, values, probs []*big.Rat) Box {
	b := boxes.Finite(name, values, probs)
	if sum, wrong := errors.AsType[boxes.SumError](b.Err()); wrong {
		b = boxes.Bad(name, boxes.FieldError{Err: fmt.Errorf("%w%s", sum, fractionHint(probs))})
	}
	return b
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
