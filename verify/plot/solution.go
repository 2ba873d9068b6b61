package plot

import (
	"context"
	"strings"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Solution draws the strategies of a certificate, or the variables and multipliers of a linear
// program. The checker must have accepted the certificate, and given the bounds.
func Solution(ctx context.Context, c *verify.Certificate, b verify.Bounds) (f *Figure, err error) {
	if b == (verify.Bounds{}) {
		return nil, fault.Inputf("the certificate proves no bound on a value, so it has no picture; leave out --plot")
	}
	f = &Figure{subtitle: readable(c.Game.Label)}
	switch c.Game.Kind() {
	case lp.FormulaGame:
		return gameFigure(c, b), nil
	case lp.DirectGame:
		return courseFigure(ctx, c.Game, number.Up(b.Upper, 6))
	case lp.LinearProgram:
		f.title, f.rows = "The program's value is "+within(b), programRows(c)
	case lp.TargetGame:
		f.title = "On this instance, no mix of targets gives " + strings.ToUpper(string(c.Game.Class)) + " a ratio above " + number.Up(b.Upper, 6)
		f.rows, err = targetRows(ctx, c)
	case lp.OrderGame:
		f.title = "On this instance, no order-unaware algorithm has a ratio above " + number.Up(b.Upper, 6)
		if c.Game.Instance.HasFree() {
			f.title = "In the limit of rare prizes, no order-unaware algorithm has a ratio above " + number.Up(b.Upper, 6)
		}
		f.rows, err = orderRows(ctx, c)
	default:
		err = kernel.ErrKind
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}
