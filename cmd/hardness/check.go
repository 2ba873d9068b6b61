package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/plots"
	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/instances/load"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify"
)

var checkCommand = command{
	name: "check", arguments: "FILE",
	summary:  "recompute what a certificate proves, with no solver",
	examples: []string{"ladder.json --at-most 0.8293", "ladder.json --plot ladder.pdf"},
	define: func(flags *pflag.FlagSet) action {
		o := &checkOptions{}
		flags.Var(numberFlag("BOUND", &o.AtMost), "at-most", "exit with 1 unless the upper bound is at most this")
		o.plot.add(flags, "the strategies")
		flags.BoolVar(&o.JSON, "json", false, "print JSON")
		return o.run
	},
}

type checkOptions struct {
	report.Request
	plot plotFlags
}

func (o *checkOptions) run(s *session, args []string) (err error) {
	if o.Path, err = oneArgument(args, "certificate FILE, or - for standard input"); err != nil {
		return err
	}
	if err := cmp.Or(o.plot.check(), checkOutputs(o.Path, o.plot.path)); err != nil {
		return err
	}
	// The checker shares nothing with the picture, which reads the certificate again.
	var data bytes.Buffer
	in := s.in
	if o.plot.path != "" {
		in = io.TeeReader(in, &data)
	}
	accepted, bounds, err := report.File(s.ctx, o.Request, in, s.out)
	if accepted == nil {
		if load.IsFile(o.Path) && ending(o.Path) != "json" && !errors.Is(err, os.ErrNotExist) {
			return fmt.Errorf("%w; give boxes or a game to solve, and stated strategies to verify", err)
		}
		return err
	}
	picture := o.plot.file(func() (*plots.Figure, error) {
		c, err := o.readAgain(&data)
		if err != nil {
			return nil, fmt.Errorf("reading %s again (give a pipe as -): %w", o.Path, err)
		}
		return plots.Solution(s.ctx, c, verify.Bounds(bounds), nil)
	})
	return cmp.Or(safefile.Write(s.ctx, picture...), err)
}

func (o *checkOptions) readAgain(stdin io.Reader) (*verify.Certificate, error) {
	if o.Path == "-" {
		return verify.Read(stdin)
	}
	file, err := os.Open(o.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return verify.Read(file)
}
