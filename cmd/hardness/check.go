package main

import (
	"github.com/spf13/pflag"

	"github.com/hardness/hardness/internal/kernel/report"
)

var checkCommand = command{
	name: "check", arguments: "FILE",
	summary:  "recompute what a certificate proves, with no solver",
	examples: []string{"ladder.json --at-most 0.8293"},
	define: func(flags *pflag.FlagSet) action {
		var request report.Request
		flags.Var(numberFlag("BOUND", &request.AtMost), "at-most", "exit with 1 unless the upper bound is at most this")
		flags.BoolVar(&request.JSON, "json", false, "print JSON")
		return func(s *session, args []string) (err error) {
			if request.Path, err = oneArgument(args, "certificate FILE, or - for standard input"); err == nil {
				_, _, err = report.File(s.ctx, request, s.in, s.out)
			}
			return err
		}
	},
}
