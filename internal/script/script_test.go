package script_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"go.starlark.net/starlark"
	"golang.org/x/sync/errgroup"

	"github.com/hardness/hardness/internal/script"
	"github.com/hardness/hardness/testdata/testkit"
)

// The numbers, the limits and the advice are tested on family scripts, in instances/load.

const functions = `param("a", 1/2)
param("b", 3)
def some(x, b): return x + b
def shadows(a, *, b): return a + b
def every(x, **given): return x + given["a"] + given["b"]
def count(n):
    for i in range(n): pass
    return n
`

func load(t testing.TB, steps uint64) *script.Script {
	return testkit.Must(script.Load(t.Context(), "a.star", functions, script.Dialect{Steps: steps}))
}

func TestAFunctionGetsTheParametersThatItNames(t *testing.T) {
	s := load(t, 0)
	args := map[string]*big.Rat{"a": big.NewRat(1, 4), "b": big.NewRat(10, 1)}
	for name, want := range map[string]string{"some": "11", "shadows": "11", "every": "45/4", "count": "1"} {
		if got, err := s.Func(name, 1).With(args).Call(s.NewThread(t.Context()), starlark.MakeInt(1)); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v; want %s", name, got, err, want)
		}
	}
	if s.Func("absent", 0) != nil {
		t.Error("found a function that is not defined")
	}
}

func TestEachCallHasItsOwnBudget(t *testing.T) {
	s := load(t, 5000)
	count := s.Func("count", 1)
	var group errgroup.Group
	for range 4 {
		group.Go(func() error {
			thread := s.NewThread(t.Context())
			for range 20 {
				_, err := count.Call(thread, starlark.MakeInt(10_000))
				testkit.WantError(t, err, "a.star:7: the script took more than the limit of 5000 steps")
				if _, err := count.Call(thread, starlark.MakeInt(200)); err != nil {
					return err
				}
			}
			return nil
		})
	}
	testkit.Must(0, group.Wait())
}

func TestAContextEndsACall(t *testing.T) {
	s := load(t, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Func("count", 1).Call(s.NewThread(ctx), starlark.MakeInt(1e6)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func BenchmarkCall(b *testing.B) {
	s := load(b, 0)
	f, thread := s.Func("some", 1).With(map[string]*big.Rat{"b": big.NewRat(1, 3)}), s.NewThread(b.Context())
	for b.Loop() {
		testkit.Must(f.Call(thread, starlark.MakeInt(1)))
	}
}
