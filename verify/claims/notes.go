package claims

import (
	"context"
	"fmt"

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
	one := paper.One(100)
	roots, err := paper.DetectionRoots(one)
	if err != nil {
		return nil, err
	}
	reward, promised, err := counterexample()
	if err != nil {
		return nil, err
	}
	d := paper.NewDetection(roots[0])
	cut := func(x enclosure, decimals int) string {
		lo, _ := x.Bounds()
		return number.Down(lo, decimals) + "..."
	}
	return []string{
		fmt.Sprintf("ladder-lp is no hardness bound at finite n: it is %s... at n=1.", number.Down(coarse.Bounds.Lower, 3)),
		fmt.Sprintf("0.829 and 0.758 are truncations: the bounds are %s and %s", cut(paper.NewGeneral(one).Gamma, 5), cut(d.Mu, 5)),
		fmt.Sprintf("The equation for c in 5.2 has two roots, %s and %s", cut(roots[0], 6), cut(roots[1], 6)),
		fmt.Sprintf("The printed b = 1.300426 uses the rounded c; the exact b is %s", cut(d.B, 7)),
		fmt.Sprintf("Lemma 4.1 needs g0 <= E[max]: on a sure 1, g0 = 3 earns %s, less than %s.", reward.RatString(), promised.RatString()),
		"The primal of 5.1 omits sum p <= 1: slack at top = phi, binding above 2.",
		`In 5.1, "its value 1/eps" means 1/delta.`,
		"Lemma 5.1 needs x >= 2c-1, as in its program; below that, OPT is c.",
	}, nil
}
