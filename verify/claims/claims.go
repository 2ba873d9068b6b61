// Package claims establishes the numerical claims of "Setting Targets is All You
// Need" (Chen, Sun and Tang, EC 2024), and this module's own bound.
package claims

import (
	"cmp"
	"context"
	"math/big"
	"runtime"
	"slices"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/verify/coq"
)

// Status is the verdict on a claim.
type Status string

// The verdicts.
const (
	Proved Status = "proved" // rigorous over the claim's whole range
	Tested Status = "tested" // true in finitely many cases, and said of more
	Failed Status = "failed"
)

// Result is the outcome of one claim.
type Result struct {
	ID        string
	Status    Status
	Theorem   string // where the paper says it; "" for this module's own result
	Figure    string // the paper's figure, if it prints one
	Statement string
	// Lower and Upper enclose the claim's value. Either may be nil.
	Lower, Upper *big.Rat
	Remark       string // a few words, where there is no value
	Caveat       string // what the value alone could be mistaken for, if anything
	Steps        []Step

	// Certificate is the lines of the stated certificate that was checked, if any, in the paper's symbols.
	Certificate []string
	// Coq names the theorems of coq.WritePaper that prove the claim for algorithms. They are run only with Options.Coq.
	Coq []string
}

// Step is one part of an argument.
type Step struct {
	Holds bool
	Text  string
}

// Options refines the claims. Zero fields take the defaults.
type Options struct {
	Digits int  // the decimals to which constants are enclosed; steps show at least 12
	N      int  // the steps of the grids
	Coq    bool // have coqc check the claims that are theorems in Coq, which makes the lemmas Proved
}

// The defaults and limits of Options.
const (
	defaultDigits = 40
	maxDigits     = game.MaxDigits
	defaultN      = 100_000
	maxN          = 10_000_000
)

type claim struct {
	id, theorem, figure string
	status              Status // if every step holds
	statement           string
	argue               func(*argument)
}

// IDs returns the names of all claims.
func IDs() (ids []string) {
	for _, c := range allClaims() {
		ids = append(ids, c.id)
	}
	return ids
}

// Run argues the named claims, or all of them if none is named. A claim that
// does not hold is a Result, not an error. A name may also be a place in the paper, such as
// "5.1" or "Thm 3.2". If the context ends, its error comes with the claims that were finished.
func Run(ctx context.Context, o Options, ids ...string) ([]Result, error) {
	o.Digits, o.N = cmp.Or(o.Digits, defaultDigits), cmp.Or(o.N, defaultN)
	if o.Digits < 1 || o.Digits > maxDigits {
		return nil, fault.Inputf("digits must be from 1 to the limit of %d, not %d", maxDigits, o.Digits)
	}
	if o.N < 1 || o.N > maxN {
		return nil, fault.Inputf("n must be from 1 to the limit of %d, not %d", maxN, o.N)
	}
	all, known := allClaims(), IDs()
	ids, err := find(ids)
	if err != nil {
		return nil, err
	}
	var checked []string
	if o.Coq {
		_ = progress.Report(ctx, "running coqc", 0, 0) // CheckPaper sees the context too
		if checked, err = coq.CheckPaper(ctx); err != nil {
			return nil, err
		}
	}
	type outcome struct {
		i int
		Result
	}
	finished := make(chan outcome, len(ids))
	const waiting = 2 // claims that may only wait for the certificate that they share
	slots, shared := make(chan struct{}, runtime.GOMAXPROCS(0)+waiting), &certificates{}
	go func() {
		for i := 0; i < len(ids) && ctx.Err() == nil; i++ {
			slots <- struct{}{}
			go func() {
				defer func() { <-slots }()
				r := all[slices.Index(known, ids[i])].run(newArgument(progress.With(ctx, nil), o, shared))
				if r.credit(checked); ctx.Err() == nil { // or else a step may have failed only because it was stopped
					finished <- outcome{i, r}
				}
			}()
		}
	}()
	results := make([]Result, len(ids))
	for done := 1; done <= len(ids) && err == nil; done++ {
		select {
		case o := <-finished:
			results[o.i] = o.Result
			_ = progress.Report(ctx, "verifying", done, len(ids)) // the next turn sees the context
		case <-ctx.Done(): // a claim that is slow to stop must not hold back the finished ones
			err = ctx.Err()
		}
	}
	return slices.DeleteFunc(results, func(r Result) bool { return r.ID == "" }), err
}

func (c claim) run(a *argument) Result {
	c.argue(a)
	r := a.result
	r.ID, r.Theorem, r.Figure, r.Statement, r.Status = c.id, c.theorem, c.figure, c.statement, c.status
	if !a.holds() {
		// A figure next to a failed claim could be cited by mistake.
		r.Status, r.Lower, r.Upper, r.Remark, r.Caveat = Failed, nil, nil, "", ""
	}
	return r
}
