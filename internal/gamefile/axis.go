package gamefile

import (
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
)

// Axis is a player's variable as the user wrote it. Lo and Hi are its values at the two ends of the game's range.
type Axis = game.Axis

// AxisOf returns the variable of a side's player.
func AxisOf(g *game.Game, s *game.Side) Axis {
	axes := [2]Axis{{Name: "x", Lo: g.Lo.Float(), Hi: g.Hi.Float()}, {Name: "y", Lo: g.Lo.Float(), Hi: g.Hi.Float()}}
	if g.Spec.Axes != nil {
		axes = *g.Spec.Axes
	}
	if s.Own == formula.X {
		return axes[0]
	}
	return axes[1]
}
