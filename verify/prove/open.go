package prove

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/program"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// certificateStart matches gzip, or JSON that opens as only a certificate does, also with its keys sorted.
var certificateStart = regexp.MustCompile(`(?s)\A(\x1f|\s*\{(\s*"(adversary|algorithm)"\s*:\s*\{|\s*"arithmetic"|.*"format"\s*:\s*"hardness-certificate"))`)

var definesStep, definesBuild = regexp.MustCompile(`(?m)^def\s+step\b`), regexp.MustCompile(`(?m)^def\s+build\b`)

// Source is what a TARGET holds.
type Source struct {
	Target lp.Target
	// Certificate is not nil if it holds one, which is not yet checked. The target's defaults then give its game.
	Certificate *verify.Certificate
}

// IsFile reports whether a TARGET names a file: by its ending, or because it exists and is no built-in target.
func IsFile(name string) bool {
	_, unknown := lp.Find(name)
	_, missing := os.Stat(name)
	return load.IsFile(name) || program.HasEnding(name) || unknown != nil && missing == nil
}

// Open opens a TARGET: a built-in one by its name, or a file, as Read does.
func Open(ctx context.Context, name string) (s Source, err error) {
	if !IsFile(name) {
		if s.Target, err = lp.Find(name); err != nil {
			err = fmt.Errorf("%w, or a .yaml, .json, .star, .lp or .mps file", err)
		}
		return s, err
	}
	file, err := os.Open(name)
	if err != nil {
		return s, fault.Input(err)
	}
	defer file.Close()
	return Read(ctx, name, file)
}

// Read reads an instance file, a script, a game file, a linear program or a
// certificate, and tells by the content which it is. The name is for labels and errors.
func Read(ctx context.Context, name string, r io.Reader) (s Source, err error) {
	start, err := document.ReadAll(name, r) // only a program or a certificate may be longer
	if err != nil {
		return s, err
	}
	var whole io.Reader = bytes.NewReader(start)
	if len(start) > document.MaxBytes {
		whole = io.MultiReader(whole, r)
	}
	switch {
	case program.Is(name, start):
		s.Target, err = lp.ReadProgram(ctx, name, whole)
	case certificateStart.Match(start[:min(len(start), 4096)]):
		if s.Certificate, err = verify.Read(whole); err != nil {
			return s, fault.Inputf("%s: %w", name, err)
		}
		s.Target, err = targetOf(name, s.Certificate.Game)
	default:
		if s.Target.Family, err = load.Read(ctx, name, whole); err != nil && gamefile.Is(start) {
			s.Target, err = lp.ReadGame(name, bytes.NewReader(start))
		} else if err != nil && definesStep.Match(start) && !definesBuild.Match(start) {
			err = fault.Inputf("%[1]s defines step, so it is an algorithm and no TARGET; play it with eval TARGET --algorithm %[1]s, or worst --algorithm %[1]s", name)
		}
	}
	return s, err
}

// targetOf returns the target whose defaults give the game of a certificate.
func targetOf(name string, g lp.Game) (lp.Target, error) {
	switch g.Kind() {
	case lp.OrderGame, lp.TargetGame, lp.DirectGame:
		return lp.Target{Family: instances.Family{
			Name: name, Summary: "the instance of a certificate", Class: g.Class, Benchmark: g.Benchmark, Arrival: g.Arrival,
			Params: instances.Params{{Name: "delta", Summary: "the chance of each prize; 0 is the limit", Default: new(big.Rat)}},
			Build:  func(args instances.Args) (*instances.Instance, error) { return g.Instance.WithDelta(args["delta"]) },
		}}, nil
	case lp.FormulaGame:
		return formulaTarget(name, g)
	case lp.LinearProgram:
		return g.Linear.Target(name), nil
	}
	return lp.Target{}, kernel.ErrKind
}

func formulaTarget(name string, g lp.Game) (lp.Target, error) {
	if p := (*game.Program)(g.Program); p.Name() == "" {
		var text bytes.Buffer
		if err := gamefile.Write(&text, p.Game().Spec); err != nil {
			return lp.Target{}, err
		}
		t, err := lp.ReadGame(name, &text)
		if err == nil && p.Replies() != game.Stated {
			t.Family.Params[0].Default = big.NewRat(int64(p.Steps()), 1)
		}
		return t, err
	}
	t, err := lp.Find(g.Program.Name())
	for i, p := range t.Family.Params {
		t.Family.Params[i].Default = g.Program.Args()[p.Name]
	}
	return t, err
}
