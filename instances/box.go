package instances

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hardness/hardness/internal/kernel/number"
)

// Limits on a box. Within them, float64 holds every product that a solver forms.
const (
	maxOutcomes  = 1000
	maxNameBytes = 200
	maxBits      = 4000 // of a numerator or denominator: about 1,200 digits
	maxMagnitude = 333  // in bits: a number other than zero lies within about 1e-100 and 1e100
)

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// Outcome is a value that a box takes with positive probability.
type Outcome struct{ Value, Prob *big.Rat }

// Box is a named distribution with finitely many values, plus an optional free
// mean f: the limit, as delta goes to 0, of a prize f/delta that comes with
// probability delta. To a player who expects s from waiting, it is worth
// f + E[max(v, s)].
//
// A box made from bad data carries its error; see Err.
type Box struct {
	name     string
	outcomes []Outcome
	free     *big.Rat
	err      error
}

// Sure returns a box that always holds value.
func Sure(name string, value *big.Rat) Box {
	if err := checkNumber("value", value); err != nil {
		return Box{name: name, err: err}
	}
	return Box{name: name, outcomes: []Outcome{{new(big.Rat).Set(value), one}}}
}

// Free returns the limit of a box that holds mean/delta with probability delta, and otherwise 0.
func Free(name string, mean *big.Rat) Box { return Sure(name, zero).WithFree(mean) }

// Finite returns a box that holds values[i] with probability probs[i].
func Finite(name string, values, probs []*big.Rat) Box {
	outcomes, err := outcomesOf(values, probs)
	return Box{name: name, outcomes: outcomes, err: err}
}

// WithFree returns b with the given free mean.
func (b Box) WithFree(mean *big.Rat) Box {
	if b.err == nil {
		if b.err = checkNumber("free mean", mean); b.err == nil {
			b.free = new(big.Rat).Set(mean)
		}
	}
	return b
}

// Name returns the box's name.
func (b Box) Name() string { return b.name }

// Outcomes returns the distinct values of positive probability, in rising order.
func (b Box) Outcomes() []Outcome { return b.outcomes }

// FreeMean returns the free mean, which is zero for an ordinary box.
func (b Box) FreeMean() *big.Rat {
	if b.free == nil {
		return zero
	}
	return b.free
}

// Err returns what is wrong with the box, or nil.
func (b Box) Err() error {
	switch {
	case b.name == "":
		return errors.New("a box has no name")
	case len(b.name) > maxNameBytes:
		return fmt.Errorf("box %.30q: the name is longer than the limit of %d bytes", b.name, maxNameBytes)
	case !utf8.ValidString(b.name) || strings.ContainsFunc(b.name, unicode.IsControl):
		return fmt.Errorf("box %q: the name holds a control character or is not UTF-8", b.name)
	case b.err != nil:
		return fmt.Errorf("box %q: %w", b.name, b.err)
	}
	return nil
}

func (b Box) sameDistribution(c Box) bool {
	return b.FreeMean().Cmp(c.FreeMean()) == 0 && slices.EqualFunc(b.outcomes, c.outcomes, func(x, y Outcome) bool {
		return x == y || x.Value.Cmp(y.Value) == 0 && x.Prob.Cmp(y.Prob) == 0
	})
}

// concrete replaces the free mean by a real prize of probability delta.
func (b Box) concrete(delta *big.Rat) Box {
	if b.FreeMean().Sign() == 0 {
		return b
	}
	values, probs := []*big.Rat{new(big.Rat).Quo(b.free, delta)}, []*big.Rat{delta}
	miss := new(big.Rat).Sub(one, delta)
	for _, o := range b.outcomes {
		values, probs = append(values, o.Value), append(probs, new(big.Rat).Mul(o.Prob, miss))
	}
	return Finite(b.name, values, probs)
}

func outcomesOf(values, probs []*big.Rat) ([]Outcome, error) {
	switch {
	case len(values) != len(probs):
		return nil, fmt.Errorf("it has %d values but %d probabilities", len(values), len(probs))
	case len(values) == 0:
		return nil, errors.New("it has no values")
	case len(values) > maxOutcomes:
		return nil, fmt.Errorf("it has %d values and the limit is %d", len(values), maxOutcomes)
	}
	var outcomes []Outcome
	sum := new(big.Rat)
	for i, value := range values {
		if err := checkNumber("value", value); err != nil {
			return nil, err
		}
		if err := checkNumber("probability", probs[i]); err != nil {
			return nil, err
		}
		if sum.Add(sum, probs[i]).Denom().BitLen() > maxBits {
			return nil, fmt.Errorf("the probabilities' common denominator is past the limit of %d bits", maxBits)
		}
		at, seen := slices.BinarySearchFunc(outcomes, value, func(o Outcome, v *big.Rat) int { return o.Value.Cmp(v) })
		if seen {
			outcomes[at].Prob.Add(outcomes[at].Prob, probs[i])
		} else if probs[i].Sign() > 0 {
			outcomes = slices.Insert(outcomes, at, Outcome{new(big.Rat).Set(value), new(big.Rat).Set(probs[i])})
		}
	}
	if sum.Cmp(one) != 0 {
		return nil, fmt.Errorf("the probabilities sum to %.60s, not 1%s", sumText(sum), fractionHint(probs))
	}
	return outcomes, nil
}

func sumText(sum *big.Rat) string {
	if decimals, finite := sum.FloatPrec(); finite {
		return sum.FloatString(decimals)
	}
	return sum.RatString()
}

// fractionHint suggests 1/3 for 0.333, where such a change makes the sum 1.
func fractionHint(probs []*big.Rat) string {
	sum, hint := new(big.Rat), ""
	for _, p := range probs {
		if decimals, finite := p.FloatPrec(); finite && decimals >= 2 {
			unit := number.Ceil(new(big.Rat).SetFrac(one.Num(), new(big.Int).Lsh(one.Num(), maxBits)), decimals)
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

func checkNumber(what string, r *big.Rat) error {
	if r == nil {
		return fmt.Errorf("a %s is missing", what)
	}
	num, den := r.Num().BitLen(), r.Denom().BitLen()
	switch {
	case r.Sign() < 0:
		return fmt.Errorf("the %s %s is negative", what, number.Brief(r))
	case max(num-den, den-num) > maxMagnitude:
		return fmt.Errorf("the %s %s is past the limits 1e-100 and 1e100", what, number.Brief(r))
	case max(num, den) > maxBits:
		return fmt.Errorf("the %s %s is longer than the limit of %d bits", what, number.Brief(r), maxBits)
	}
	return nil
}
