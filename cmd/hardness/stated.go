package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/claims"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/plot"
	"github.com/hardness/hardness/verify/prove"
)

// runStated is "verify FILE": what the stated strategies of a game guarantee.
func (o *verifyOptions) runStated(s *session, name string) error {
	target, err := openTarget(s, name)
	if err != nil {
		return err
	}
	if err := cmp.Or(o.plot.check(), checkOutputs(name, o.cert, o.plot.path)); err != nil {
		return err
	}
	if o.N > 0 {
		o.set["n"] = big.NewRat(int64(o.N), 1)
	}
	digits := o.decimals()
	r, err := inspect.Stated(s.ctx, prove.Job{Target: target, Set: o.set}, digits)
	if err != nil {
		return err
	}
	s.keep(standing)
	result := statedResult(name, r, digits)
	if o.json {
		err = printClaimsJSON(s.out, []claims.Result{result}, []string{}, digits, json.RawMessage("null"))
	} else {
		printStated(s.out, r, result)
	}
	picture := o.plot.file(func() (*plot.Figure, error) { return plot.Stated(r), nil })
	return cmp.Or(safefile.Write(s.ctx, append(certificateFile(o.cert, r.Stated.Certificate), picture...)...), err, o.goal.Err(r.Stated.Bounds, digits))
}

func statedResult(name string, r *inspect.Review, digits int) claims.Result {
	b := r.Stated.Bounds
	result := claims.Result{ID: name, Status: claims.Proved, Lower: b.Lower, Upper: b.Upper, Statement: verify.Statement(r.Stated.Certificate.Game, b)}
	var caveats []string
	if r.Gap != nil {
		caveats = append(caveats, "the two bounds do not meet: they are "+number.Size(r.Gap)+" apart.")
	}
	for _, side := range r.Sides {
		var text string
		if side.Upper {
			text = "at most " + number.Up(b.Upper, digits)
		} else {
			text = "at least " + number.Down(b.Lower, digits)
		}
		if text = fmt.Sprintf("with the %s's strategy, the ratio is %s against every reply", side.Player, text); caveats != nil || len(r.Sides) == 1 {
			text += "; a worst reply is " + side.Worst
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
			r.Steps, number.Enclosure(r.Grid.Bounds.Lower, r.Grid.Bounds.Upper, 6))})
	}
	return result
}

func printStated(out *terminal.Output, r *inspect.Review, result claims.Result) {
	summary := r.Stated.Summary()
	summary.WhyNot = "the " + map[string]string{"algorithm": "adversary", "adversary": "algorithm"}[r.Sides[0].Player] + " states no strategy"
	out.Printf("%s\n", summary.Text())
	for _, step := range result.Steps {
		out.Paragraph("  ok    ", step.Text)
	}
	for caveat := range strings.Lines(result.Caveat) {
		out.Paragraph("  note  ", caveat)
	}
}
