package load

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"go.starlark.net/starlark"

	"github.com/hardness/hardness/instances/load/internal/addresses"
	"github.com/hardness/hardness/internal/notice"
)

// startingRoom is the address space left before any work. The heap keeps and reuses what it takes later.
var startingRoom uint64

func init() {
	addresses.Restore()
	const forThreads = 256 << 20
	startingRoom = max(addresses.Left(), forThreads+64<<20) - forThreads
}

// Limits on one run of a script. Work on a long list or string counts a step for each element.
const (
	maxSteps   = 30_000_000
	maxRunTime = 60 * time.Second
)

// maxMemory limits the bytes that one run holds at a time. Only tests change it.
var maxMemory uint64 = 1 << 30

var errSteps = fmt.Errorf("the script took more than the limit of %d steps", maxSteps)

// run is the state of one run of a script. Its thread holds it.
type run struct {
	ctx     context.Context
	heap    uint64         // the bytes in use when it began
	nextGC  uint64         // garbage is not collected for its sake below this growth
	due     atomic.Bool    // whether to measure the memory at the next step
	printed map[string]int // how often each text was printed
}

const runKey = "run"

func runOf(thread *starlark.Thread) *run { return thread.Local(runKey).(*run) }

// run calls do with a limited thread. If a built-in does not come back in time, it is abandoned.
func (s *script) run(ctx context.Context, do func(*starlark.Thread) error) error {
	const measureEvery = 5 * time.Millisecond
	r := &run{ctx: ctx, heap: heapBytes(), printed: map[string]int{}}
	thread := &starlark.Thread{Name: s.file, Print: func(_ *starlark.Thread, text string) { r.print(text, s.build != nil) }}
	thread.SetLocal(runKey, r)
	thread.SetMaxExecutionSteps(1) // so that every step comes to OnMaxSteps
	thread.OnMaxSteps = func(t *starlark.Thread) {
		if err := r.check(t); err != nil {
			t.Cancel(err.Error())
		}
	}
	done := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- fmt.Errorf("the interpreter failed: %v", r)
			}
		}()
		done <- do(thread)
	}()
	defer thread.Cancel("abandoned")
	for tick, late := time.Tick(measureEvery), time.After(maxRunTime); ; {
		select {
		case <-tick:
			r.due.Store(true)
		case err := <-done:
			return s.located(err)
		case <-ctx.Done():
			return ctx.Err()
		case <-late:
			return fmt.Errorf("%s: the script ran longer than the limit of %s", s.file, maxRunTime)
		}
	}
}

// print passes on a text as often as one run prints it, so that only the repeats of later builds are dropped.
func (r *run) print(text string, building bool) {
	r.printed[text]++
	if building {
		notice.SayAgain(r.ctx, text, r.printed[text])
	} else {
		notice.SayAgain(r.ctx, text, -r.printed[text])
	}
}

// charge counts steps for work that the interpreter takes as one, and holds the run to its limits.
func charge(thread *starlark.Thread, steps int) error {
	thread.Steps += uint64(min(max(steps, 0), maxSteps))
	return runOf(thread).check(thread)
}

func (r *run) check(thread *starlark.Thread) error {
	switch {
	case thread.Steps >= maxSteps:
		return errSteps
	case r.due.Load():
		r.due.Store(false)
		return r.checkMemory()
	}
	return nil
}

// checkMemory measures how far the heap has grown. To count what a script
// allocates instead would refuse one that makes much and keeps little.
func (r *run) checkMemory() error {
	growth := func() uint64 { return max(heapBytes(), r.heap) - r.heap }
	// The other half of the address space is for garbage, and for a list that is copied as it grows.
	limit, cause := maxMemory, "the limit"
	if half := startingRoom / 2; half < limit {
		limit, cause = half, "half of what ulimit -v leaves"
	}
	if growth() <= max(limit, r.nextGC) {
		return nil
	}
	runtime.GC()
	held := growth()
	if r.nextGC = held + limit/8; held <= limit {
		return nil
	}
	return fmt.Errorf("the script holds more than %.3g GB of memory, which is %s; look for a list that grows without end, or round long numbers",
		float64(limit)/(1<<30), cause)
}

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
