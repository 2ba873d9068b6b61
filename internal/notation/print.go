package notation

import (
	"strings"

	"github.com/hardness/hardness/internal/kernel/formula"
)

// How tightly each form binds.
const (
	cases = iota
	sum
	product
	signed
	power
	atom
)

var binding = map[string]int{"if": cases, "+": sum, "-": sum, "*": product, "/": product, "neg": signed, "^": power}

// String writes the formula in the kernel's language. It stops soon after the kernel's limit on
// the length, since a condition of many parts can give a text that is exponentially long.
func (e *Expr) String() string {
	var p printer
	p.print(e, cases)
	return p.String()
}

type printer struct{ strings.Builder }

// print writes a formula, in brackets if it binds less tightly than its place needs.
func (p *printer) print(e *Expr, need int) {
	if p.Len() > formula.MaxLength {
		return
	}
	own, infix := binding[e.Op]
	if infix && own < need {
		p.WriteString("(")
		defer p.WriteString(")")
	}
	switch e.Op {
	case "":
		p.WriteString(e.Text)
	case "if":
		e = branch(e.Args[1], e.Args[0], e.Args[2])
		p.print(e.Args[0], sum)
		p.WriteString(" if ")
		p.print(e.Args[1].Args[0], sum)
		p.WriteString(" " + e.Args[1].Op + " ")
		p.print(e.Args[1].Args[1], sum)
		p.WriteString(" else ")
		p.print(e.Args[2], cases)
	case "neg":
		p.WriteString("-")
		p.print(e.Args[0], signed)
	case "^":
		p.print(e.Args[0], atom)
		p.WriteString("^")
		p.print(e.Args[1], signed)
	case "+", "-":
		p.print(e.Args[0], own)
		p.WriteString(" " + e.Op + " ")
		p.print(e.Args[1], own+1)
	case "*", "/":
		p.print(e.Args[0], own)
		p.WriteString(e.Op)
		p.print(e.Args[1], own+1)
	default:
		separator := e.Op + "("
		for _, a := range e.Args {
			p.WriteString(separator)
			p.print(a, cases)
			separator = ", "
		}
		p.WriteString(")")
	}
}

// branch returns "then if condition else other" as cases whose first condition is one comparison.
// As in Python, a later comparison is asked only where the earlier ones leave the answer open.
func branch(condition, then, other *Expr) *Expr {
	switch args := condition.Args; condition.Op {
	case "not":
		return branch(args[0], other, then)
	case "and":
		return branch(args[0], Apply("if", then, args[1], other), other)
	case "or":
		return branch(args[0], then, Apply("if", then, args[1], other))
	}
	return Apply("if", then, condition, other)
}
