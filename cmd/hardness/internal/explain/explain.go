// Package explain describes the strategies in a certificate that the checker
// has accepted. Its numbers are for reading, and prove nothing.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/adversary"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Choice is an order or a target, and its probability.
type Choice struct {
	Chance float64 `json:"chance"`
	Text   string  `json:"text"`
}

// Orders returns up to k of the adversary's heaviest orders of an instance.
func Orders(c *verify.Certificate, k int) ([]Choice, error) {
	in, p := c.Game.Instance, &c.Proposal
	if c.Game.Targeted() {
		return heaviest(p.Weights, k, func(j int) string { return Order(in, p.Orders[j]) }), nil
	}
	t, err := tree.New((*boxes.Instance)(in))
	if err != nil {
		return nil, err
	}
	var choices []Choice
	var moves []tree.Move
	for _, path := range adversary.New(p.Moves, p.Weights.At).Heaviest(k) {
		var pos tree.Pos
		for _, lane := range path.Lanes {
			moves = t.Moves(pos, moves[:0])
			pos = moves[slices.IndexFunc(moves, func(m tree.Move) bool { return m.Lane == lane })].Next
		}
		choices = append(choices, Choice{path.Chance, Order(in, t.Complete(path.Lanes, pos))})
	}
	return choices, nil
}

// Targets returns up to k of the algorithm's likeliest targets.
func Targets(c *verify.Certificate, k int) []Choice {
	return heaviest(c.Proposal.Strategy, k, func(i int) string { return number.Brief(c.Proposal.Targets[i]) })
}

// Shares returns weights scaled to sum to 1.
func Shares(weights lp.Vector) []float64 {
	shares, total := make([]float64, weights.Len()), 0.0
	for i := range shares {
		shares[i] = weights.At(i)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func heaviest(weights lp.Vector, k int, text func(int) string) (choices []Choice) {
	shares, ranks := Shares(weights), make([]int, weights.Len())
	for i := range ranks {
		ranks[i] = i
	}
	slices.SortStableFunc(ranks, func(i, j int) int { return cmp.Compare(shares[j], shares[i]) })
	for _, i := range ranks[:min(k, len(ranks))] {
		choices = append(choices, Choice{shares[i], text(i)})
	}
	return choices
}

// Order writes an order briefly. Copies become "a x 5", a long stretch of one
// lane "first .. last", and a repeated pattern "(a, b) x 10".
func Order(in *instances.Instance, order []int) string {
	const mostParts = 40
	var parts []string
	next := make([]int, len(in.Lanes()))
	for t := 0; t < len(order); {
		l, n := order[t], 1
		for t+n < len(order) && order[t+n] == l {
			n++
		}
		parts = append(parts, stretch(in.Lanes()[l][next[l]:next[l]+n])...)
		t, next[l] = t+n, next[l]+n
	}
	if parts = foldPairs(parts); len(parts) > mostParts {
		parts = append(parts[:mostParts], "and so on")
	}
	return strings.Join(parts, ", ")
}

// stretch writes boxes that follow each other in one lane.
func stretch(boxes []instances.Box) (parts []string) {
	const spelled = 3 // the most runs, or copies in a run, that are written out
	var starts []int  // of the runs of copies
	for i, b := range boxes {
		if i == 0 || b.Name() != boxes[i-1].Name() {
			starts = append(starts, i)
		}
	}
	if len(starts) > spelled {
		text := boxes[0].Name() + " .. " + boxes[len(boxes)-1].Name()
		if len(starts) < len(boxes) {
			text += fmt.Sprintf(" (%d boxes)", len(boxes))
		}
		return []string{text}
	}
	for k, end := range append(starts[1:], len(boxes)) {
		if name, copies := boxes[starts[k]].Name(), end-starts[k]; copies > spelled {
			parts = append(parts, fmt.Sprintf("%s x %d", name, copies))
		} else {
			parts = append(parts, slices.Repeat([]string{name}, copies)...)
		}
	}
	return parts
}

func foldPairs(parts []string) (folded []string) {
	for len(parts) > 0 {
		n := 2
		for n+1 < len(parts) && parts[n] == parts[0] && parts[n+1] == parts[1] {
			n += 2
		}
		if n >= 6 {
			folded, parts = append(folded, fmt.Sprintf("(%s, %s) x %d", parts[0], parts[1], n/2)), parts[n:]
		} else {
			folded, parts = append(folded, parts[0]), parts[1:]
		}
	}
	return folded
}

// Decision is what a policy does with one box after one prefix.
type Decision struct {
	After  []string `json:"after"`
	Box    string   `json:"box"`
	Action string   `json:"action"`
}

// Policy returns the decisions that a policy can come to make, or nil if they are more than most.
func Policy(ctx context.Context, c *verify.Certificate, most int) ([]Decision, error) {
	accept := c.Proposal.Strategy
	if accept.Len() == 0 || accept.Len() > 10*most {
		return nil, nil
	}
	t, err := tree.New((*boxes.Instance)(c.Game.Instance))
	if err != nil {
		return nil, err
	}
	type visit struct {
		names   []string
		stopped bool
	}
	boxes := slices.Concat(c.Game.Instance.Lanes()...)
	var decisions []Decision
	step := func(from visit, m tree.Move, edge int) visit {
		b := boxes[m.Box]
		if !from.stopped {
			decisions = append(decisions, Decision{from.names, b.Name(), action(b, accept.At(edge))})
		}
		return visit{append(slices.Clone(from.names), b.Name()), from.stopped || accept.At(edge) > 1-slight}
	}
	if err := tree.Walk(ctx, t, visit{names: []string{}}, step, func(visit, tree.Pos) {}); err != nil || len(decisions) > most {
		return nil, err
	}
	return decisions, nil
}

// slight is a share of a probability too small to mention.
const slight = 1e-9

// action puts a chance of accepting, highest values first, into words.
func action(b instances.Box, accept float64) string {
	if accept > 1-slight {
		return "take it"
	}
	var taken []string
	if b.FreeMean().Sign() > 0 {
		taken = append(taken, "the prize")
	}
	whole, part := "", ""
	for _, o := range slices.Backward(b.Outcomes()) {
		share := accept / number.Float(o.Prob)
		if share > 1-slight {
			whole = number.Brief(o.Value) + " or more"
		} else if share > slight {
			part = fmt.Sprintf("%s with chance %.6g", number.Brief(o.Value), share)
		}
		accept -= number.Float(o.Prob)
	}
	if taken = slices.DeleteFunc(append(taken, whole, part), func(s string) bool { return s == "" }); len(taken) == 0 {
		return "pass"
	}
	return "take " + strings.Join(taken, ", and ")
}
