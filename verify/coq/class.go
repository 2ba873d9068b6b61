package coq

import (
	"context"
	"embed"
	"io"
	"math/big"
	"slices"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/fault"
)

//go:embed class/*.v
var classFiles embed.FS

// namesOf returns a class's rule in Rules.v, and its name in class/Sweep.v.
func namesOf(class instances.Class) (rule, name string, err error) {
	switch class {
	case instances.STA:
		return "(fun _ => Rules.STA)", "Sweep.STA", nil
	case instances.TVA:
		return "Rules.TVA", "Sweep.TVA", nil
	case instances.TVD:
		return "Rules.TVD", "Sweep.TVD", nil
	case instances.Any: // it has no rule, and a theorem of its own
	}
	return "", "", fault.Inputf("Coq has no rule for the class %s", class)
}

// classTheorem is a bound on one of the paper's algorithms, with the data that proves it.
type classTheorem struct {
	*subject
	bound *big.Rat
	paths []path
}

// writeClass exports a bound on STA, TVA or TVD with a random target.
func writeClass(ctx context.Context, w io.Writer, s *subject) error {
	return classTheorem{s, statedBound(s.upper), pathsOf(s)}.write(ctx, w)
}

func (t classTheorem) write(ctx context.Context, w io.Writer) error {
	rule, name, err := namesOf(t.Game.Class)
	if err != nil {
		return err
	}
	var commands stream
	if err := commands.putTree(ctx, t.paths, 0); err != nil {
		return err
	}
	f := newFile(w)
	f.sources(files, "Spec.v", "Rules.v")
	f.sources(classFiles, "class/Targets.v")
	f.sources(files, "Optimum.v", "Expect.v", "RuleFacts.v", "Stages.v", "Fixed.v", "Verdict.v", "Packed.v", "Mixes.v")
	f.sources(classFiles, "class/Span.v", "class/Exact.v", "class/Outcomes.v", "class/Steps.v", "class/Unseen.v", "class/UnseenSound.v")
	f.sources(classFiles, "class/Sweep.v", "class/SweepSound.v")
	f.instance(t.subject)

	f.printf("(* The adversary, as Sweep.read takes it. *)\n\n")
	f.adversary(commands.parts(), scaleFor(t.highestOptimum()))
	f.printf("\nEnd Adversary.\n\n")

	f.bound(t.bound)
	f.printf("Theorem hardness : Targets.ratio_at_most %s Instance.boxes bound.\nProof.\n", rule)
	f.printf("  apply (SweepSound.sound %s Instance.boxes bound Adversary.scale Adversary.parts).\n", name)
	f.printf("  Verdict.by_computation.\nQed.\n")
	return f.flush()
}

func (t classTheorem) highestOptimum() (highest approx.Float) {
	floats := floatsOf(t.boxes)
	for _, p := range t.paths {
		var optimum approx.Float
		for _, i := range slices.Backward(p.boxes) {
			optimum = floats[i].Worth(optimum)
		}
		highest = max(highest, optimum)
	}
	return highest
}
