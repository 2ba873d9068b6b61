package plot

import (
	"context"
	"fmt"
	"strings"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Solution draws the strategies of a certificate, for which the checker gave the bounds.
func Solution(ctx context.Context, c *verify.Certificate, b verify.Bounds) (f *Figure, err error) {
	f = &Figure{subtitle: readable(c.Game.Label)}
	switch c.Game.Kind() {
	case lp.FormulaGame:
		return gameFigure(c, b), nil
	case lp.DirectGame:
		return courseFigure(ctx, c.Game, number.Up(b.Upper, 6))
	case lp.LinearProgram:
		return nil, fault.Inputf("a linear program has no picture")
	case lp.TargetGame:
		f.title = "On this instance, no mix of targets gives " + strings.ToUpper(string(c.Game.Class)) + " a ratio above " + number.Up(b.Upper, 6)
	case lp.OrderGame:
		f.title = "On this instance, no order-unaware algorithm has a ratio above " + number.Up(b.Upper, 6)
		if c.Game.Instance.HasFree() {
			f.title = "In the limit of rare prizes, no order-unaware algorithm has a ratio above " + number.Up(b.Upper, 6)
		}
	default:
		return nil, kernel.ErrKind
	}
	var limit *game.Game // the paper's curve goes with its own ladder
	if c.Game.Label == fmt.Sprintf("ladder n=%d top=%s", c.Game.Instance.Size()-2, number.Text(number.Phi())) {
		limit = paper.Limit("ladder", nil, c.Game.Class)
	}
	f.rows, err = instance(ctx, c, limit)
	return f, err
}
