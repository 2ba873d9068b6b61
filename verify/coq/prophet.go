package coq

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io"
	"math/big"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/arith"
	"github.com/hardness/hardness/internal/kernel/backward"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
)

//go:embed prophet/*.v
var prophetFiles embed.FS

// prophetTheorem is a bound against the prophet, with the data that proves it.
type prophetTheorem struct {
	*subject
	statement string // its name in Prophet.v
	lemma     string // the one in Against.v that gives it
	steps     []laneStep
	scale     *big.Rat // brings all rewards into the range of Fixed.v
}

// writeProphet exports a bound against the prophet, in the adversary's order or in a random one.
func writeProphet(ctx context.Context, w io.Writer, s *subject) error {
	prepare := prepareProphet[arith.Span]
	if s.Exact { // its numbers may lie beyond the range of floats
		prepare = prepareProphet[arith.Exact]
	}
	t, err := prepare(ctx, s)
	if err != nil {
		return err
	}
	return t.write(w)
}

func prepareProphet[T arith.Rigorous[T]](ctx context.Context, s *subject) (t *prophetTheorem, err error) {
	if s.Game.Benchmark != instances.Prophet {
		return nil, fault.Inputf("in random order the Coq theorem is about the prophet, not the online optimum; " +
			"solve again with --benchmark prophet, which gives another bound")
	}
	t = &prophetTheorem{subject: s}
	in := (*boxes.Instance)(s.Game.Instance)
	switch arrival := cmp.Or(s.Game.Arrival, instances.Adversary); arrival {
	case instances.Adversary:
		order, err := worstOrder[T](ctx, in)
		if err != nil {
			return nil, err
		}
		t.statement, t.lemma, t.steps = "adversary_at_most", "adversary_sound", stepsOf(in, order)
	case instances.Random:
		t.statement, t.lemma, t.steps = "random_at_most", "random_sound", longestFirst(in)
	case instances.Chosen:
		fallthrough
	default:
		return nil, fault.Inputf("the Coq theorems are about the adversary's order or a random one, not a %s one; "+
			"solve again with --arrival adversary or --arrival random, which gives another bound", arrival)
	}
	// No reward is above the prophet's, which this scale brings to between 1/8 and 1/2.
	_, prophet := backward.Prophet[T](in).Bounds()
	t.scale, _ = new(big.Float).SetMantExp(big.NewFloat(1), prophet.Denom().BitLen()-prophet.Num().BitLen()-2).Rat(nil)
	return t, nil
}

func (t *prophetTheorem) write(w io.Writer) error {
	f := newFile(w)
	f.sources(files, "Spec.v")
	f.sources(prophetFiles, "prophet/Prophet.v")
	f.sources(files, "Optimum.v", "Fixed.v", "Verdict.v")
	for _, name := range []string{"Totals", "TwoBoxes", "Shuffle", "Worth", "Maximum", "Counts", "Lanes", "Against"} {
		f.sources(prophetFiles, "prophet/"+name+".v")
	}

	f.heading(t.subject)
	f.printf("Module Instance.\nImport ListNotations.\nLocal Open Scope Q_scope.\n\n")
	var lanes []string
	number := 0
	for l, lane := range (*boxes.Instance)(t.Game.Instance).Lanes() {
		var lines []string
		for b, count := range boxes.Runs(lane) {
			lines = append(lines, fmt.Sprintf("(* %d: %s *) (%s, %d%%positive)", number, comment(b.Name()), distribution(b), count))
			number += count
		}
		lanes = append(lanes, fmt.Sprint("lane", l))
		f.list(lanes[l], "Spec.box * positive", lines)
	}
	f.list("lanes", "list (Spec.box * positive)", lanes)
	f.printf("Definition boxes : list Spec.box := Prophet.copies (concat lanes).\n\nEnd Instance.\n\n")

	f.printf("(* What Against.check takes besides the boxes. *)\n\n")
	f.printf("Module Data.\nImport ListNotations.\nLocal Open Scope positive_scope.\n\n")
	steps := make([]string, len(t.steps))
	for i, s := range t.steps {
		steps[i] = fmt.Sprintf("(%d, %d)", s.lane+1, s.count)
	}
	f.list("steps", "Lanes.step", steps)
	f.printf("Definition scale : Q := (%s)%%Q.\n\nEnd Data.\n\n", rational(t.scale))

	f.bound(statedBound(t.upper))
	f.printf("Theorem hardness : Prophet.%s Instance.boxes bound.\nProof.\n", t.statement)
	f.printf("  apply (Against.%s Instance.lanes Data.steps Data.scale bound).\n", t.lemma)
	f.printf("  Verdict.by_computation.\nQed.\n")
	return f.flush()
}
