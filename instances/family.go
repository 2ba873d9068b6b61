package instances

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/spell"
)

// Class is a class of algorithms that a bound speaks of.
type Class = boxes.Class

// The classes. Each of the last three holds every distribution over its one parameter.
const (
	Any = boxes.Any // randomised order-unaware algorithms
	STA = boxes.STA // single-threshold algorithms
	TVA = boxes.TVA // targeted value algorithms
	TVD = boxes.TVD // targeted value algorithms with detection
)

// Benchmark is what an algorithm's reward is compared with.
type Benchmark = boxes.Benchmark

// The benchmarks.
const (
	Online  = boxes.Online  // the best algorithm that knows the order
	Prophet = boxes.Prophet // the largest value
)

// Arrival is who decides the order.
type Arrival = boxes.Arrival

// The arrivals.
const (
	Adversary = boxes.Adversary // the worst for the algorithm
	Random    = boxes.Random    // uniformly random
	Chosen    = boxes.Chosen    // the algorithm's own choice
)

// Family makes instances from parameters.
type Family struct {
	Name    string
	Summary string // one line
	Theorem string // the result that it serves, if any
	Class   Class  // the class that it is meant for; "" means Any
	Params  Params
	// Build gets a value for every parameter. It may be called from several goroutines.
	Build func(Args) (*Instance, error)

	// The problem that it is meant for; "" means Online, and Adversary.
	Benchmark Benchmark
	Arrival   Arrival
}

// Param is a parameter of a family.
type Param struct {
	Name    string
	Summary string
	Default *big.Rat
	Integer bool // whether it takes only whole numbers
}

// Params is the parameters of a family.
type Params []Param

// Args gives values to parameters by name.
type Args map[string]*big.Rat

var families []Family

// Families returns the built-in families.
func Families() []Family {
	return slices.SortedFunc(slices.Values(families), func(a, b Family) int { return strings.Compare(a.Name, b.Name) })
}

// Instance builds the family's instance with the given values in place of the defaults.
func (f Family) Instance(set Args) (*Instance, error) {
	args, err := f.Params.Fill(set)
	if err != nil {
		return nil, err
	}
	return f.Build(args)
}

// Find returns the parameter of the given name.
func (ps Params) Find(name string) (Param, error) {
	var names []string
	for _, p := range ps {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return Param{}, spell.Unknown("parameter", name, names)
}

// Fill checks the given values and adds the defaults of the others.
func (ps Params) Fill(set Args) (Args, error) {
	args := Args{}
	for _, p := range ps {
		args[p.Name] = p.Default
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if _, err := ps.Find(name); err != nil {
			return nil, err
		}
		args[name] = set[name]
	}
	for _, p := range ps {
		switch v := args[p.Name]; {
		case v == nil:
			return nil, fmt.Errorf("parameter %s has no value", p.Name)
		case p.Integer && !v.IsInt():
			return nil, fmt.Errorf("%s must be a whole number, not %s", p.Name, number.Brief(v))
		default:
			if err := boxes.CheckNumber("parameter "+p.Name+" =", new(big.Rat).Abs(v)); err != nil {
				return nil, err
			}
			args[p.Name] = new(big.Rat).Set(v)
		}
	}
	return args, nil
}

// Int returns the named value, which must be a whole number from lo to hi.
func (a Args) Int(name string, lo, hi int) (int, error) {
	v := a[name]
	if v == nil {
		return 0, fmt.Errorf("parameter %s has no value", name)
	}
	if !v.IsInt() || v.Cmp(whole(lo)) < 0 || v.Cmp(whole(hi)) > 0 {
		return 0, fmt.Errorf("%s must be a whole number from %d to the limit of %d, not %s", name, lo, hi, number.Brief(v))
	}
	return int(v.Num().Int64()), nil
}

// Between returns the named value, which must lie strictly between lo and hi.
// A nil hi sets no upper end.
func (a Args) Between(name string, lo, hi *big.Rat) (*big.Rat, error) {
	switch v := a[name]; {
	case v == nil:
		return nil, fmt.Errorf("parameter %s has no value", name)
	case v.Cmp(lo) > 0 && (hi == nil || v.Cmp(hi) < 0):
		return v, nil
	case hi == nil:
		return nil, fmt.Errorf("%s must be above %s, not %s", name, number.Brief(lo), number.Brief(v))
	default:
		return nil, fmt.Errorf("%s must be in (%s, %s), not %s", name, lo.RatString(), hi.RatString(), number.Brief(v))
	}
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }
