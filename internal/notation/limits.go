package notation

import "slices"

// factor is a formula that a product is multiplied by, or else divided by.
type factor struct {
	*Expr
	divides bool
}

// factors takes a product apart. A minus sign is the factor -1.
func factors(e *Expr, divides bool) []factor {
	switch e.Op {
	case "*", "/":
		return append(factors(e.Args[0], divides), factors(e.Args[1], divides != (e.Op == "/"))...)
	case "neg":
		return append([]factor{{minusOne, false}}, factors(e.Args[0], divides)...)
	}
	return []factor{{e, divides}}
}

var one, minusOne = Atom("1"), Apply("neg", Atom("1"))

func productOf(all []factor) *Expr {
	e := one
	for _, f := range all {
		switch {
		case f.divides:
			e = Apply("/", e, f.Expr)
		case e == one:
			e = f.Expr
		case e == minusOne:
			e = Apply("neg", f.Expr)
		default:
			e = Apply("*", e, f.Expr)
		}
	}
	return e
}

// Limits gives a*ln(a) its limit where a is 0, by the kernel's function xlnx. It also finds a power or a square
// root of a before the logarithm, and further factors inside it. The function least gives the least sign that a formula may have.
func (a Algebra) Limits(e *Expr, least func(*Expr) int) *Expr {
	return e.Map(func(e *Expr) *Expr {
		if e.Op == "*" && e.Args[1].isLog() && a.Equal(e.Args[0], e.Args[1].Args[0]) && least(e.Args[0]) <= 0 {
			return Apply("xlnx", e.Args[0]) // which may be a product itself
		}
		all := factors(e, false)
		for i, logarithm := range all {
			if logarithm.divides || !logarithm.isLog() {
				continue
			}
			for j, weight := range all {
				if j == i || weight.divides {
					continue
				}
				if joined := a.timesLog(weight.Expr, logarithm.Args[0], least); joined != nil {
					all[i].Expr = joined
					return productOf(slices.Delete(all, j, j+1))
				}
			}
		}
		return e
	})
}

func (e *Expr) isLog() bool { return e.Op == "ln" || e.Op == "log" }

// timesLog returns weight*ln(inside) in a form that is defined where the weight vanishes, or nil if it knows none or none is needed.
func (a Algebra) timesLog(weight, inside *Expr, least func(*Expr) int) *Expr {
	if a.Equal(weight, inside) && least(weight) <= 0 {
		return Apply("xlnx", weight)
	}
	if weight.Op == "^" && a.Equal(weight.Args[0], inside) && least(inside) <= 0 && least(Apply("-", weight.Args[1], one)) > 0 {
		return Apply("*", Apply("^", inside, Apply("-", weight.Args[1], one)), Apply("xlnx", inside))
	}
	base, limit := weight, Apply("xlnx", weight) // limit is weight*ln(base)
	if weight.Op == "sqrt" {
		base, limit = weight.Args[0], Apply("*", Atom("2"), limit)
	} else if weight.Op == "^" && least(weight.Args[1]) > 0 {
		base, limit = weight.Args[0], Apply("/", limit, weight.Args[1])
	}
	rest := factors(inside, false)
	if a.Equal(base, inside) {
		rest = []factor{{inside, false}}
	}
	k := slices.IndexFunc(rest, func(f factor) bool { return a.Equal(f.Expr, base) })
	if k < 0 || least(base) != 0 {
		return nil
	}
	// The base is at least 0, so where the logarithm is defined, the rest is positive.
	sign := "+"
	if rest[k].divides {
		sign = "-"
	}
	if others := productOf(slices.Delete(rest, k, k+1)); others.Text != "1" {
		return Apply(sign, Apply("*", weight, Apply("ln", others)), limit)
	} else if sign == "-" {
		return Apply("neg", limit)
	}
	return limit
}
