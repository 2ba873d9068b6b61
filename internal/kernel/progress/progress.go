// Package progress carries news of long work through a context to whoever shows it.
package progress

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Listener hears that done of total steps of a stage are finished. A total of
// zero means that it is not known. Calls may come from several goroutines.
type Listener func(stage string, done, total int)

type key struct{}

// With returns a context whose work reports to listen; nil silences it.
func With(ctx context.Context, listen Listener) context.Context {
	return context.WithValue(ctx, key{}, listen)
}

// Report tells the listener, if there is one, and returns the context's error.
func Report(ctx context.Context, stage string, done, total int) error {
	if listen, _ := ctx.Value(key{}).(Listener); listen != nil {
		listen(stage, done, total)
	}
	return ctx.Err()
}

// Tick is Report for a hot loop: it acts on one step in 256.
func Tick(ctx context.Context, stage string, done, total int) error {
	if done&255 != 0 {
		return nil
	}
	return Report(ctx, stage, done, total)
}

// Each calls do(0) to do(n-1) on all cores, and starts no more calls once one has
// failed. It returns the error of the first that failed, as one core would.
func Each(ctx context.Context, stage string, n int, do func(i int) error) error {
	var next atomic.Int64
	var failed atomic.Bool
	var workers sync.WaitGroup
	errs := make([]error, n)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1) - 1)
				if i >= n {
					return
				}
				if errs[i] = Report(ctx, stage, i, n); errs[i] == nil {
					errs[i] = do(i)
				}
				failed.CompareAndSwap(false, errs[i] != nil)
			}
		})
	}
	workers.Wait()
	return cmp.Or(errs...)
}
