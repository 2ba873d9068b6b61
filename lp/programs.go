package lp

import (
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/stair"
)

// Program is a game of formulas on a grid: one of the paper's linear programs, or
// that of a game file. Target.Game makes one.
type Program game.Program

func (p *Program) plain() *game.Program { return (*game.Program)(p) }

// Name returns the name of one of the paper's programs, and "" for a game file.
func (p *Program) Name() string { return p.plain().Name() }

// Args returns the values of the parameters of one of the paper's programs, which the caller must not change.
func (p *Program) Args() instances.Args { return p.plain().Args() }

// Size returns its number of rows, which are the adversary's choices. The paper's programs have as many columns.
func (p *Program) Size() int {
	if p.plain().Game() == nil {
		return 0
	}
	return p.plain().Steps() + 1 + len(p.plain().Game().Adversary.Extras)
}

// Shape returns the entries of one of the paper's programs, for the solvers of
// this module, and nil for a game file. The result's type is internal, and may change.
func (p *Program) Shape() *stair.Shape { return stair.Of(p.plain()) }

// Cost reports whether the payoff is a cost, so that the algorithm wants the ratio low.
func (p *Program) Cost() bool { return p.plain().Game().Cost }

// Continuous returns the program with strategies on the same grid, which the checker
// holds against every reply in the range. Its bounds are those of the continuous game.
func (p *Program) Continuous() *Program { return (*Program)(p.plain().Continuous()) }

// Stated returns the game with no grid, for which the checker finds what the file's
// stated strategies guarantee, to so many decimals. Its proposal is empty.
func (p *Program) Stated(digits int) (*Program, error) {
	stated, err := game.NewProgram(p.plain().Game().Spec, game.Stated, digits)
	return (*Program)(stated), err
}

var stepsParam = instances.Param{Name: "n", Summary: "steps of the grid", Default: big.NewRat(1000, 1), Integer: true}

func programs() []Target {
	target := func(name, summary, theorem string, params ...instances.Param) Target {
		params = append(instances.Params{stepsParam}, params...)
		build := func(args, _ instances.Args, g *Game) error {
			_, err := args.Int("n", 1, game.MaxSteps)
			if err == nil && args["top"] != nil {
				_, err = args.Between("top", rat(1), nil)
			}
			if err == nil && args["c"] != nil {
				_, err = args.Between("c", big.NewRat(1, 2), rat(1))
			}
			if err != nil {
				return err
			}
			p, err := game.Paper(name, args)
			g.Program = (*Program)(p)
			return err
		}
		return Target{instances.Family{Name: name, Summary: summary, Theorem: theorem, Params: params}, FormulaGame, build}
	}
	return []Target{
		target("ladder-lp", "the program of Section 5.1; no bound on algorithms at finite n", "Theorem 5.1",
			instances.Param{Name: "top", Summary: "the top rung; the default is phi to 1e-16", Default: paper.Defaults()["top"]}),
		target("free-reward-lp", "the program of Section 5.2, for TVD's targets", "Theorem 5.2",
			instances.Param{Name: "c", Summary: "the lowest target, in (1/2, 1)", Default: paper.Defaults()["c"]}),
		target("tva-lp", "the best mix of targets under Lemma 3.1", "Theorem 3.2"),
		target("tvd-lp", "the best mix of targets under Lemma 4.1: equation (1)", "Theorem 4.1"),
	}
}

func rat(n int) *big.Rat { return big.NewRat(int64(n), 1) }
