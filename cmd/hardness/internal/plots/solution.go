package plots

import (
	"context"
	"strings"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify"
)

// Solution draws the two strategies of a certificate, for which the checker gave
// bounds. A limit, if not nil, adds the paper's curve to those of an instance.
func Solution(ctx context.Context, c *verify.Certificate, b verify.Bounds, limit *game.Game) (f *Figure, err error) {
	if c.Game.Program != nil {
		return gameFigure(c, b), nil
	}
	if c.Game.Direct() {
		return courseFigure(ctx, c.Game, number.Up(b.Upper, 6))
	}
	f = &Figure{subtitle: readable(c.Game.Label)}
	switch bound := number.Up(b.Upper, 6); {
	case c.Game.Targeted():
		f.title = "On this instance, no mix of targets gives " + strings.ToUpper(string(c.Game.Class)) + " a ratio above " + bound
	case c.Game.Instance.HasFree():
		f.title = "In the limit of rare prizes, no order-unaware algorithm has a ratio above " + bound
	default:
		f.title = "On this instance, no order-unaware algorithm has a ratio above " + bound
	}
	f.rows, err = instance(ctx, c, limit)
	return f, err
}
