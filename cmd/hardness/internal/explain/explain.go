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
	Chance float64  `json:"chance"`
	Text   string   `json:"text"`
	Boxes  []string `json:"boxes,omitempty"` // of an order, in full
}

// Heaviest returns up to k of the adversary's likeliest orders of an instance, likeliest first.
func Heaviest(c *verify.Certificate, k int) (paths []adversary.Path) {
	p := &c.Proposal
	if c.Game.Targeted() {
		shares := Shares(p.Weights)
		for _, j := range largest(shares, k) {
			paths = append(paths, adversary.Path{Lanes: p.Orders[j], Chance: shares[j]})
		}
		return paths
	}
	paths = adversary.New(p.Moves, p.Weights.At).Heaviest(k)
	for i := range paths {
		paths[i].Lanes = Complete(c.Game.Instance, paths[i].Lanes)
	}
	return paths
}

// Complete returns the order that starts with a prefix after which the rest is forced.
func Complete(in *instances.Instance, prefix []int) []int {
	for _, order := range in.Listed() {
		if slices.Equal(order[:len(prefix)], prefix) {
			return order
		}
	}
	shown := make([]int, len(in.Lanes()))
	for _, l := range prefix {
		shown[l]++
	}
	order := slices.Clip(prefix)
	for l, lane := range in.Lanes() {
		order = append(order, slices.Repeat([]int{l}, len(lane)-shown[l])...)
	}
	return order
}

// Orders describes up to k of the adversary's likeliest orders, as OrderChoice does.
func Orders(c *verify.Certificate, k int, inFull bool) (choices []Choice) {
	for _, path := range Heaviest(c, k) {
		choices = append(choices, OrderChoice(c.Game.Instance, path.Lanes, path.Chance, inFull))
	}
	return choices
}

// OrderChoice describes one order, with its Boxes if inFull.
func OrderChoice(in *instances.Instance, order []int, chance float64, inFull bool) Choice {
	choice := Choice{Chance: chance, Text: Order(in, order)}
	if inFull {
		choice.Boxes = Names(in, order)
	}
	return choice
}

// Targets returns up to k of the algorithm's likeliest targets.
func Targets(c *verify.Certificate, k int) (choices []Choice) {
	shares := Shares(c.Proposal.Strategy)
	for _, i := range largest(shares, k) {
		choices = append(choices, Choice{Chance: shares[i], Text: number.Brief(c.Proposal.Targets[i])})
	}
	return choices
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

// largest returns the places of up to k shares, the largest first.
func largest(shares []float64, k int) []int {
	ranks := make([]int, len(shares))
	for i := range ranks {
		ranks[i] = i
	}
	slices.SortStableFunc(ranks, func(i, j int) int { return cmp.Compare(shares[j], shares[i]) })
	return ranks[:min(k, len(ranks))]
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
