package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify"
)

var checkCommand = command{
	name: "check", arguments: "FILE",
	summary:  "recompute what a certificate proves, with no solver",
	examples: []string{"ladder.json --at-most 0.8293"},
	define: func(flags *pflag.FlagSet) action {
		var atMost *big.Rat
		flags.Var(numberFlag("BOUND", &atMost), "at-most", "exit with 1 unless the upper bound is at most this")
		asJSON := flags.Bool("json", false, "print JSON")
		return func(s *session, args []string) error { return runCheck(s, args, atMost, *asJSON) }
	},
}

func runCheck(s *session, args []string, atMost *big.Rat, asJSON bool) error {
	path, err := oneArgument(args, "certificate FILE, or - for standard input")
	if err != nil {
		return err
	}
	in := s.in
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return fault.Input(err)
		}
		defer file.Close()
		in = file
	}
	c, err := verify.Read(in)
	var bounds verify.Bounds
	if err == nil {
		bounds, err = verify.Check(s.ctx, c)
	}
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return fault.Input(err)
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	if err != nil {
		// Whatever is wrong inside a certificate is a rejection, not bad usage.
		return fmt.Errorf("%s is rejected: %s", path, err.Error())
	}
	report := reportBounds(c, bounds)
	report.Target, report.Label = "", fmt.Sprintf("%.200s", report.Target)
	report.whyNoLower = "the certificate has no algorithm"
	if asJSON {
		err = terminal.JSON(s.out, report)
	} else {
		report.print(s.out)
	}
	if atMost != nil && bounds.Upper.Cmp(atMost) > 0 {
		return cmp.Or(err, fmt.Errorf("the certificate proves %s, which is above %s by %s",
			report.Upper, number.Brief(atMost), number.Size(new(big.Rat).Sub(bounds.Upper, atMost))))
	}
	return err
}
