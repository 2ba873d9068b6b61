// Package play plays an algorithm exactly on the orders of an instance, and searches for an instance
// on which it does badly. The algorithm may be one of the paper's, a script, or a Go type.
//
// Every result is about that one algorithm. It is computed outside the checker, and has no certificate.
package play

import (
	"context"
	"io"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/script"
	"github.com/hardness/hardness/verify/play/internal/course"
	"github.com/hardness/hardness/verify/play/internal/scripted"
)

// Algorithm is an order-unaware algorithm. Its methods are:
//
//	Start(ctx context.Context, boxes []instances.Box) ([]Move, error)
//	Step(ctx context.Context, state State, box instances.Box, later []instances.Box) ([]Move, error)
//
// Start gives the first state. Step gives the threshold for a box, and the state after passing it.
// The boxes, and the later ones, are sorted by name. Of several moves, one is drawn at random.
//
// Both may be called from several goroutines, and must change nothing that they get. Equal arguments
// must give equal moves, since an answer serves every order that leads to the same question.
type Algorithm = course.Algorithm

// Move is what an algorithm may do:
//
//	Weight    *big.Rat // its chance, at any scale; nil means 1
//	Threshold *big.Rat // the least value that it takes; nil passes every finite value
//	State     State
type Move = course.Move

// State is what an algorithm remembers: nil, or any value with a method String, such as a *big.Rat.
// States with the same text are merged, so the text must tell apart those that behave differently.
type State = course.State

// Family makes algorithms from parameters.
type Family struct {
	Name   string
	Params instances.Params
	// Build gets a value for every parameter. It may be called from several goroutines.
	Build func(instances.Args) (Algorithm, error)
}

// Algorithm builds the family's algorithm with the given values in place of the defaults.
func (f Family) Algorithm(set instances.Args) (Algorithm, error) {
	args, err := f.Params.Fill(set)
	if err != nil {
		return nil, fault.Inputf("%s: %w", f.Name, err)
	}
	return f.Build(args)
}

// Read reads a script, as docs/algorithms.md describes it. The name is for errors.
func Read(ctx context.Context, name string, r io.Reader) (Family, error) {
	data, err := document.ReadAll(name, r)
	if err != nil {
		return Family{}, err
	}
	s, err := document.Decode(name, data, func(text string) (*scripted.Script, error) { return scripted.Load(ctx, name, text) })
	if err != nil {
		return Family{}, fault.Input(err)
	}
	return Family{name, script.Params[instances.Param](s.Script), func(args instances.Args) (Algorithm, error) { return s.With(args), nil }}, nil
}
