package formula

import "github.com/hardness/hardness/internal/kernel/arith"

// Columns is Eval for many points at once, which walks the formula once and not for each point.
type Columns struct{ spare [][]arith.Span }

// Eval sets out[i] to Eval(e, at[i], at[i]).
func (c *Columns) Eval(e *Expr, at, out []arith.Span) {
	switch {
	case e.vars == 0:
		for i := range out {
			out[i] = e.span
		}
	case e.op == opX || e.op == opY:
		copy(out, at)
	case e.op == opIf || len(e.args) == 1:
		for i := range out {
			out[i] = Eval(e, at[i], at[i])
		}
	default:
		var b []arith.Span
		if n := len(c.spare); n > 0 {
			b, c.spare = c.spare[n-1], c.spare[:n-1]
		}
		b = append(b[:0], out...)
		c.Eval(e.args[0], at, out)
		c.Eval(e.args[1], at, b)
		for i := range out {
			out[i] = apply(e, out[i], b[i])
		}
		c.spare = append(c.spare, b)
	}
}
