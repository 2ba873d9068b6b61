package main

import (
	"bufio"
	"bytes"
	"io"
	"math/big"
	"regexp"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/gamefile"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// certificateStart matches gzip, or JSON that opens as only a certificate does, also with its keys sorted.
var certificateStart = regexp.MustCompile(`(?s)\A(\x1f|\s*\{(\s*"(adversary|algorithm)"\s*:\s*\{|\s*"arithmetic"|.*"format"\s*:\s*"hardness-certificate"))`)

// readTarget reads an instance file, a script, a game file or a certificate.
func readTarget(s *session, name string, r io.Reader) (t lp.Target, err error) {
	buffered := bufio.NewReader(r)
	start, _ := buffered.Peek(buffered.Size()) // a failure comes again with the next read
	if !certificateStart.Match(start) {
		data, err := document.ReadAll(name, buffered)
		if err != nil {
			return t, err
		}
		if t.Family, err = load.Read(s.ctx, name, bytes.NewReader(data)); err != nil && gamefile.Is(data) {
			return lp.ReadGame(name, bytes.NewReader(data))
		}
		return t, err
	}
	c, err := verify.Read(buffered)
	if err != nil {
		return t, fault.Inputf("%s: %w", name, err)
	}
	s.certificate = c
	return targetOf(name, c.Game)
}

// targetOf returns the target whose defaults give the game of a certificate.
func targetOf(name string, g lp.Game) (lp.Target, error) {
	if g.Instance != nil {
		return lp.Target{Family: instances.Family{
			Name: name, Summary: "the instance of a certificate", Class: g.Class, Benchmark: g.Benchmark, Arrival: g.Arrival,
			Params: instances.Params{{Name: "delta", Summary: "the chance of each prize; 0 is the limit", Default: new(big.Rat)}},
			Build:  func(args instances.Args) (*instances.Instance, error) { return g.Instance.WithDelta(args["delta"]) },
		}}, nil
	}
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
