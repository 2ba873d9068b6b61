// Package notice carries remarks that are no errors, such as warnings and what a
// script prints, through a context to whoever shows them.
package notice

import (
	"context"
	"fmt"
	"hash/maphash"
	"os"
	"strings"
	"sync"
	"unicode"
)

// Listener hears a notice. The text has no final line end, and no control
// characters but line ends and tabs. Calls come one at a time.
type Listener func(text string)

// maxRemembered bounds the memory that telling repeats takes. Later notices are still said.
const maxRemembered = 1 << 20

// audience is a listener and what it has heard.
type audience struct {
	sync.Mutex
	listen Listener
	heard  map[uint64]bool
}

type key struct{}

var (
	seed          = maphash.MakeSeed()
	standardError = &audience{listen: func(text string) { fmt.Fprintln(os.Stderr, text) }, heard: map[uint64]bool{}}
)

// With returns a context whose notices go to listen; nil silences them.
func With(ctx context.Context, listen Listener) context.Context {
	return context.WithValue(ctx, key{}, &audience{listen: listen, heard: map[uint64]bool{}})
}

// Say tells the context's listener, or standard error if there is none. A search
// builds an instance thousands of times, so a listener hears each text once.
func Say(ctx context.Context, text string) { SayAgain(ctx, text, 0) }

// SayAgain is Say for a text that is meant to repeat: it is heard once for each turn.
func SayAgain(ctx context.Context, text string, turn int) {
	a, ok := ctx.Value(key{}).(*audience)
	if !ok {
		a = standardError
	}
	id := maphash.String(seed, text) + uint64(turn)
	a.Lock()
	defer a.Unlock()
	if a.listen == nil || a.heard[id] {
		return
	}
	if len(a.heard) < maxRemembered {
		a.heard[id] = true
	}
	a.listen(strings.Map(harmless, text))
}

// harmless replaces a character that could steer a terminal.
func harmless(r rune) rune {
	if r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
		return unicode.ReplacementChar
	}
	return r
}

// Warner returns a function that says a text as a warning.
func Warner(ctx context.Context) func(text string) {
	return func(text string) { Say(ctx, "warning: "+text) }
}
