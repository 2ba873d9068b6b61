package claims

import (
	"context"
	"fmt"
	"strings"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
)

// Notes returns the places where the paper needs care, a line each, with their
// figures computed. None overturns a theorem; docs/paper.md explains them.
func Notes(ctx context.Context) ([]string, error) {
	coarse, err := solve(ctx, "ladder-lp", steps(1))
	if err != nil {
		return nil, err
	}
	general, err := paper.Game("ladder-lp")
	if err != nil {
		return nil, err
	}
	tvd, err := paper.Game("free-reward-lp")
	if err != nil {
		return nil, err
	}
	otherRoot := strings.Replace(tvd.Spec.Constants[0].Value.Text, "0.501, 2/3", "2/3, 0.999", 1)
	reward, promised, err := counterexample()
	if err != nil {
		return nil, err
	}
	cut := func(g *game.Game, text string, decimals int) string {
		lo, _ := paper.Constant(g, text).Bounds()
		return number.Down(lo, decimals) + "..."
	}
	return []string{
		fmt.Sprintf("ladder-lp is no hardness bound at finite n: it is %s... at n=1.", number.Down(coarse.Bounds.Lower, 3)),
		fmt.Sprintf("0.829 and 0.758 are truncations: the bounds are %s and %s", cut(general, "gamma", 5), cut(tvd, "gamma", 5)),
		fmt.Sprintf("The equation for c in 5.2 has two roots, %s and %s", cut(tvd, "c", 6), cut(tvd, otherRoot, 6)),
		fmt.Sprintf("The printed b = 1.300426 uses the rounded c; the exact b is %s", cut(tvd, "b", 7)),
		fmt.Sprintf("Lemma 4.1 needs g0 <= E[max]: on a sure 1, g0 = 3 earns %s, less than %s.", reward.RatString(), promised.RatString()),
		"The primal of 5.1 omits sum p <= 1: slack at top = phi, binding above 2.",
		`In 5.1, "its value 1/eps" means 1/delta.`,
		"Lemma 5.1 needs x >= 2c-1, as in its program; below that, OPT is c.",
	}, nil
}
