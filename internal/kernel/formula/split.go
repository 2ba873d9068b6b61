package formula

import (
	"slices"
	"strings"
)

// Side returns the formula as it is where x - y has the given sign. It settles
// each condition, min, max and abs that turns on a multiple of x - y.
func (e *Expr) Side(sign int) *Expr {
	if e.vars != X|Y {
		return e
	}
	args := make([]*Expr, len(e.args))
	for i, a := range e.args {
		args[i] = a.Side(sign)
	}
	out, difference := e.with(args...), args[0]
	if e.op == opMin || e.op == opMax {
		difference = e.as(opSub, args...)
	}
	line, ok := difference.line()
	lo, hi := line[1].Signs()
	if !ok || lo != hi || !IsZero(line[0]) || !IsZero(line[1].Add(line[2])) {
		return out
	}
	switch sign *= lo; {
	case e.op == opIf:
		return out.branch(sign, sign)
	case e.op == opMax && sign >= 0, e.op == opMin && sign <= 0, e.op == opAbs && sign >= 0:
		return args[0]
	case e.op == opMax, e.op == opMin:
		return args[1]
	case e.op == opAbs:
		return e.as(opSub, Zero, args[0])
	}
	return out
}

// line returns e as line[0] + line[1] x + line[2] y, if it is written so.
func (e *Expr) line() (line [3]Real, ok bool) {
	switch {
	case e.vars == 0:
		return [3]Real{e.value}, true
	case e.op == opX || e.op == opY:
		line[e.vars] = One.value
		return line, true
	case e.op != opAdd && e.op != opSub && e.op != opMul && e.op != opQuo:
		return line, false
	}
	a, aOK := e.args[0].line()
	b, bOK := e.args[1].line()
	for i := range line {
		switch {
		case e.op == opAdd || e.op == opSub:
			line[i] = apply(e, a[i], b[i])
		case e.args[1].vars == 0:
			line[i] = apply(e, a[i], b[0])
		case e.args[0].vars == 0 && e.op == opMul:
			line[i] = a[0].Mul(b[i])
		default:
			return line, false
		}
	}
	return line, aOK && bOK
}

// Term is the product of a formula in x and one in y.
type Term struct{ X, Y *Expr }

// Limits on a sum of products, past which a formula counts as one that does not split.
const (
	MaxTerms    = 16
	maxProducts = 256    // while it is multiplied out
	maxSize     = 50_000 // operations
)

// product is a constant, some factors in x and some in y.
type product [3][]*Expr

// Split returns e as a short sum of products, or nil. Wherever that sum is defined, it equals e.
func (e *Expr) Split() (terms []Term) {
	for _, p := range e.products() {
		terms = append(terms, Term{p.part(X), p.part(0).Times(p.part(Y))})
	}
	for range 2 { // collect the terms that share their X, and then those that share their Y
		var merged []Term
		for _, t := range terms {
			if i := slices.IndexFunc(merged, func(m Term) bool { return m.Y.Same(t.X) }); i >= 0 {
				merged[i].X = merged[i].X.Plus(t.Y)
			} else {
				merged = append(merged, Term{t.Y, t.X})
			}
		}
		terms = merged
	}
	if len(terms) > MaxTerms {
		return nil
	}
	return terms
}

func (p product) part(v Vars) *Expr {
	out := One
	for _, factor := range p[v] {
		out = out.Times(factor)
	}
	return out
}

// each returns the product of a function of each part.
func (p product) each(f func(*Expr) *Expr) (out product) {
	for v, factors := range p {
		if len(factors) > 0 {
			out[v] = []*Expr{f(p.part(Vars(v)))}
		}
	}
	return out
}

