package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/verify"
	"github.com/hardness/hardness/verify/plot"
)

var checkCommand = command{
	name: "check", arguments: "FILE",
	summary:  "recompute what a certificate proves, with no solver",
	examples: []string{"ladder.json --at-most 0.8293", "ladder.json --plot ladder.pdf"},
	define: func(flags *pflag.FlagSet) action {
		o := &checkOptions{}
		addGoalFlags(flags, &o.Goal)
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
		if slices.Contains([]string{"yaml", "yml", "star", "lp", "mps"}, ending(o.Path)) && !errors.Is(err, os.ErrNotExist) {
			return fmt.Errorf("%w; give boxes, a game or a linear program to solve, and stated strategies to verify", err)
		}
		return err
	}
	s.keep(standing)
	picture := o.plot.file(func() (*plot.Figure, error) {
		c, err := o.readAgain(&data)
		if err != nil {
			return nil, fmt.Errorf("reading %s again (give a pipe as -): %w", o.Path, err)
		}
		return plot.Solution(s.ctx, c, bounds)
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
