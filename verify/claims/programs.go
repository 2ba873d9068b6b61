package claims

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/prove"
)

// build returns the game of a built-in target.
func build(name string, set instances.Args) (lp.Game, error) {
	target, err := lp.Find(name)
	if err != nil {
		return lp.Game{}, err
	}
	return target.Game(set)
}

// solve proves bounds on a built-in target with the embedded solver.
func solve(ctx context.Context, name string, set instances.Args) (*prove.Result, error) {
	g, err := build(name, set)
	if err != nil {
		return nil, err
	}
	return prove.Game(ctx, g, nil)
}

func steps(n int) instances.Args { return instances.Args{"n": big.NewRat(int64(n), 1)} }

// enclosed returns both bounds as one interval, which is undefined without a lower one.
func (a *argument) enclosed(b verify.Bounds) enclosure {
	if b.Lower == nil {
		return enclosure{}
	}
	return a.rat(b.Lower).Hull(a.rat(b.Upper))
}

// program solves one of the paper's programs on the grid, and compares it with the paper's limit.
func (a *argument) program(name string) {
	r, err := solve(a.ctx, name, steps(a.options.N))
	if a.fails("solving", err) {
		return
	}
	g, value := r.Certificate.Game, a.enclosed(r.Bounds)
	a.value(value)
	a.result.Caveat = fmt.Sprintf("the program's value at n=%d, within a step of its limit; no bound on algorithms.", a.options.N)
	// Outward rounding costs some 2e-16 a step.
	gapLimit := big.NewRat(int64(max(a.options.N, 1e6)), 1e15)
	a.within(fmt.Sprintf("%s: the checker puts the primal and the dual in %s, so they agree", g.Label, value), value, value, gapLimit)

	limit, err := paper.Game(name)
	if a.fails("reading the game", err) {
		return
	}
	gamma, grid := paper.Constant(limit, "gamma").Interval(), (*game.Program)(g.Program)
	_, step := grid.Game().Point(1, grid.Steps()).Sub(grid.Game().Lo).Bounds()
	a.within("the value is near the limit "+gamma.String(), value, gamma, step)

	// Each row gets the mass of lambda between its point of the grid and the next row's.
	sketch, weights := table.SketchOf(limit, limit.Adversary), make([]float64, g.Program.Size())
	start, rise := grid.Game().Lo.Float(), number.Float(step)
	for j := range grid.Steps() {
		weights[j] = rise * sketch.Density(start+rise*float64(grid.Index(j)+grid.Index(j+1))/2)
	}
	for i := range limit.Adversary.Extras {
		weights[grid.Steps()+1+i] = sketch.Extra(i)
	}
	stated, err := verify.Check(a.ctx, &verify.Certificate{Game: g, Proposal: lp.Proposal{Weights: lp.Vector{Float: weights}}})
	if !a.fails("the stated certificate on the grid", err) {
		a.within("the stated certificate, put on the grid, proves "+number.Up(stated.Upper, number.Decimals)+", near the value",
			a.rat(stated.Upper), value, step)
	}
	a.crossCheck(name)
}

// continuous encloses the continuous program, from the grid's strategies.
func (a *argument) continuous(name, figure string) {
	const coarsest, finest = 40_000, 1_000_000 // a coarser grid may not reach the figure
	n := coarsest
	if a.options.N != defaultN {
		n = min(max(a.options.N, coarsest), finest)
	}
	g, err := build(name, steps(n))
	if a.fails("building the program", err) {
		return
	}
	g.Program = g.Program.Continuous()
	a.proves(g, figure)
	a.result.Caveat = calculationOnly
}

// crossCheck has the general solvers solve a small primal and its dual, each on its own.
func (a *argument) crossCheck(name string) {
	const n = 20
	r, err := solve(a.ctx, name, steps(n))
	if a.fails("solving a small grid", err) {
		return
	}
	f, err := lp.Formulate(a.ctx, r.Certificate.Game)
	if a.fails("building the model", err) {
		return
	}
	agree := func(solver string, optimize func(context.Context, *lp.Model) ([]float64, error)) {
		for i, m := range []*lp.Model{f.Model, f.Model.Dual()} {
			what := fmt.Sprintf("at n=%d, %s solves the %s to the certified value", n, solver, []string{"primal", "dual"}[i])
			x, err := optimize(a.ctx, m)
			if !a.fails(what, err) {
				a.within(what, a.objective(m, x), a.enclosed(r.Bounds), big.NewRat(1, 1e9))
			}
		}
	}
	agree("gonum", solver.Gonum{}.Optimize)
	if (solver.Clp{}).Err() == nil {
		agree("Clp", solver.Clp{}.Optimize)
	}
}

func (a *argument) objective(m *lp.Model, x []float64) enclosure {
	sum := new(big.Rat)
	for j, c := range m.Columns {
		value := new(big.Rat).SetFloat64(x[j])
		if value == nil {
			return enclosure{}
		}
		if c.Cost != nil {
			sum.Add(sum, value.Mul(value, c.Cost))
		}
	}
	return a.rat(sum)
}

func (a *argument) ladderInstance() {
	// Below 900 rungs the ratio is above the figure.
	a.hardInstance("ladder", steps(min(max(a.options.N, 1000), 1_000_000)), "0.8293")
	a.result.Caveat = "the bound 0.8293, from the boxes alone and with no lemma. The theorem's exact constant is only the limit of such bounds."
}

func (a *argument) tvdBoxes() {
	if g, err := build("decoy-reward", nil); !a.fails("building the instance", err) {
		a.proves(g, "0.7582")
	}
	a.result.Caveat = "the bound 0.7582, from real boxes and with no lemma. They are ours: the paper's own reach it only in the limit."
}

func (a *argument) splitLadderBound() { a.hardInstance("split-ladder", instances.Args{}, "0.825") }

// hardInstance bounds an instance with real prizes, so that the claim involves no limit.
func (a *argument) hardInstance(name string, set instances.Args, figure string) {
	set["delta"] = big.NewRat(1, 1e12)
	if g, err := build(name, set); !a.fails("building the instance", err) {
		a.proves(g, figure)
	}
}

// proves solves a game, whose checked bound must be below a figure.
func (a *argument) proves(g lp.Game, figure string) {
	r, err := prove.Game(a.ctx, g, nil)
	if a.fails("solving", err) {
		return
	}
	a.step(true, "%s: the checker accepts the solver's strategies. %s", g.Label, verify.Statement(g, r.Bounds))
	a.step(r.Bounds.Upper.Cmp(number.Must(figure)) < 0, "%s < %s", number.Up(r.Bounds.Upper, number.Decimals), figure)
	a.result.Lower, a.result.Upper = r.Bounds.Lower, r.Bounds.Upper
}
