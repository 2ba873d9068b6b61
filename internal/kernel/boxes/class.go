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
