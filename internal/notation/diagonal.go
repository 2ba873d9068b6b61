package notation

// Rectangle is the ranges of two variables: the algorithm's, and the adversary's.
type Rectangle struct {
	Names  [2]string
	Lo, Hi [2]*Expr
}

// Diagonal finds each comparison, min, max and abs that turns on the side of the rectangle's rising
// diagonal, and makes it turn on a comparison of the two given formulas. The first must rise with the
// first variable and the second with the second, and they must be equal on that diagonal.
// The function sign gives the sign of a constant, or 0 if it cannot tell.
func (a Algebra) Diagonal(e *Expr, r Rectangle, first, second *Expr, sign func(*Expr) int) *Expr {
	// compare returns "left relation right" in those terms, or nil.
	compare := func(relation string, left, right *Expr) *Expr {
		d := Apply("-", left, right)
		at := func(x, y *Expr) *Expr { return d.With(map[string]*Expr{r.Names[0]: x, r.Names[1]: y}) }
		if r.degree(d) != 1 || !a.Equal(at(r.Lo[0], r.Lo[1]), Atom("0")) || !a.Equal(at(r.Hi[0], r.Hi[1]), Atom("0")) {
			return nil
		}
		switch sign(at(r.Hi[0], r.Lo[1])) {
		case 1:
			return Apply(relation, first, second)
		case -1:
			return Apply(mirrored[relation], first, second)
		}
		return nil
	}
	return e.Map(func(e *Expr) *Expr {
		var then, other *Expr // e is the larger of these, or for min the smaller
		switch {
		case mirrored[e.Op] != "":
			if condition := compare(e.Op, e.Args[0], e.Args[1]); condition != nil {
				return condition
			}
			return e
		case e.Op == "abs":
			then, other = e.Args[0], Apply("neg", e.Args[0])
		case (e.Op == "max" || e.Op == "min") && len(e.Args) == 2:
			then, other = e.Args[0], e.Args[1]
		default:
			return e
		}
		condition := compare(">=", then, other)
		switch {
		case condition == nil:
			return e
		case e.Op == "min":
			return Apply("if", other, condition, then)
		}
		return Apply("if", then, condition, other)
	})
}

// Thresholds finds each comparison of the second variable, by itself, with a constant. It has carry
// write it anew, from the comparison with that variable on the left.
func (r Rectangle) Thresholds(e *Expr, carry func(relation string, constant *Expr) *Expr) *Expr {
	return e.Map(func(e *Expr) *Expr {
		switch {
		case mirrored[e.Op] == "":
		case e.Args[0].Text == r.Names[1] && r.degree(e.Args[1]) == 0:
			return carry(e.Op, e.Args[1])
		case e.Args[1].Text == r.Names[1] && r.degree(e.Args[0]) == 0:
			return carry(mirrored[e.Op], e.Args[0])
		}
		return e
	})
}

// degree returns 0 for a constant, 1 for a formula that is written as a line in the variables, and more for any other.
func (r Rectangle) degree(e *Expr) int {
	switch {
	case !e.Uses(r.Names[0]) && !e.Uses(r.Names[1]):
		return 0
	case e.Op == "":
		return 1
	case e.Op == "neg":
		return r.degree(e.Args[0])
	case e.Op == "+" || e.Op == "-":
		return max(r.degree(e.Args[0]), r.degree(e.Args[1]))
	case e.Op == "*":
		return r.degree(e.Args[0]) + r.degree(e.Args[1])
	case e.Op == "/":
		return r.degree(e.Args[0]) + 2*r.degree(e.Args[1])
	}
	return 2
}
