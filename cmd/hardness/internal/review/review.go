// Package review tells a researcher how good the stated strategies of a game are, and where they fall short.
// The bounds are the checker's. Where it says "about", it reads a curve in floating point.
package review

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/prove"
)

// Review is the stated strategies of a game, beside the optimal ones on a grid.
type Review struct {
	Stated *prove.Result
	Grid   *prove.Result // for the continuous game; nil if it gave no bounds
	Sides  []Side        // of the players who state a strategy
}

// Side is how one stated strategy fares.
type Side struct {
	*game.Side
	game.Guarantee
	Curve []Point // rising
	// Flaw says how the strategy falls short of the optimum, if it is seen to.
	Flaw string
}

// Point is the ratio against one reply.
type Point struct{ At, Ratio float64 }

// New checks the stated strategies in the game of a program, whose grid serves for comparison.
func New(ctx context.Context, g lp.Game, digits int) (*Review, error) {
	stated, grid := g, g
	var err error
	if stated.Program, err = g.Program.Stated(digits); err != nil {
		return nil, err
	}
	stated.Label = regexp.MustCompile(` n=\d+`).ReplaceAllString(g.Label, "")
	r := &Review{}
	if r.Stated, err = prove.Game(ctx, stated, nil); err != nil {
		return nil, err
	}
	grid.Program = g.Program.Continuous()
	r.Grid, _ = prove.Game(ctx, grid, nil) // it only adds to the remarks
	formulas := (*game.Program)(stated.Program).Game()
	for _, side := range []*game.Side{formulas.Algorithm, formulas.Adversary} {
		strategy, err := formulas.Stated(side)
		if strategy == nil {
			continue
		}
		s := Side{Side: side}
		look := func(at, ratio float64) { s.Curve = append(s.Curve, Point{at, ratio}) }
		if err == nil {
			s.Guarantee, err = strategy.Guarantee(ctx, side, min(digits, 20), look)
		}
		if err != nil {
			return nil, err
		}
		for i := range s.Curve {
			s.Curve[i].Ratio /= s.Guarantee.Norm.Float()
		}
		slices.SortStableFunc(s.Curve, func(a, b Point) int { return cmp.Compare(a.At, b.At) })
		s.Flaw = r.flaw(s, digits)
		r.Sides = append(r.Sides, s)
	}
	return r, nil
}

// Gap returns the distance between the two stated bounds, if there are two and it shows in so many decimals.
func (r *Review) Gap(digits int) *big.Rat {
	if b := r.Stated.Bounds; b.Lower != nil && b.Upper != nil {
		if gap := new(big.Rat).Sub(b.Upper, b.Lower); number.Floor(gap, digits+2).Sign() > 0 {
			return gap
		}
	}
	return nil
}

// Worst names the worst reply that was found.
func (s Side) Worst() string { return s.Place(s.Choice, s.At) }

func (r *Review) flaw(s Side, digits int) string {
	b := r.Stated.Bounds
	if r.Grid == nil || b.Lower != nil && b.Upper != nil && r.Gap(digits) == nil {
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
	worst, best := s.Bound.Float(), Point{}
	for _, p := range s.Curve {
		if slack := math.Abs(p.Ratio - worst); r.played(s, p.At) && slack > best.Ratio {
			best = Point{p.At, slack}
		}
	}
	if best.Ratio > 1e-13*max(1, math.Abs(worst)) {
		text += fmt.Sprintf("; its ratio should be level where the opponent plays, but is about %.2g better at %s", best.Ratio, s.Place("", best.At))
	}
	if text == "" {
		return ""
	}
	verdict := "seems not to be"
	if short.Sign() > 0 {
		verdict = "is not"
	}
	return fmt.Sprintf("the %s's strategy %s optimal. It is worst against %s, with a ratio of %.12g%s.", s.Player, verdict, s.Worst(), worst, text)
}

// played reports whether the grid's opponent has weight on all points around a reply.
func (r *Review) played(s Side, at float64) bool {
	const around = 5
	c := r.Grid.Certificate
	p := (*game.Program)(c.Game.Program)
	weights, _ := game.XY(s.Side, c.Proposal.Weights, c.Proposal.Strategy)
	lo, hi := p.Game().Lo.Float(), p.Game().Hi.Float()
	k := int((at - lo) / (hi - lo) * float64(p.Steps()))
	for i := k - around; i <= k+around; i++ {
		if i < 0 || i > p.Steps() || weights.At(p.Index(i))*float64(p.Steps()) < 1e-6*slices.Max(weights.Float) {
			return false
		}
	}
	return true
}
