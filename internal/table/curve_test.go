package table_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/testdata/testkit"
)

func TestCurve(t *testing.T) {
	for text, want := range map[string]func(y float64) float64{
		"range: [0, 1]; cost: x + 1 if x <= y else y; opt: y; algorithm: [{from: 0, to: 1, density: exp(x)}]":                                func(float64) float64 { return math.E / (math.E - 1) },
		"range: [0, 1]; cost: x + 1 if x <= y else y; opt: y; algorithm: [{from: 0, to: 1, density: 1}]":                                     func(y float64) float64 { return 2 - y/2 },
		"range: [1, 1e6]; reward: x if x <= y else 0; opt: y; algorithm: [{from: 1, to: 1e6, density: 1/x}, {at: 1, mass: 1}]":               func(float64) float64 { return 1 / (1 + math.Log(1e6)) },
		"range: [0, 1]; reward: 1/(1 + x + y); opt: 1; algorithm: [{at: 0, mass: 1}, {at: 1, mass: 1}]":                                      func(y float64) float64 { return 0.5/(1+y) + 0.5/(2+y) },
		"range: [0, 1]; reward: x + y; opt: 1; algorithm: [{from: 0, to: 1, density: sqrt(x)}]":                                              func(y float64) float64 { return 0.6 + y },
		"range: [0, 1]; reward: x; opt: 1; also: [{name: b, player: algorithm, reward: y}]; algorithm: [{at: b, mass: 1}, {at: 1, mass: 3}]": func(y float64) float64 { return 0.75 + y/4 },
	} {
		file := testkit.Must(gamefile.Read("g.yaml", []byte(strings.ReplaceAll(text, "; ", "\n"))))
		spec, _, err := file.Spec(nil)
		g := testkit.Must(game.New(testkit.Must(spec, err), game.Bits(0)))
		curve := testkit.Must(table.Curve(t.Context(), g.Algorithm, testkit.Must(g.Stated(g.Algorithm))))
		if len(curve) < 400 {
			t.Errorf("%s: %d points", text, len(curve))
		}
		for _, p := range curve {
			if off := math.Abs(p.Ratio - want(p.At)); off > 1e-13 || p.Noise > 1e-12 {
				t.Fatalf("%s: %+v is off by %g", text, p, off)
			}
		}
	}
}
