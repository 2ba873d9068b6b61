package gamefile

import "github.com/hardness/hardness/internal/kernel/game"

// Axis is a player's variable as the user wrote it. Lo and Hi are its values at the two ends of the game's range.
type Axis struct {
	Name   string
	Lo, Hi float64
}

// AxisOf returns the variable of a side's player.
func AxisOf(g *game.Game, s *game.Side) Axis {
	name, _ := game.XY(s, "x", "y")
	return Axis{name, g.Lo.Float(), g.Hi.Float()}
}
