package formula

import (
	"slices"
	"strings"
)

// Term is the product of a formula in x and one in y.
type Term struct{ X, Y *Expr }

// Limits on a sum of products, past which a formula counts as one that does not split.
const (
	MaxTerms    = 16
	maxProducts = 256    // while it is multiplied out
	maxSize     = 50_000 // operations
)

// Split returns e as a short sum of terms, or nil if it finds none.
//
// Wherever every factor of the sum is defined, the sum equals e. That holds because each step is
// one of the identities in Expr.sum, which are true wherever their right side is defined, and
// because no factor is ever dropped or cancelled, not even beside a factor of zero.
func (e *Expr) Split() []Term {
	var terms []Term
	for _, p := range e.sum() {
		terms = append(terms, Term{p.x.value(), p.constant.value().Times(p.y.value())})
	}
	if terms = swapped(shareX(swapped(shareX(terms)))); len(terms) > MaxTerms {
		return nil
	}
	return terms
}

// shareX uses f g + f h = f (g + h).
func shareX(terms []Term) (out []Term) {
	for _, t := range terms {
		if i := slices.IndexFunc(out, func(o Term) bool { return o.X.Same(t.X) }); i >= 0 {
			out[i].Y = out[i].Y.Plus(t.Y)
		} else {
			out = append(out, t)
		}
	}
	return out
}

func swapped(terms []Term) (out []Term) {
	for _, t := range terms {
		out = append(out, Term{t.Y, t.X})
	}
	return out
}

// factors is a product of formulas. With none, it is 1.
type factors []*Expr

func (f factors) value() *Expr {
	out := One
	for _, factor := range f {
		out = out.Times(factor)
	}
	return out
}

// product is c f(x) g(y).
type product struct{ constant, x, y factors }

// in returns the part of p for a set of variables, which must not hold both.
func (p *product) in(v Vars) *factors {
	switch v {
	case X:
		return &p.x
	case Y:
		return &p.y
	}
	return &p.constant
}

var productParts = []Vars{0, X, Y}

// sum is a sum of one product or more. It is never the empty sum: nil means that none was found.
type sum []product

// sum multiplies e out. Below, c f g is a sum of one product.
func (e *Expr) sum() sum {
	if e.vars != X|Y {
		var p product
		*p.in(e.vars) = factors{e}
		return sum{p}
	}
	if e.op == opIf {
		return e.cases()
	}
	a := e.args[0].sum()
	b := a
	if len(e.args) > 1 {
		b = e.args[1].sum()
	}
	single := func(f *Expr) *Expr { return e.with(f) }
	switch {
	case a == nil || b == nil:
	case e.op == opAdd:
		return a.plus(b)
	case e.op == opSub:
		return a.plus(b.times(e.as(opSub, Zero, One).sum()))
	case e.op == opMul:
		return a.times(b)
	case e.op == opQuo && len(b) == 1: // a/(c f g) = a (1/c) (1/f) (1/g)
		return a.times(b[0].partwise(func(f *Expr) *Expr { return e.with(One, f) }))
	case e.op == opExp: // exp(s + t) = exp(s) exp(t)
		return a.exponential(single)
	case e.op == opLog && len(a) == 1: // ln(c f g) = ln(c) + ln(f) + ln(g)
		return a[0].logarithm(single)
	case (e.op == opSqrt || e.op == opAbs) && len(a) == 1: // |c f g| = |c| |f| |g|, and so for the root
		return a[0].partwise(single)
	case e.op == opPow && e.args[0].vars == 0: // c^(s + t) = exp(ln(c) s) exp(ln(c) t)
		return b.exponential(func(f *Expr) *Expr { return e.as(opExp, e.as(opLog, e.args[0]).Times(f)) })
	case e.op == opPow && e.args[1].vars == 0 && len(a) == 1: // (c f g)^k = c^k f^k g^k
		return a[0].partwise(func(f *Expr) *Expr { return e.with(f, e.args[1]) })
	case e.op == opPow: // a^k = a a ... a
		if k, whole := e.whole(); whole && k > 0 {
			return repeat(a, a, k-1, sum.times)
		}
	}
	return nil
}

// partwise returns h(c) h(f) h(g). It leaves out the parts that are 1, so h(1) must be 1.
func (p product) partwise(h func(*Expr) *Expr) sum {
	for _, v := range productParts {
		if part := p.in(v); len(*part) > 0 {
			*part = factors{h(part.value())}
		}
	}
	return sum{p}
}

// logarithm returns ln(c) + ln(f) + ln(g). It leaves out the parts that are 1.
func (p product) logarithm(ln func(*Expr) *Expr) (out sum) {
	for _, v := range productParts {
		if part := p.in(v); len(*part) > 0 {
			out = append(out, ln(part.value()).sum()...)
		}
	}
	return out.collected()
}

// exponential returns the product of exp(p) over the products p, if none of them has both variables.
func (a sum) exponential(exp func(*Expr) *Expr) sum {
	var out product
	for _, p := range a {
		term := p.constant.value().Times(p.x.value()).Times(p.y.value())
		if term.vars == X|Y {
			return nil
		}
		part := out.in(term.vars)
		*part = append(*part, exp(term))
	}
	return sum{out}
}

// cases splits a condition C in one variable. For x, say, it uses
//
//	(A if C else B) = (A if C else 0) + (0 if C else B),
//	(f(x) g(y) if C else 0) = (f(x) if C else 0) g(y).
func (e *Expr) cases() (out sum) {
	condition, then, otherwise := e.args[0], e.args[1].sum(), e.args[2].sum()
	if condition.vars == X|Y || then == nil || otherwise == nil {
		return nil
	}
	for _, p := range then {
		part := p.in(condition.vars)
		*part = factors{e.with(condition, part.value(), Zero)}
		out = append(out, p)
	}
	for _, p := range otherwise {
		part := p.in(condition.vars)
		*part = factors{e.with(condition, Zero, part.value())}
		out = append(out, p)
	}
	return out.collected()
}

func (a sum) plus(b sum) sum {
	if a == nil || b == nil {
		return nil
	}
	return slices.Concat(a, b).collected()
}

func (a sum) times(b sum) (out sum) {
	if len(a)*len(b) > maxProducts {
		return nil
	}
	for _, p := range a {
		for _, q := range b {
			out = append(out, product{slices.Concat(p.constant, q.constant), slices.Concat(p.x, q.x), slices.Concat(p.y, q.y)})
		}
	}
	return out.collected()
}

// collected uses c f g + d f g = (c + d) f g. It returns nil past the limits.
func (a sum) collected() (out sum) {
	size := 0
	for _, p := range a {
		for _, v := range productParts {
			part := p.in(v)
			*part = slices.SortedFunc(slices.Values(*part), func(f, g *Expr) int { return strings.Compare(f.key, g.key) })
			for _, factor := range *part {
				size += factor.size
			}
		}
		i := slices.IndexFunc(out, func(q product) bool {
			return slices.EqualFunc(p.x, q.x, (*Expr).Same) && slices.EqualFunc(p.y, q.y, (*Expr).Same)
		})
		switch {
		case size > maxSize || len(out) > maxProducts:
			return nil
		case i < 0:
			out = append(out, p)
		default:
			out[i].constant = factors{out[i].constant.value().Plus(p.constant.value())}
		}
	}
	return out
}
