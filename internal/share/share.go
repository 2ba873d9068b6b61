// Package share tells a solve, through its context, that it runs beside others.
// A search's answer depends on its memory, so it cannot just be given less: it
// plans for the whole, and gives up if it would take more than its share.
package share

import (
	"context"
	"errors"
)

type key struct{}

// ErrExceeded is the error of a solve that has to run alone.
var ErrExceeded = errors.New("a solve needs more than its share of the memory")

// With returns a context in which a solve may take only one of so many parts of its memory.
func With(ctx context.Context, parts int) context.Context {
	return context.WithValue(ctx, key{}, parts)
}

// Parts returns the number of solves that share the memory.
func Parts(ctx context.Context) int {
	parts, _ := ctx.Value(key{}).(int)
	return max(1, parts)
}
