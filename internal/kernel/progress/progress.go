// Package progress carries news of long work through a context to whoever shows it.
package progress

import "context"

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
