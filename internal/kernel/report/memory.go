package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/hardness/hardness/internal/kernel"
)

// defaultMemory limits the bytes that a check holds, unless GOMEMLIMIT does.
const defaultMemory = 8 << 30

type outcome struct {
	certificate *kernel.Certificate
	bounds      kernel.Bounds
	err         error
}

// check reads and checks a certificate, and gives up once that holds too much memory. A short
// file can ask for any amount: the limits on counts and on the length of a fraction multiply.
//
// Not every loop can be stopped, so the process should end soon after such a refusal, or the end of the context.
func check(ctx context.Context, in io.Reader) outcome {
	limit := debug.SetMemoryLimit(-1) // this only reads it
	if limit == math.MaxInt64 {
		limit = defaultMemory
		debug.SetMemoryLimit(limit)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		if o.certificate, o.err = kernel.Read(in); o.err == nil {
			o.bounds, o.err = kernel.Check(ctx, o.certificate)
		}
		done <- o
	}()
	held := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		select {
		case o := <-done:
			return o
		case <-ctx.Done():
			return outcome{err: ctx.Err()}
		case <-time.After(50 * time.Millisecond):
		}
		if metrics.Read(held); held[0].Value.Uint64() > uint64(limit) {
			return outcome{err: fmt.Errorf("too large: the check holds more than the limit of %d MiB of memory; to allow more, set GOMEMLIMIT, as in GOMEMLIMIT=32GiB", limit>>20)}
		}
	}
}
