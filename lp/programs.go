package lp

import (
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/stair"
	"github.com/hardness/hardness/internal/paper"
)

// Program is one of the paper's linear programs on a grid. Target.Game makes one.
type Program stair.Program

func (p *Program) plain() *stair.Program { return (*stair.Program)(p) }

// Name returns the name of the program's target.
func (p *Program) Name() string { return p.plain().Name() }

// Args returns the values of all its parameters, which the caller must not change.
func (p *Program) Args() instances.Args { return p.plain().Args() }

// Size returns its number of rows, which is that of its columns.
func (p *Program) Size() int { return p.Shape().Size() }

// Shape returns its entries, for the solvers and the checker of this module.
// The result's type is internal, and may change.
func (p *Program) Shape() *stair.Shape { return p.plain().Shape() }

func programs() []Target {
	n := instances.Param{Name: "n", Summary: "steps of the grid", Default: big.NewRat(1000, 1), Integer: true}
	target := func(name, summary, theorem string, params ...instances.Param) Target {
		params = append(instances.Params{n}, params...)
		build := func(args instances.Args) (*Program, error) {
			_, err := args.Int("n", 1, stair.MaxSteps)
			if err == nil && args["top"] != nil {
				_, err = args.Between("top", rat(1), nil)
			}
			if err == nil && args["c"] != nil {
				_, err = args.Between("c", big.NewRat(1, 2), rat(1))
			}
			if err != nil {
				return nil, err
			}
			p, err := stair.New(name, args)
			return (*Program)(p), err
		}
		return Target{instances.Family{Name: name, Summary: summary, Theorem: theorem, Params: params}, build}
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
