// Command hardness proves hardness bounds in online selection. Run "hardness help".
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/internal/spell"
)

// command is a subcommand.
type command struct {
	name, arguments, summary string
	examples                 []string
	time                     string // what --time does, if more than to stop the work
	searches                 bool   // whether it always is a search, which keeps to --time by itself
	// define adds the flags, and returns the action, which runs once they are parsed.
	define func(*pflag.FlagSet) action
}

// flags returns the command's flags, and its action.
func (c command) flags(s *session) (*pflag.FlagSet, action) {
	flags := newFlags(c.name)
	act := c.define(flags)
	s.addTimeFlag(flags, cmp.Or(c.time, "stop after this long, as in 90s, with what is proved by then; so does Ctrl-C"), c.searches)
	return flags, act
}

type action func(s *session, args []string) error

func commands() []command {
	return []command{verifyCommand, listCommand, solveCommand, checkCommand, evalCommand, worstCommand, sweepCommand, exportCommand, tuneCommand}
}

func findCommand(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	return command{}, spell.Unknown("command", name, append(names, "help"))
}

// silence is how long work may go on without a word, where there is no terminal to show progress.
var silence = 5 * time.Second

func main() {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	signal.Ignore(syscall.SIGPIPE) // so that "solve --cert FILE | head" still writes its file
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr, signals))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer, signals <-chan os.Signal) int {
	meter := terminal.NewMeter(stderr, silence)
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
	flags, act := c.flags(s)
	if err := parse(flags, args[1:]); errors.Is(err, pflag.ErrHelp) {
		return help(s.out, args[:1])
	} else if err != nil {
		return err
	}
	if solver := flags.Lookup("solver"); c.searches || solver != nil && solver.Value.String() == "search" {
		s.ownTime = true
	}
	return s.supervise(signals, func() error { return act(s, flags.Args()) })
}
