// Command hardness-check is "hardness check" and nothing else. What it imports
// is all the code that a checked bound rests on:
//
//	go list -deps ./cmd/hardness-check
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
)

const usage = "usage: hardness-check FILE [--at-most BOUND] [--at-least BOUND] [--time DURATION] [--json]"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	request, limit, err := parse(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		fmt.Println(usage)
		return
	}
	if err == nil {
		limited, cancel := context.WithTimeoutCause(ctx, cmp.Or(limit, math.MaxInt64), report.ErrTime)
		_, _, err = report.File(limited, request, os.Stdin, os.Stdout)
		cancel()
	}
	os.Exit(report.Exit(err, os.Stderr))
}

// parse reads flags before and after the file.
func parse(args []string) (request report.Request, limit time.Duration, err error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&request.JSON, "json", false, "")
	flags.DurationVar(&limit, "time", 0, "")
	for name, bound := range map[string]**big.Rat{"at-most": &request.AtMost, "at-least": &request.AtLeast} {
		flags.Func(name, "", func(text string) (err error) {
			*bound, err = number.Parse(text)
			return err
		})
	}
	if err = flags.Parse(args); err == nil && flags.NArg() > 0 {
		request.Path = flags.Arg(0)
		err = flags.Parse(flags.Args()[1:])
	}
	if err == nil && (request.Path == "" || flags.NArg() > 0) {
		err = errors.New("give exactly one certificate FILE, or - for standard input")
	}
	if err == nil && limit < 0 {
		err = errors.New("the time must be positive")
	}
	if err != nil {
		return request, limit, fault.Inputf("%w; %s", err, usage)
	}
	return request, limit, nil
}