// products multiplies e out. It returns nil if it cannot.
func (e *Expr) products() []product {
	if e.vars != X|Y {
		var p product
		p[e.vars] = []*Expr{e}
		return []product{p}
	}
	if e.op == opIf {
		return e.cases()
	}
	a := e.args[0].products()
	b := a
	if len(e.args) > 1 {
		b = e.args[1].products()
	}
	if a == nil || b == nil {
		return nil
	}
	switch e.op {
	case opAdd:
		return collect(slices.Concat(a, b))
	case opSub:
		if b = multiply(b, e.as(opSub, Zero, One).products()); b != nil {
			return collect(slices.Concat(a, b))
		}
	case opMul:
		return multiply(a, b)
	case opQuo:
		if len(b) == 1 {
			return multiply(a, []product{b[0].each(func(f *Expr) *Expr { return e.with(One, f) })})
		}
	case opExp:
		return exponential(a, func(f *Expr) *Expr { return e.with(f) })
	case opLog:
		if len(a) == 1 {
			logs := a[0].each(func(f *Expr) *Expr { return e.with(f) })
			return collect([]product{{0: {logs.part(0)}}, {X: logs[X]}, {Y: logs[Y]}}[1-len(logs[0]):])
		}
	case opSqrt, opAbs, opPow:
		if e.args[0].vars == 0 {
			return exponential(b, func(f *Expr) *Expr { return e.as(opExp, e.as(opLog, e.args[0]).Times(f)) })
		}
		if len(a) == 1 && (e.op != opPow || e.args[1].vars == 0) {
			return []product{a[0].each(func(f *Expr) *Expr { return e.with(append([]*Expr{f}, e.args[1:]...)...) })}
		}
		if e.op == opPow {
			if k, ok := e.whole(); ok && k > 0 {
				return repeat(a, a, k-1, multiply)
			}
		}
	}
	return nil
}

// exponential returns the product of exp(term) over a sum of terms in one variable each.
func exponential(sum []product, exp func(*Expr) *Expr) []product {
	var out product
	for _, p := range sum {
		term := p.part(0).Times(p.part(X)).Times(p.part(Y))
		if term.vars == X|Y {
			return nil
		}
		out[term.vars] = append(out[term.vars], exp(term))
	}
	return []product{out}
}

// cases splits a condition in one variable: each product is zero where its branch is not taken.
func (e *Expr) cases() (out []product) {
	v := e.args[0].vars
	for branch := 1; branch <= 2; branch++ {
		products := e.args[branch].products()
		if v == X|Y || products == nil {
			return nil
		}
		for _, p := range products {
			args := []*Expr{e.args[0], Zero, Zero}
			args[branch] = p.part(v)
			p[v] = []*Expr{e.with(args...)}
			out = append(out, p)
		}
	}
	return collect(out)
}

// multiply returns nil if a factor is nil, or past the limits. That is no empty sum.
func multiply(a, b []product) (out []product) {
	if len(a)*len(b) > maxProducts {
		return nil
	}
	for _, p := range a {
		for _, q := range b {
			out = append(out, product{slices.Concat(p[0], q[0]), slices.Concat(p[X], q[X]), slices.Concat(p[Y], q[Y])})
		}
	}
	return collect(out)
}

// collect adds up the products that differ only in their constant. It returns nil past the limits.
func collect(products []product) (out []product) {
	size := 0
	for _, p := range products {
		for v := range p {
			p[v] = slices.SortedFunc(slices.Values(p[v]), func(a, b *Expr) int { return strings.Compare(a.key, b.key) })
			for _, factor := range p[v] {
				size += factor.size
			}
		}
		i := slices.IndexFunc(out, func(q product) bool {
			return slices.EqualFunc(p[X], q[X], (*Expr).Same) && slices.EqualFunc(p[Y], q[Y], (*Expr).Same)
		})
		switch {
		case size > maxSize || len(out) > maxProducts:
			return nil
		case i < 0:
			out = append(out, p)
		default:
			out[i][0] = []*Expr{out[i].part(0).Plus(p.part(0))}
		}
	}
	return out
}
