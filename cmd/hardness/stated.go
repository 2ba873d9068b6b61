package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/plots"
	"github.com/hardness/hardness/cmd/hardness/internal/review"
	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/claims"
	"github.com/hardness/hardness/verify/prove"
)

var unboundedDensity = regexp.MustCompile(`: density: in ".*": division by zero`)

// runStated is "verify FILE": what the stated strategies of a game guarantee.
func (o *verifyOptions) runStated(s *session, name string) error {
	target, err := openTarget(s, name)
	if err != nil {
		return err
	}
	if target.Family.Build != nil {
		return fault.Inputf("%s holds boxes, and verify takes a game file, with the key range; for an instance, use solve", name)
	}
	if err := cmp.Or(o.plot.check(), checkOutputs(name, o.cert, o.plot.path)); err != nil {
		return err
	}
	g, err := o.gameToReview(target)
	if err != nil {
		return err
	}
	digits := o.decimals()
	r, err := review.New(s.ctx, g, digits)
	if err != nil {
		if unboundedDensity.MatchString(err.Error()) {
			return fmt.Errorf("%w; a density must be bounded, so end it just beside that point and put the rest in an atom", err)
		}
		return err
	}
	result := statedResult(name, r, digits)
	if o.json {
		err = printClaimsJSON(s.out, []claims.Result{result}, []string{}, digits, json.RawMessage("null"))
	} else {
		printStated(s.out, r, result)
	}
	picture := o.plot.file(func() (*plots.Figure, error) { return plots.Stated(r), nil })
	return cmp.Or(safefile.Write(s.ctx, append(certificateFile(o.cert, r.Stated.Certificate), picture...)...), err)
}

// gameToReview returns the game on the grid that its stated strategies are compared with.
func (o *verifyOptions) gameToReview(target lp.Target) (lp.Game, error) {
	const quick, quickIfDense = 2000, 100
	onGrid := func(n int) (lp.Game, error) {
		return prove.Job{Target: target, Set: o.set}.Game(instances.Args{"n": big.NewRat(int64(n), 1)})
	}
	g, err := onGrid(cmp.Or(o.N, quickIfDense))
	if err != nil {
		return g, err
	}
	formulas := (*game.Program)(g.Program).Game()
	switch {
	case len(formulas.Spec.Algorithm)+len(formulas.Spec.Adversary) == 0:
		return g, fault.Inputf("%s states no strategy: add the key algorithm or adversary, or use solve --continuous, which needs none", target.Family.Name)
	case o.N == 0 && formulas.Algorithm.Splits:
		return onGrid(quick)
	}
	return g, nil
}

func statedResult(name string, r *review.Review, digits int) claims.Result {
	b := r.Stated.Bounds
	result := claims.Result{ID: name, Status: claims.Proved, Lower: b.Lower, Upper: b.Upper, Statement: verify.Statement(r.Stated.Certificate.Game, b)}
	var caveats []string
	if gap := r.Gap(digits); gap != nil {
		caveats = append(caveats, "the two bounds do not meet: they are "+number.Size(gap)+" apart.")
	}
	for _, side := range r.Sides {
		var text string
		if side.Upper {
			text = "at most " + number.Up(b.Upper, digits)
		} else {
			text = "at least " + number.Down(b.Lower, digits)
		}
		if text = fmt.Sprintf("with the %s's strategy, the ratio is %s against every reply", side.Player, text); caveats != nil || len(r.Sides) == 1 {
			text += "; a worst reply is " + side.Worst()
		}
		result.Steps = append(result.Steps, claims.Step{Holds: true, Text: text})
	}
	for _, side := range r.Sides {
		if side.Flaw != "" {
			caveats = append(caveats, side.Flaw)
		}
	}
	if result.Caveat = strings.Join(caveats, "\n"); r.Grid != nil && (caveats != nil || len(r.Sides) == 1) {
		result.Steps = append(result.Steps, claims.Step{Holds: true, Text: fmt.Sprintf("for comparison, strategies on a grid of %d steps put the value in %s",
			(*game.Program)(r.Grid.Certificate.Game.Program).Steps(), number.Enclosure(r.Grid.Bounds.Lower, r.Grid.Bounds.Upper, 6))})
	}
	return result
}

func printStated(out *terminal.Output, r *review.Review, result claims.Result) {
	summary := reportBounds(r.Stated.Certificate, r.Stated.Bounds)
	summary.WhyNot = "the " + map[string]string{"algorithm": "adversary", "adversary": "algorithm"}[r.Sides[0].Player] + " states no strategy"
	out.Printf("%s\n", summary.Text())
	for _, step := range result.Steps {
		out.Paragraph("  ok    ", step.Text)
	}
	for caveat := range strings.Lines(result.Caveat) {
		out.Paragraph("  note  ", caveat)
	}
}
