// Command hardness-check is "hardness check" and nothing else. What it imports
// is all the code that a checked bound rests on:
//
//	go list -deps ./cmd/hardness-check
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/report"
)

const usage = "usage: hardness-check FILE [--at-most BOUND] [--json]"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	request, err := parse(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		fmt.Println(usage)
		return
	}
	if err == nil {
		_, _, err = report.File(ctx, request, os.Stdin, os.Stdout)
	}
	os.Exit(report.Exit(err, os.Stderr))
}

// parse reads flags before and after the file.
func parse(args []string) (request report.Request, err error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&request.JSON, "json", false, "")
	flags.Func("at-most", "", func(text string) (err error) {
		request.AtMost, err = number.Parse(text)
		return err
	})
	if err = flags.Parse(args); err == nil && flags.NArg() > 0 {
		request.Path = flags.Arg(0)
		err = flags.Parse(flags.Args()[1:])
	}
	if err == nil && (request.Path == "" || flags.NArg() > 0) {
		err = errors.New("give exactly one certificate FILE, or - for standard input")
	}
	if err != nil {
		return request, fault.Inputf("%w; %s", err, usage)
	}
	return request, nil
}
