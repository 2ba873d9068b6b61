package game_test

import (
	"cmp"
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/formula"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/testdata/testkit"
)

func text(s string) formula.Source { return formula.Source{Text: s} }

// spec reads a game from fields such as "range 0 1; cost x + 1; opt y; x 0 1 exp(x); y at 1 1/e".
// A field that starts with x or y is a part of that player's strategy. Only its last formula may have spaces.
func spec(fields string) (s game.Spec) {
	for field := range strings.SplitSeq(fields, "; ") {
		key, rest, _ := strings.Cut(field, " ")
		words := append(strings.SplitN(rest, " ", 3), "", "")
		part := game.Part{From: text(words[0]), To: text(words[1]), Density: text(words[2])}
		if words[0] == "at" {
			part = game.Part{At: text(words[1]), Mass: text(words[2])}
		}
		switch key {
		case "let":
			s.Constants = append(s.Constants, game.Named{Name: words[0], Value: text(strings.TrimPrefix(rest, words[0]))})
		case "range":
			s.Range = []formula.Source{text(words[0]), text(words[1])}
		case "reward":
			s.Reward = text(rest)
		case "cost":
			s.Cost = text(rest)
		case "opt":
			s.Opt = text(rest)
		case "x":
			s.Algorithm = append(s.Algorithm, part)
		case "y":
			s.Adversary = append(s.Adversary, part)
		default:
			panic(field)
		}
	}
	return s
}

// stated returns what the only stated strategy of a game guarantees, and whether that is an upper bound.
func stated(ctx context.Context, s game.Spec, digits int) (bound *big.Rat, upper bool, err error) {
	p, err := game.NewProgram(s, game.Stated, digits)
	if err != nil {
		return nil, false, err
	}
	side := p.Game().Algorithm
	if len(s.Algorithm) == 0 {
		side = p.Game().Adversary
	}
	g, err := p.StatedGuarantee(ctx, side)
	if err != nil {
		return nil, false, err
	}
	bound, _ = g.Bound.Bounds()
	return bound, side.Upper, nil
}

// onGrid returns what a mix of the algorithm guarantees.
func onGrid(ctx context.Context, s game.Spec, replies game.Replies, effort game.Effort, weights ...float64) (bound *big.Rat, upper bool, err error) {
	p, err := game.NewProgram(s, replies, len(weights)-1)
	if err != nil {
		return nil, false, err
	}
	g, err := p.Guarantee(ctx, p.Game().Algorithm, &arith.Vector{Float: weights}, effort)
	bound, _ = g.Bound.Bounds()
	return bound, p.Game().Cost, err
}

// wantBound fails unless a bound lies on the safe side of a formula's value, and within a distance of it.
func wantBound(t *testing.T, what any, value, distance string) func(*big.Rat, bool, error) {
	return func(bound *big.Rat, upper bool, err error) {
		t.Helper()
		lo, hi := testkit.Must(formula.NewScope(600).Read(text(value), 0)).Value().Bounds()
		if err != nil || upper && bound.Cmp(lo) < 0 || !upper && bound.Cmp(hi) > 0 || !testkit.Near(bound, lo, distance) {
			t.Errorf("%v: got %s, %v; want %s = %s", what, cmp.Or(bound, new(big.Rat)).FloatString(40), err, value, lo.FloatString(40))
		}
	}
}
