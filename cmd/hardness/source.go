package main

import (
	"bufio"
	"io"
	"math/big"
	"regexp"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// certificateStart matches gzip, or JSON that opens as only a certificate does, also with its keys sorted.
var certificateStart = regexp.MustCompile(`(?s)\A(\x1f|\s*\{(\s*"(adversary|algorithm|arithmetic)"|.*"format"\s*:\s*"hardness-certificate"))`)

// readTarget reads an instance file, a script or a certificate.
func readTarget(s *session, name string, r io.Reader) (t lp.Target, err error) {
	buffered := bufio.NewReader(r)
	start, _ := buffered.Peek(buffered.Size()) // a failure comes again with the next read
	if !certificateStart.Match(start) {
		t.Family, err = load.Read(s.ctx, name, buffered)
		return t, err
	}
	c, err := verify.Read(buffered)
	if err != nil {
		return t, fault.Inputf("%s: %w", name, err)
	}
	return targetOf(name, c.Game)
}

// targetOf returns the target whose defaults give the game of a certificate.
func targetOf(name string, g lp.Game) (lp.Target, error) {
	if g.Instance != nil {
		return lp.Target{Family: instances.Family{
			Name: name, Summary: "the instance of a certificate", Class: g.Class,
			Params: instances.Params{{Name: "delta", Summary: "the chance of each prize; 0 is the limit", Default: new(big.Rat)}},
			Build:  func(args instances.Args) (*instances.Instance, error) { return g.Instance.WithDelta(args["delta"]) },
		}}, nil
	}
	t, err := lp.Find(g.Program.Name())
	for i, p := range t.Family.Params {
		t.Family.Params[i].Default = g.Program.Args()[p.Name]
	}
	return t, err
}
