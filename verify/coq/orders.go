package coq

import (
	"context"
	"io"
	"math/big"
)

// sources are the start of an export for all algorithms. Coins.v stays out, so
// that an export has no axioms for the real numbers.
var sources = []string{"Spec.v", "Optimum.v", "Example.v", "Fixed.v", "Verdict.v", "Packed.v", "Mixes.v", "Checker.v", "Sound.v"}

// theorem is a bound on all algorithms, with the data that proves it.
type theorem struct {
	*subject
	bound *big.Rat
	graph graph
}

// writeOrders exports a bound on all algorithms, against the online optimum in the adversary's order.
func writeOrders(ctx context.Context, w io.Writer, s *subject) error {
	t, err := prepare(ctx, s)
	if err != nil {
		return err
	}
	return t.write(ctx, w)
}

func prepare(ctx context.Context, s *subject) (*theorem, error) {
	g, err := unfold(ctx, s.Game.Instance, &s.Proposal)
	if err != nil {
		return nil, err
	}
	return &theorem{s, statedBound(s.upper), g}, g.group(ctx, floatsOf(s.boxes))
}

func (t *theorem) write(ctx context.Context, w io.Writer) error {
	parts, start, err := t.graph.pack(ctx)
	if err != nil {
		return err
	}
	f := newFile(w)
	f.sources(files, sources...)
	f.instance(t.subject)

	f.printf("(* The adversary, as Checker.read takes it. *)\n\n")
	f.adversary(parts, scaleFor(t.graph[len(t.graph)-1].high))
	f.printf("Definition start : positive := %d.\n\nEnd Adversary.\n\n", start+1)

	f.bound(t.bound)
	f.printf("Theorem hardness : Spec.ratio_at_most Instance.boxes bound.\nProof.\n")
	f.printf("  apply (Sound.sound Instance.boxes bound Adversary.scale Adversary.parts Adversary.start).\n")
	f.printf("  Verdict.by_computation.\nQed.\n")
	return f.flush()
}
