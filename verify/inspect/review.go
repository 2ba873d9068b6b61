package inspect

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/table"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/prove"
)

// Review is the stated strategies of a game, beside the optimal ones on a grid.
type Review struct {
	Stated *prove.Result
	Grid   *prove.Result // for the continuous game; nil if it gave no bounds
	Steps  int           // of that grid
	Gap    *big.Rat      // between the two stated bounds, if there are two and it shows in the decimals asked for
	Sides  []Side        // of the players who state a strategy
}

// Side is how one stated strategy fares.
type Side struct {
	Player string  // "algorithm" or "adversary"
	Upper  bool    // whether it proves the upper bound
	Ratio  float64 // against its worst reply
	// The worst reply found is the further choice named Choice, or else the point At. Worst says so in words.
	Choice string
	At     float64
	Worst  string
	Curve  []Point // the ratio against replies across the range; it equals Ratio where the two differ only by rounding
	Flaw   string  // how the strategy falls short of the optimum, if it is seen to
}

// Point is the ratio against one reply.
type Point struct{ At, Ratio float64 }

// Stated checks the strategies that a game file states, to so many decimals, and finds the worst
// reply to each. It compares them with the best on a grid, of n steps if the job sets that.
func Stated(ctx context.Context, job prove.Job, digits int) (*Review, error) {
	grid, err := comparison(job)
	if err != nil {
		return nil, err
	}
	stated := grid
	if stated.Program, err = grid.Program.Stated(digits); err != nil {
		return nil, err
	}
	stated.Label = strings.Replace(grid.Label, fmt.Sprintf(" n=%d", (*game.Program)(grid.Program).Steps()), "", 1)
	r := &Review{Steps: (*game.Program)(grid.Program).Steps()}
	if r.Stated, err = prove.Game(ctx, stated, nil); err != nil {
		return nil, err
	}
	if b := r.Stated.Bounds; b.Lower != nil && b.Upper != nil {
		if gap := new(big.Rat).Sub(b.Upper, b.Lower); number.Floor(gap, digits+2).Sign() > 0 {
			r.Gap = gap
		}
	}
	grid.Program = grid.Program.Continuous()
	r.Grid, _ = prove.Game(ctx, grid, nil) // it only adds to the remarks
	formulas := (*game.Program)(stated.Program).Game()
	for _, sides := range [][2]*game.Side{{formulas.Algorithm, formulas.Adversary}, {formulas.Adversary, formulas.Algorithm}} {
		if err := r.add(ctx, (*game.Program)(stated.Program), sides[0], sides[1]); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// comparison returns the game on the grid that its stated strategies are compared with.
func comparison(job prove.Job) (g lp.Game, err error) {
	const quick, quickIfDense, finest = 2000, 100, 1_000_000
	if job.Target.Kind() != lp.FormulaGame {
		return g, fault.Inputf("%s holds no game of formulas, and verify takes a game file, with the key range; a certificate is for check, and anything else for solve", job.Target.Family.Name)
	}
	n := quickIfDense
	if job.Set["n"] != nil {
		if n, err = job.Set.Int("n", 1, finest); err != nil {
			return g, fault.Inputf("%w; here the grid is only for comparison, and solve --continuous takes a finer one", err)
		}
	}
	onGrid := func(n int) (lp.Game, error) { return job.Game(instances.Args{"n": big.NewRat(int64(n), 1)}) }
	if g, err = onGrid(n); err != nil {
		return g, err
	}
	switch formulas := (*game.Program)(g.Program).Game(); {
	case len(formulas.Spec.Algorithm)+len(formulas.Spec.Adversary) == 0:
		return g, fault.Inputf("%s states no strategy: add the key algorithm or adversary, or use solve --continuous, which needs none", job.Target.Family.Name)
	case job.Set["n"] == nil && formulas.Algorithm.Splits:
		return onGrid(quick)
	}
	return g, nil
}

// add reviews the strategy of one side, if it states one.
func (r *Review) add(ctx context.Context, p *game.Program, side, opponent *game.Side) error {
	g := p.Game()
	strategy, err := g.Stated(side)
	if strategy == nil || err != nil {
		return err
	}
	s, axis := Side{Player: side.Player, Upper: side.Upper}, gamefile.AxisOf(g, opponent)
	place := func(at float64) float64 { // as the user has it
		if g.Spec.Axes == nil {
			return at
		}
		return axis.Lo + (at-g.Lo.Float())/(g.Hi.Float()-g.Lo.Float())*(axis.Hi-axis.Lo)
	}
	got, err := p.StatedGuarantee(ctx, side)
	if err != nil {
		return err
	}
	curve, err := table.Curve(ctx, side, strategy)
	if err != nil {
		return err
	}
	for _, p := range curve {
		if math.Abs(p.Ratio-got.Bound.Float()) <= p.Noise+1e-13*max(1, math.Abs(p.Ratio)) {
			p.Ratio = got.Bound.Float()
		}
		s.Curve = append(s.Curve, Point{place(p.At), p.Ratio})
	}
	s.Ratio, s.Choice, s.At, s.Worst = got.Bound.Float(), got.Choice, place(got.At), side.Place(got.Choice, 0)
	if s.Choice == "" {
		s.Worst = fmt.Sprintf("%s = %.10g", axis.Name, s.At)
	}
	s.Flaw = r.flaw(s, side, axis)
	r.Sides = append(r.Sides, s)
	return nil
}

func (r *Review) flaw(s Side, side *game.Side, replies gamefile.Axis) string {
	const visible = 1e-3
	b := r.Stated.Bounds
	if s.Choice == "" && len(s.Curve) > 0 && !slices.ContainsFunc(s.Curve, func(p Point) bool { return math.Abs(p.Ratio-s.Ratio) <= visible*max(1, math.Abs(s.Ratio)) }) {
		return fmt.Sprintf("the bound from the %s's strategy is true, but no reply that was sampled comes near it. Unless the payoff has a narrow spike at %s, "+
			"the formulas could be enclosed only coarsely there, and the strategy is better than its bound.", s.Player, s.Worst)
	}
	if r.Grid == nil || b.Lower != nil && b.Upper != nil && r.Gap == nil {
		return ""
	}
	short := new(big.Rat)
	if s.Upper {
		short.Sub(b.Upper, r.Grid.Bounds.Upper)
	} else {
		short.Sub(r.Grid.Bounds.Lower, b.Lower)
	}
	text := ""
	if short.Sign() > 0 {
		text = fmt.Sprintf("; the grid's strategy does better, by about %.2g", number.Float(short))
	}
	// An optimal strategy is level wherever an optimal opponent plays.
	worst, best, played := s.Ratio, Point{}, r.played(side)
	for _, p := range s.Curve {
		if slack := math.Abs(p.Ratio - worst); played((p.At-replies.Lo)/(replies.Hi-replies.Lo)) && slack > best.Ratio {
			best = Point{p.At, slack}
		}
	}
	if best.Ratio > 0 {
		text += fmt.Sprintf("; its ratio should be level where the opponent plays, but is about %.2g better at %s = %.10g", best.Ratio, replies.Name, best.At)
	}
	if text == "" {
		return ""
	}
	verdict := "seems not to be"
	if short.Sign() > 0 {
		verdict = "is not"
	}
	return fmt.Sprintf("the %s's strategy %s optimal. It is worst against %s, with a ratio of %.12g%s.", s.Player, verdict, s.Worst, worst, text)
}

// played returns whether the grid's opponent has weight on all points around a reply, which is given as a share of its range.
func (r *Review) played(s *game.Side) func(share float64) bool {
	const around = 5
	c := r.Grid.Certificate
	p := (*game.Program)(c.Game.Program)
	weights, _ := game.XY(s, c.Proposal.Weights, c.Proposal.Strategy)
	least := 1e-6 * slices.Max(weights.Float)
	return func(share float64) bool {
		k := int(share * float64(p.Steps()))
		for i := k - around; i <= k+around; i++ {
			if i < 0 || i > p.Steps() || weights.At(p.Index(i))*float64(p.Steps()) < least {
				return false
			}
		}
		return true
	}
}
