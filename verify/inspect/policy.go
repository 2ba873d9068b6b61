package inspect

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/tree"
	"github.com/hardness/hardness/verify"
)

// Decision is what a policy does with one box after one prefix.
type Decision struct {
	After  []string `json:"after"`
	Box    string   `json:"box"`
	Action string   `json:"action"`
}

// policy returns the decisions that a policy can come to make, or nil if they are more than most.
func policy(ctx context.Context, c *verify.Certificate, most int) ([]Decision, error) {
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
