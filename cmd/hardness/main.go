// Command hardness proves hardness bounds in online selection. Run "hardness help".
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/verify"
)

// command is a subcommand.
type command struct {
	name, arguments, summary string
	examples                 []string
	// define adds the flags, and returns the action, which runs once they are parsed.
	define func(*pflag.FlagSet) action
}

type action func(s *session, args []string) error

// session is the surroundings of one run.
type session struct {
	ctx         context.Context
	finish      chan struct{} // closed at the first Ctrl-C, if the work is patient
	patient     atomic.Bool
	in          io.Reader
	out         *terminal.Output
	certificate *verify.Certificate // the TARGET, if that is one
}

// finishing makes the first Ctrl-C close the channel that it returns. Only a second one ends the work.
func (s *session) finishing() <-chan struct{} {
	s.patient.Store(true)
	return s.finish
}

// warn tells the user, on standard error, of something that does not stop the work.
func (s *session) warn(format string, args ...any) {
	notice.Say(s.ctx, "warning: "+report.Plain(fmt.Sprintf(format, args...)))
}

func commands() []command {
	return []command{verifyCommand, listCommand, solveCommand, checkCommand, evalCommand, sweepCommand, exportCommand, tuneCommand}
}

func findCommand(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	return command{}, fault.Unknown("command", name, append(names, "help"))
}

func main() {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	signal.Ignore(syscall.SIGPIPE) // so that "solve --cert FILE | head" still writes its file
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr, signals))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer, signals <-chan os.Signal) int {
	meter := terminal.NewMeter(stderr)
	remarks := meter.Output(stderr)
	ctx := notice.With(context.Background(), func(text string) { remarks.Printf("%s\n", text) })
	s := &session{ctx: progress.With(ctx, meter.Hear), in: stdin, out: meter.Output(stdout)}
	err := dispatch(s, args, signals)
	meter.Close()
	if err == nil && s.out.Err != nil {
		err = fmt.Errorf("cannot write the output: %w", s.out.Err)
	}
	if errors.Is(err, syscall.EPIPE) && s.out.Err != nil { // the reader has seen enough
		return report.NotReached
	}
	return report.Exit(err, stderr)
}

func dispatch(s *session, args []string, signals <-chan os.Signal) error {
	switch {
	case len(args) == 0:
		return fault.Inputf("no command given; try \"hardness verify\", or \"hardness help\" for all of them")
	case slices.Contains([]string{"help", "--help", "-h"}, args[0]):
		return help(s.out, args[1:])
	case args[0] == "--version" || args[0] == "version":
		s.out.Printf("hardness %s\n", version())
		return nil
	}
	c, err := findCommand(args[0])
	if err != nil {
		return err
	}
	flags := newFlags(c.name)
	act := c.define(flags)
	if err := parse(flags, args[1:]); errors.Is(err, pflag.ErrHelp) {
		return help(s.out, args[:1])
	} else if err != nil {
		return err
	}
	return supervise(s, signals, func() error { return act(s, flags.Args()) })
}

// supervise runs the work until it is done or a signal ends it. The work then
// has a moment to tidy up, but cannot hold the program back.
func supervise(s *session, signals <-chan os.Signal, work func() error) error {
	const grace = time.Second
	var cancel context.CancelFunc
	s.ctx, cancel = context.WithCancel(s.ctx)
	defer cancel()
	s.finish = make(chan struct{})
	done, asked := make(chan error, 1), false
	go func() { done <- work() }()
	var deadline <-chan time.Time
	for {
		select {
		case err := <-done:
			return err
		case <-deadline:
			return context.Canceled
		case <-signals:
			if s.patient.Load() && !asked {
				close(s.finish)
				asked = true
			} else if deadline == nil {
				cancel()
				deadline = time.After(grace)
			}
		}
	}
}
