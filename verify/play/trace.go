package play

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/instances/online"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/verify/play/internal/course"
	"github.com/hardness/hardness/verify/play/internal/scripted"
)

// Step is what an algorithm does at one box of an order.
type Step struct {
	Reach *big.Rat // the chance that it has taken no earlier box
	Gain  *big.Rat // what the box adds to its expected reward
	// Thresholds is those that it may use, rising and each once; a last nil passes every finite value.
	// There may be none at a box that it never comes to.
	Thresholds []*big.Rat
	States     []State // those in which it may come to the box; none for the paper's algorithms

	// Of the paper's algorithms with one target: g_t where there is one, and whether TVD has switched.
	Target   *big.Rat
	Switched bool
}

// stepsOf returns the steps of the order that a graph played last.
func stepsOf(graph *course.Graph, size int, withStates bool) []Step {
	steps := make([]Step, size)
	for t := range steps {
		s := &steps[t]
		used := graph.Thresholds(t)
		if s.Reach, s.Gain, s.States = graph.At(t); !withStates {
			s.States = nil
		}
		for _, threshold := range used {
			if threshold != nil {
				s.Thresholds = append(s.Thresholds, new(big.Rat).Set(threshold))
			}
		}
		slices.SortFunc(s.Thresholds, (*big.Rat).Cmp)
		if s.Thresholds = slices.CompactFunc(s.Thresholds, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }); slices.Contains(used, nil) {
			s.Thresholds = append(s.Thresholds, nil)
		}
	}
	return steps
}

// stepsFrom returns the steps of one of the paper's algorithms.
func stepsFrom(order []instances.Box, played []online.Step) []Step {
	steps := make([]Step, len(order))
	for t, s := range played {
		gain := new(big.Rat).Set(order[t].FreeMean())
		for _, o := range order[t].Outcomes() {
			if o.Value.Cmp(s.Threshold) >= 0 {
				gain.Add(gain, new(big.Rat).Mul(o.Value, o.Prob))
			}
		}
		steps[t] = Step{Reach: s.Reach, Gain: gain.Mul(gain, s.Reach), Thresholds: []*big.Rat{s.Threshold}, Target: s.Target, Switched: s.Switched}
	}
	return steps
}

// explain adds to an algorithm's failure the order and the instance on which it was met.
func (m *match) explain(ctx context.Context, err error) error {
	const mostNames, mostBoxes = 12, 8
	failure, failed := errors.AsType[*course.Failure](err)
	if !failed {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	failure.Err = scripted.Locate(m.algorithm, failure.Err)
	var names []string
	shown := make([]int, len(m.in.Lanes()))
	for _, lane := range failure.Order {
		names = append(names, m.in.Lanes()[lane][shown[lane]].Name())
		shown[lane]++
	}
	where := "at the start, before any box"
	if count := len(names); count > 0 {
		if count > mostNames {
			names = slices.Replace(names, mostNames/2, count-mostNames/2, "...")
		}
		where = fmt.Sprintf("at box %d of an order that begins %s", count, strings.Join(names, ", "))
	}
	instance := m.in.String()
	if text := new(strings.Builder); m.in.Size() <= mostBoxes && load.WriteYAML(text, m.in) == nil && text.Len() < 200*mostBoxes {
		listed, _, _ := strings.Cut(text.String(), "\norders:")
		instance = "boxes: [" + strings.Join(strings.Split(listed, "\n  - ")[1:], ", ") + "]"
	}
	return fault.Inputf("%w; this was %s, on the instance of %s", failure, where, instance)
}
