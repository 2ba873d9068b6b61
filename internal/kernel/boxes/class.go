package boxes

import (
	"maps"
	"slices"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// Class is a class of algorithms that a bound speaks of.
type Class string

// The classes.
const (
	Any Class = "any"
	STA Class = "sta"
	TVA Class = "tva"
	TVD Class = "tvd"
)

// Traits is all that the checker knows of a class.
type Traits struct {
	Member   string // one of its algorithms, in the words of a statement
	Targeted bool   // an algorithm is a random choice of one number, its target, and package rules plays it
	Falls    bool   // the target falls from box to box by the paper's rule; otherwise it is a fixed threshold
	Detects  bool   // it switches to a fixed threshold once the target is above E[max] of the later boxes
}

// Classes is the table of the classes.
var Classes = map[Class]Traits{
	Any: {Member: "randomised order-unaware algorithm"},
	STA: {Member: "single-threshold algorithm (STA) with a random threshold", Targeted: true},
	TVA: {Member: "targeted value algorithm (TVA) with a random target", Targeted: true, Falls: true},
	TVD: {Member: "targeted value algorithm with detection (TVD) with a random target", Targeted: true, Falls: true, Detects: true},
}

// Benchmark is what an algorithm's reward is compared with.
type Benchmark string

// The benchmarks.
const (
	Online  Benchmark = "online"
	Prophet Benchmark = "prophet"
)

// Benchmarks gives each benchmark in the words of a statement.
var Benchmarks = map[Benchmark]string{
	Online:  "the online optimum, which knows the order, with both averaged over the order",
	Prophet: "the prophet, who takes the largest value",
}

// Arrival is who decides the order.
type Arrival string

// The arrivals.
const (
	Adversary Arrival = "adversary"
	Random    Arrival = "random"
	Chosen    Arrival = "chosen"
)

// Arrivals gives each arrival in the words of a statement.
var Arrivals = map[Arrival]string{
	Adversary: "when the adversary picks one of these orders",
	Random:    "when the boxes arrive in a uniformly random order",
	Chosen:    "when the order is chosen by the algorithm from among these",
}

// Names returns the names in one of the tables above, sorted.
func Names[Name ~string, Entry any](table map[Name]Entry) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		names = append(names, string(name))
	}
	return names
}

// Known returns an error unless a name is in its table.
func Known[Name ~string, Entry any](what string, name Name, table map[Name]Entry) error {
	if _, known := table[name]; !known {
		return fault.Unknown(what, string(name), Names(table))
	}
	return nil
}
