// Package testkit holds what the tests of several packages share. It imports
// from every floor, so it lives with the test data, and only tests import it.
package testkit

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/sample"
	"github.com/hardness/hardness/lp"
)

// Must returns the value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Root returns the folder of the module.
func Root() string {
	dir := Must(os.Getwd())
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || dir == filepath.Dir(dir) {
			return dir
		}
		dir = filepath.Dir(dir)
	}
}

// Need skips a test if something that it needs is missing, but fails it in CI.
func Need(t testing.TB, missing error) {
	t.Helper()
	if missing != nil && os.Getenv("CI") != "" {
		t.Fatal(missing)
	}
	if missing != nil {
		t.Skip(missing)
	}
}

// NeedTool is Need for a program on the path.
func NeedTool(t testing.TB, name string) {
	t.Helper()
	_, err := exec.LookPath(name)
	Need(t, err)
}

// Reference is a line of the table of reference values.
type Reference struct {
	What, Parameters string
	Value            *big.Rat
}

// References returns the reference values.
func References() (all []Reference) {
	for line := range strings.Lines(string(Must(os.ReadFile(filepath.Join(Root(), "testdata", "reference-values.tsv"))))) {
		if f := strings.Split(line, "\t"); len(f) == 3 && f[0] != "what" {
			all = append(all, Reference{f[0], f[1], number.Must(f[2])})
		}
	}
	return all
}

// Target returns a built-in target, or the game file of that name among the examples.
func Target(name string) lp.Target {
	if filepath.Ext(name) != ".yaml" {
		return Must(lp.Find(name))
	}
	return Must(lp.ReadGame(name, bytes.NewReader(Must(os.ReadFile(filepath.Join(Root(), "docs", "examples", "games", name))))))
}

// Game builds a game from words such as "ladder n=2 class=tvd".
func Game(spec string) lp.Game {
	words := strings.Fields(spec)
	args, class := instances.Args{}, ""
	for _, word := range words[1:] {
		if name, value, _ := strings.Cut(word, "="); name == "class" {
			class = value
		} else {
			args[name] = number.Must(value)
		}
	}
	g := Must(Target(words[0]).Game(args))
	if class != "" {
		g.Class = instances.Class(class)
	}
	return g
}

// Rats reads numbers that spaces separate.
func Rats(text string) (numbers []*big.Rat) {
	for word := range strings.FieldsSeq(text) {
		numbers = append(numbers, number.Must(word))
	}
	return numbers
}

// Near reports whether two numbers are within a distance.
func Near(x, y *big.Rat, distance string) bool {
	d := new(big.Rat).Sub(x, y)
	return d.Abs(d).Cmp(number.Must(distance)) <= 0
}

// Random returns a seeded source.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// Instance draws up to most boxes, with all orders, a random subset of them, or all merges of two lanes.
func Instance(r *rand.Rand, most int) *instances.Instance {
	boxes := sample.Boxes(r, most)
	all := Must(instances.AllOrders(boxes...))
	switch kind := r.IntN(4); {
	case kind == 0:
		orders := slices.Collect(all.Orders())
		r.Shuffle(len(orders), func(i, j int) { orders[i], orders[j] = orders[j], orders[i] })
		return Must(all.Only(orders[:1+r.IntN(len(orders))]...))
	case kind == 1 && len(boxes) > 1:
		cut := 1 + r.IntN(len(boxes)-1)
		return Must(instances.Merges(boxes[:cut], boxes[cut:]))
	}
	return all
}

// WantError fails the test unless err holds each of the parts.
func WantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
