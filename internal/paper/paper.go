// Package paper holds the paper's four programs and their stated strategies, as
// game files. It proves nothing: package claims does.
package paper

import (
	"embed"
	"math/big"

	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

//go:embed games
var games embed.FS

// File returns the game file of one of the paper's programs, and nil for any other name.
func File(name string) []byte {
	data, _ := games.ReadFile("games/" + name + ".yaml") // the only failure is another name
	return data
}

// Spec returns the game in the file of one of the paper's programs.
func Spec(name string) (game.Spec, error) {
	file, err := gamefile.Read(name, File(name))
	if err != nil {
		return game.Spec{}, err
	}
	spec, _, err := file.Spec(nil)
	return spec, err
}

// Game returns that game, at a precision for tables and plots. Its constant gamma is the value that the paper states.
func Game(name string) (*game.Game, error) {
	spec, err := Spec(name)
	if err != nil {
		return nil, err
	}
	return game.New(spec, game.Bits(0))
}

// Constant evaluates a formula in the constants of a game. It is undefined if the formula is faulty.
func Constant(g *game.Game, text string) formula.Real {
	e, err := g.Scope.Read(formula.Source{Text: text}, 0)
	if err != nil {
		return interval.Interval{}.Real()
	}
	return e.Value()
}

// Limit returns the paper's game that a built-in target tends to as its grid gets finer. It
// returns nil if there is none, or if the class or a parameter other than n is not the default.
func Limit(name string, set map[string]*big.Rat, class boxes.Class) *game.Game {
	for param, v := range set {
		if usual := Defaults()[param]; param != "n" && (usual == nil || v.Cmp(usual) != 0) {
			return nil
		}
	}
	if name == "ladder" {
		name = "ladder-lp"
	}
	if g, err := Game(name); err == nil && !boxes.Classes[class].Targeted {
		return g
	}
	return nil
}

// Defaults returns the fractions that stand for the paper's constants in exact data.
func Defaults() map[string]*big.Rat {
	return map[string]*big.Rat{"top": number.Phi(), "c": number.Must("0.583027"), "delta": new(big.Rat)}
}
