// Package boxes is the data of online selection: boxes, and the orders in which
// they may arrive. Whatever it hands out has been validated, and nobody may change it.
package boxes

import (
	"cmp"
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

// Box is a named distribution with finitely many values, plus a free mean f: the
// limit, as delta goes to 0, of a prize f/delta that comes with probability
// delta. To a player who expects s from waiting, it is worth f + E[max(v, s)].
//
// Copies share their data, and are then equal under ==. A box made from bad
// data carries its error.
type Box struct{ data *content }

type content struct {
	name     string
	outcomes []Outcome
	free     *big.Rat
	err      error
}

func (b Box) content() *content { return cmp.Or(b.data, &nameless) }

var nameless content

// Bad returns a box that carries an error.
func Bad(name string, err error) Box { return Box{&content{name: name, err: err}} }

// Sure returns a box that always holds value.
func Sure(name string, value *big.Rat) Box {
	if err := CheckNumber("value", value); err != nil {
		return Bad(name, FieldError{err, true})
	}
	return Box{&content{name: name, outcomes: []Outcome{{new(big.Rat).Set(value), one}}}}
}

// Finite returns a box that holds values[i] with probability probs[i].
func Finite(name string, values, probs []*big.Rat) Box {
	outcomes, err := outcomesOf(values, probs)
	return Box{&content{name: name, outcomes: outcomes, err: err}}
}

// WithFree returns b with the given free mean.
func (b Box) WithFree(mean *big.Rat) Box {
	c := *b.content()
	if c.err = cmp.Or(c.err, CheckNumber("free mean", mean)); c.err == nil {
		c.free = new(big.Rat).Set(mean)
	}
	return Box{&c}
}

// Name returns the box's name.
func (b Box) Name() string { return b.content().name }

// Outcomes returns the distinct values of positive probability, in rising order.
func (b Box) Outcomes() []Outcome { return b.content().outcomes }

// FreeMean returns the free mean, which is zero for an ordinary box.
func (b Box) FreeMean() *big.Rat { return cmp.Or(b.content().free, zero) }

// Err returns what is wrong with the box, or nil.
func (b Box) Err() error {
	switch c := b.content(); {
	case c.name == "":
		return errors.New("a box has no name")
	case len(c.name) > maxNameBytes:
		return fmt.Errorf("box %.30q: the name is longer than the limit of %d bytes", c.name, maxNameBytes)
	case !utf8.ValidString(c.name) || strings.ContainsFunc(c.name, unicode.IsControl):
		return fmt.Errorf("box %q: the name holds a control character or is not UTF-8", c.name)
	case c.err != nil:
		return fmt.Errorf("box %q: %w", c.name, c.err)
	}
	return nil
}

func (b Box) sameDistribution(c Box) bool {
	return b.FreeMean().Cmp(c.FreeMean()) == 0 && slices.EqualFunc(b.Outcomes(), c.Outcomes(), func(x, y Outcome) bool {
		return x == y || x.Value.Cmp(y.Value) == 0 && x.Prob.Cmp(y.Prob) == 0
	})
}

// FieldError is a fault in the values of a box, or else in its probabilities.
type FieldError struct {
	Err    error
	Values bool
}

func (e FieldError) Error() string { return e.Err.Error() }
func (e FieldError) Unwrap() error { return e.Err }

// SumError says that the probabilities of a box sum to something else than 1.
type SumError struct{ Sum *big.Rat }

func (e SumError) Error() string {
	text := e.Sum.RatString()
	if decimals, finite := e.Sum.FloatPrec(); finite {
		text = e.Sum.FloatString(decimals)
	}
	return fmt.Sprintf("the probabilities sum to %.60s, not 1", text)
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
		if err := CheckNumber("value", value); err != nil {
			return nil, FieldError{err, true}
		}
		if err := CheckNumber("probability", probs[i]); err != nil {
			return nil, FieldError{err, false}
		}
		if sum.Add(sum, probs[i]).Denom().BitLen() > maxBits {
			return nil, FieldError{fmt.Errorf("the probabilities' common denominator is past the limit of %d bits", maxBits), false}
		}
		at, seen := slices.BinarySearchFunc(outcomes, value, func(o Outcome, v *big.Rat) int { return o.Value.Cmp(v) })
		if seen {
			outcomes[at].Prob.Add(outcomes[at].Prob, probs[i])
		} else if probs[i].Sign() > 0 {
			outcomes = slices.Insert(outcomes, at, Outcome{new(big.Rat).Set(value), new(big.Rat).Set(probs[i])})
		}
	}
	if sum.Cmp(one) != 0 {
		return nil, FieldError{SumError{sum}, false}
	}
	return outcomes, nil
}

// CheckNumber returns an error unless r is at least 0 and within the limits.
func CheckNumber(what string, r *big.Rat) error {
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
