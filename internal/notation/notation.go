// Package notation reads formulas as people write them, and writes them in the kernel's smaller
// language. No proof rests on it: a certificate and its statement hold the formulas as they were written out.
package notation

import "slices"

// Expr is a formula or a condition. It is immutable.
type Expr struct {
	// Op is "" for a number or a name, a function's name, a sign or a relation, or one of "neg", "and", "or", "not" and "if".
	Op   string
	Text string  // of a number or a name
	Args []*Expr // of "if": the formula, the condition and the other formula
}

// Atom returns a number or a name.
func Atom(text string) *Expr { return &Expr{Text: text} }

// Apply returns an operation on some arguments.
func Apply(op string, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// mirrored gives each relation of the kernel with its sides exchanged.
var mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<="}

func (e *Expr) isCondition() bool {
	return mirrored[e.Op] != "" || e.Op == "and" || e.Op == "or" || e.Op == "not"
}

// Map rebuilds a formula from its leaves up. It does not enter a root, which is a constant with a variable of its own.
func (e *Expr) Map(change func(*Expr) *Expr) *Expr {
	if e.Op == "root" {
		return change(e)
	}
	args := make([]*Expr, len(e.Args))
	for i, a := range e.Args {
		args[i] = a.Map(change)
	}
	if !slices.Equal(args, e.Args) {
		e = Apply(e.Op, args...)
	}
	return change(e)
}

// With puts formulas in the place of some names, all at once.
func (e *Expr) With(names map[string]*Expr) *Expr {
	return e.Map(func(e *Expr) *Expr {
		if other := names[e.Text]; other != nil {
			return other
		}
		return e
	})
}

// Uses reports whether a name stands in the formula, other than as the variable of a root.
func (e *Expr) Uses(name string) bool {
	args := e.Args
	if e.Op == "root" && args[1].Text == name {
		args = args[2:]
	}
	return e.Text == name || slices.ContainsFunc(args, func(a *Expr) bool { return a.Uses(name) })
}
