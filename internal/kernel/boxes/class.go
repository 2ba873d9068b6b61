package boxes

// Class is a class of algorithms that a bound speaks of.
type Class string

// The classes.
const (
	Any Class = "any"
	STA Class = "sta"
	TVA Class = "tva"
	TVD Class = "tvd"
)

// Targeted reports whether the class has one parameter, its target: STA, TVA or TVD.
func Targeted(c Class) bool { return c != "" && c != Any }

// Benchmark is what an algorithm's reward is compared with.
type Benchmark string

// The benchmarks.
const (
	Online  Benchmark = "online"
	Prophet Benchmark = "prophet"
)

// Arrival is who decides the order.
type Arrival string

// The arrivals.
const (
	Adversary Arrival = "adversary"
	Random    Arrival = "random"
	Chosen    Arrival = "chosen"
)
