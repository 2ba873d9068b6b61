package script

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/internal/notice"
)

// Limits on one run of a script. Work on a long list or string counts a step for each element.
const (
	MaxSteps   = 30_000_000 // unless the dialect has its own
	maxRunTime = 60 * time.Second
)

// checkEvery is the steps between two looks at the memory. A step makes at most one long number, of 5 kB.
const checkEvery = 1024

func errSteps(limit uint64) error {
	return fmt.Errorf("the script took more than the limit of %d steps", limit)
}

// Thread runs functions of one script, one at a time, and holds each run to the limits.
type Thread struct {
	*starlark.Thread
	ctx    context.Context
	script *Script
	limit  uint64 // of steps

	// Of the present run:
	due     uint64         // the step at which to check the limits next
	heap    uint64         // the bytes in use at the first check
	nextGC  uint64         // garbage is not collected for its sake below this growth
	printed map[string]int // how often each text was printed
	failure error          // from Fail
}

const threadKey = "thread"

// NewThread returns a thread for many short runs. Each goroutine needs its own.
func (s *Script) NewThread(ctx context.Context) *Thread {
	t := &Thread{ctx: ctx, script: s, limit: cmp.Or(s.dialect.Steps, MaxSteps), printed: map[string]int{}}
	t.Thread = &starlark.Thread{Name: s.file, Print: t.print, OnMaxSteps: func(*starlark.Thread) {
		if err := t.check(); err != nil {
			t.Cancel(err.Error())
		}
	}}
	t.SetLocal(threadKey, t)
	return t
}

// Run calls do with a new thread, for a limited time. If a built-in does not come back by then, it is abandoned.
func (s *Script) Run(ctx context.Context, do func(*Thread) error) error {
	running, abandon := context.WithCancel(ctx)
	defer abandon()
	done := make(chan error, 1)
	go func() { done <- do(s.NewThread(running)) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(maxRunTime):
		return fmt.Errorf("%s: the script ran longer than the limit of %s", s.file, maxRunTime)
	}
}

// run gives the interpreter a fresh budget, and its error a line.
func (t *Thread) run(interpret func() error) (err error) {
	t.Steps, t.heap, t.nextGC, t.failure = 0, 0, 0, nil
	clear(t.printed)
	t.Uncancel()
	t.schedule()
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%s: the interpreter failed: %v", t.script.file, r)
		}
	}()
	if err = interpret(); err == nil && t.failure == nil {
		return nil
	}
	return cmp.Or(t.ctx.Err(), t.failure, t.script.located(err))
}

// Context returns the context that ends the thread's runs, and hears its notices.
func (t *Thread) Context() context.Context { return t.ctx }

// Line returns the line of the script that is running, or 0.
func (t *Thread) Line() int { return line(t.CallStack(), t.script.file) }

// Fail ends the run with an error at the present line. It is for a value's methods that can return none.
func (t *Thread) Fail(err error) {
	t.failure = cmp.Or(t.failure, t.script.complain(t.Line(), err.Error()))
	t.Cancel(err.Error())
}

// print passes on a text as often as one run prints it, so that only the repeats of later runs are dropped.
func (t *Thread) print(_ *starlark.Thread, text string) {
	t.printed[text]++
	if t.script.loaded() {
		notice.SayAgain(t.ctx, text, t.printed[text])
	} else {
		notice.SayAgain(t.ctx, text, -t.printed[text])
	}
}

// Charge counts steps for work that the interpreter takes as one, and holds the run to
// its limits. A built-in that makes many values calls it for each, if only with 0.
func (t *Thread) Charge(steps int) error {
	t.Steps += uint64(min(max(steps, 0), math.MaxInt32))
	if t.Steps >= t.due {
		return t.check()
	}
	t.due--
	return nil
}

func (t *Thread) check() error {
	if t.Steps >= t.limit {
		return errSteps(t.limit)
	}
	t.schedule()
	if t.heap == 0 {
		t.heap = heapBytes()
	}
	return cmp.Or(t.ctx.Err(), t.checkMemory())
}

func (t *Thread) schedule() {
	t.due = min(t.Steps+checkEvery, t.limit)
	t.SetMaxExecutionSteps(t.due)
}
