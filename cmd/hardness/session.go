package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/pflag"

	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/internal/kernel/report"
	"github.com/hardness/hardness/internal/notice"
	"github.com/hardness/hardness/verify"
)

// session is the surroundings of one run.
type session struct {
	ctx         context.Context
	in          io.Reader
	out         *terminal.Output
	certificate *verify.Certificate // the TARGET, if that is one

	limit   time.Duration // --time, or 0
	ownTime bool          // whether the work is a search, which keeps to the limit by itself and ends with its best result
	finish  chan struct{} // closed at the first Ctrl-C, if the work is patient
	patient atomic.Bool
	left    atomic.Pointer[string] // what the user has if the work is stopped now
}

// What a user is left with.
const (
	nothing  = "no bound was proved, and no file was written"
	standing = "the bounds that are printed hold, and no file was written"
)

// keep says what the user has from now on, should the work be stopped.
func (s *session) keep(left string) { s.left.Store(&left) }

// addTimeFlag gives a command --time.
func (s *session) addTimeFlag(flags *pflag.FlagSet, usage string, zeroIsNone bool) {
	flags.Var(value{"DURATION", func(text string) (err error) {
		if s.limit, err = time.ParseDuration(text); err != nil || s.limit < 0 || s.limit == 0 && !zeroIsNone {
			return fmt.Errorf("%.40q is not a positive time such as 90s or 5m", text)
		}
		return nil
	}}, "time", usage)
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

// supervise runs the work until it is done, or a signal or the time limit ends it. The
// work then has a moment to print what it has, but cannot hold the program back.
func (s *session) supervise(signals <-chan os.Signal, work func() error) error {
	const grace = time.Second
	ctx, cancel := context.WithCancelCause(s.ctx)
	defer cancel(nil)
	s.ctx, s.finish = ctx, make(chan struct{})
	s.keep(nothing)
	done, asked := make(chan error, 1), false
	go func() { done <- work() }()
	var limit, deadline <-chan time.Time
	if s.limit > 0 && !s.ownTime {
		limit = time.After(s.limit)
	}
	stop := func(cause error) {
		if cancel(cause); deadline == nil {
			deadline = time.After(grace)
		}
	}
	for {
		select {
		case err := <-done:
			if ctx.Err() == nil || !errors.Is(err, context.Canceled) && !errors.Is(err, report.ErrTime) {
				return err
			}
			return report.Stopped(ctx, *s.left.Load())
		case <-deadline:
			return report.Stopped(ctx, *s.left.Load())
		case <-limit:
			stop(report.ErrTime)
		case <-signals:
			if s.patient.Load() && !asked {
				close(s.finish)
				asked = true
			} else {
				stop(nil)
			}
		}
	}
}
