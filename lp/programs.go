package lp

import (
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/stair"
)

// maxSteps limits the grid of a written program. Solving takes 16 bytes a step.
const maxSteps = 100_000_000

// Program is one of the paper's linear programs on a grid. Target.Game makes one.
type Program struct {
	name  string
	args  instances.Args
	size  int
	shape stair.Shape
}

// Name returns the name of the program's target.
func (p *Program) Name() string { return p.name }

// Args returns the values of all its parameters, which the caller must not change.
func (p *Program) Args() instances.Args { return p.args }

// Size returns its number of rows, which is that of its columns.
func (p *Program) Size() int { return p.size }

// Shape returns its entries, for the solvers and the checker of this module.
// The result's type is internal, and may change.
func (p *Program) Shape() *stair.Shape { return &p.shape }

func programs() []Target {
	n := instances.Param{Name: "n", Summary: "steps of the grid", Default: big.NewRat(1000, 1), Integer: true}
	target := func(name, summary, theorem string, build func(instances.Args) (*Program, error), params ...instances.Param) Target {
		params = append(instances.Params{n}, params...)
		return Target{instances.Family{Name: name, Summary: summary, Theorem: theorem, Params: params}, build}
	}
	return []Target{
		target("ladder-lp", "the program of Section 5.1; no bound on algorithms at finite n", "Theorem 5.1", ladderProgram,
			instances.Param{Name: "top", Summary: "the top rung; the default is phi to 1e-16", Default: number.Phi()}),
		target("free-reward-lp", "the program of Section 5.2, for TVD's targets", "Theorem 5.2", freeRewardProgram,
			instances.Param{Name: "c", Summary: "the lowest target, in (1/2, 1)", Default: number.Must("0.583027")}),
		target("tva-lp", "the best mix of targets under Lemma 3.1", "Theorem 3.2", tvaProgram),
		target("tvd-lp", "the best mix of targets under Lemma 4.1: equation (1)", "Theorem 4.1", tvdProgram),
	}
}

// ladderProgram has a column for accepting each rung x and a row for each order
// pi_x. The last column accepts no rung, and the last row is the order pi.
func ladderProgram(args instances.Args) (*Program, error) {
	top, err := args.Between("top", rat(1), nil)
	if err != nil {
		return nil, err
	}
	return onGrid(args, top, rat(1), stair.Shape{
		Under: []stair.Line{line(rat(0), rat(1))},
		Late:  []stair.Line{line(rat(1), rat(1))},
		Opt:   []stair.Line{line(rat(1), rat(1))},
		Last:  &stair.Last{Under: rat(1), Opt: top},
	})
}

func freeRewardProgram(args instances.Args) (*Program, error) {
	c, err := args.Between("c", big.NewRat(1, 2), rat(1))
	if err != nil {
		return nil, err
	}
	return targetProgram(args, c, line(new(big.Rat).Sub(rat(1), c), rat(0)), line(new(big.Rat).Sub(c, rat(1)), rat(1)))
}

func tvaProgram(args instances.Args) (*Program, error) {
	return targetProgram(args, big.NewRat(1, 2), line(rat(1), rat(-1)))
}

func tvdProgram(args instances.Args) (*Program, error) {
	return targetProgram(args, big.NewRat(1, 2), line(rat(1), rat(-1)), line(rat(0), big.NewRat(1, 2)))
}

// targetProgram has a column for each target y from lowest to 1, and a row for
// each optimum y. A target earns itself up to the optimum, and over(y) above it.
func targetProgram(args instances.Args, lowest *big.Rat, over ...stair.Line) (*Program, error) {
	y := []stair.Line{line(rat(0), rat(1))}
	return onGrid(args, lowest, rat(1), stair.Shape{Under: y, Over: over, Opt: y})
}

func onGrid(args instances.Args, from, to *big.Rat, shape stair.Shape) (*Program, error) {
	n, err := args.Int("n", 1, maxSteps)
	if err != nil {
		return nil, err
	}
	step := new(big.Rat).Sub(to, from)
	shape.N, shape.Start, shape.Step = n, from, step.Quo(step, rat(n))
	return &Program{size: shape.Size(), shape: shape}, nil
}

func line(base, slope *big.Rat) stair.Line { return stair.Line{Base: base, Slope: slope} }

func rat(n int) *big.Rat { return big.NewRat(int64(n), 1) }
