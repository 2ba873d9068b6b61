// Package claims establishes the numerical claims of "Setting Targets is All You
// Need" (Chen, Sun and Tang, EC 2024), and this module's own bound.
package claims

import (
	"cmp"
	"context"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/internal/spell"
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
}

// Step is one part of an argument.
type Step struct {
	Holds bool
	Text  string
}

// Options refines the claims. Zero fields take the defaults.
type Options struct {
	Digits int // the decimals to which constants are enclosed; steps show at least 12
	N      int // the steps of the grids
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

// calculationOnly is the caveat of a claim that proves a theorem's arithmetic.
const calculationOnly = "the calculation is proved; the step from it to algorithms is the paper's argument, whose lemmas are only tested."

// guaranteeOnly is that of a claim about what an algorithm reaches.
const guaranteeOnly = "a ratio that an algorithm reaches. The calculation is proved, and the paper's lemmas are only tested."

func allClaims() []claim {
	const upToResidual = " What is tight holds up to the residual shown, which is charged to the bound."
	return []claim{
		{"general-certificate", "Sec 5.1", "", Proved,
			"The stated (mu, lambda) is non-negative, normalised and feasible on the whole of [1, phi]." + upToResidual,
			func(a *argument) { a.generalCertificate() }},
		{"general-bound", "Thm 5.1", "0.8293", Proved,
			"The objective of the stated (mu, lambda) agrees with the closed form and is at most 0.8293." + upToResidual,
			(*argument).generalBound},
		{"tvd-certificate", "Sec 5.2", "", Proved,
			"c, a and b match the printed digits, and lambda is feasible on the whole of [c, 1]." + upToResidual,
			func(a *argument) { a.tvdCertificate() }},
		{"tvd-bound", "Thm 5.2", "0.7582", Proved,
			"The continuous program of Section 5.2 is at most mu = 0.758183... <= 0.7582. Given Lemmas 5.1 and 5.2, that bounds TVD." + upToResidual,
			(*argument).tvdBound},
		{"ladder-lp", "Sec 5.1", "", Proved,
			"On this grid the program of Section 5.1 has the value shown, within a step of its limit.",
			func(a *argument) { a.program("ladder-lp") }},
		{"free-reward-lp", "Sec 5.2", "", Proved,
			"On this grid the program of Section 5.2 has the value shown, within a step of its limit.",
			func(a *argument) { a.program("free-reward-lp") }},
		{"ladder-continuous", "Thm 5.1", "0.8293", Proved,
			"From strategies on a grid alone, with no stated certificate: the continuous program of Section 5.1 is at most 0.8293.",
			func(a *argument) { a.continuous("ladder-lp", "0.8293") }},
		{"tvd-continuous", "Thm 5.2", "0.7582", Proved,
			"From strategies on a grid alone, with no stated certificate: the continuous program of Section 5.2 is at most 0.7582.",
			func(a *argument) { a.continuous("free-reward-lp", "0.7582") }},
		{"tva-ratio", "Thm 3.2", "0.656", Proved,
			"The stated density has mass 1 and meets its inequality for every y in [1/2, 1]. Given Lemma 3.1, TVA reaches that ratio." + upToResidual,
			func(a *argument) { a.ratio("tva-lp", "0.523", "0.656") }},
		{"tvd-ratio", "Thm 4.1", "0.732", Proved,
			"The stated density has mass 1 and meets equation (1) for every y in [1/2, 1]. Given Lemma 4.1, TVD reaches that ratio." + upToResidual,
			func(a *argument) { a.ratio("tvd-lp", "0.555", "0.732") }},
		{"golden-ratio", "Thm 3.1", "0.618", Proved,
			"The target E[max]/phi balances both cases of Lemma 3.1, and no deterministic rule beats 1/phi on the ladder as its step shrinks." + upToResidual,
			func(a *argument) { a.goldenRatio(a.phi()) }},
		{"ladder-instance", "Thm 5.1", "0.8293", Proved,
			"From its boxes alone: on a real ladder no randomised order-unaware algorithm beats 0.8293.",
			(*argument).ladderInstance},
		{"tvd-instance", "Lem 5.2", "0.7582", Tested,
			"On the real free-reward instance OPT and TVD follow Section 5.2, and the best TVD ratio falls toward 0.7582.",
			(*argument).tvdInstance},
		{"threshold-lemma", "Lem 2.1", "", Tested,
			"A single threshold earns at least its revenue and utility.",
			func(a *argument) { a.onRandomOrders(thresholdLemma) }},
		{"tva-lemma", "Lem 3.1", "", Tested,
			"TVA earns g0 if g0 <= OPT, and E[max] - g0 otherwise.",
			func(a *argument) { a.onRandomOrders(tvaLemma) }},
		{"tvd-lemma", "Lem 4.1", "", Tested,
			"TVD earns g0 if g0 <= OPT, and otherwise E[max] - g0 and, for g0 <= E[max], g0/2.",
			func(a *argument) { a.onRandomOrders(tvdLemma); a.lemmaCounterexample() }},
		{"split-ladder-bound", "", "", Proved,
			"No randomised order-unaware algorithm has an order-competitive ratio above 0.825.",
			(*argument).splitLadderBound},
	}
}

// IDs returns the names of all claims.
func IDs() (ids []string) {
	for _, c := range allClaims() {
		ids = append(ids, c.id)
	}
	return ids
}

// Run argues the named claims, or all of them if none is named. A claim that
// does not hold is a Result, not an error.
func Run(ctx context.Context, o Options, ids ...string) ([]Result, error) {
	o = Options{cmp.Or(o.Digits, defaultDigits), cmp.Or(o.N, defaultN)}
	if o.Digits < 1 || o.Digits > maxDigits {
		return nil, fault.Inputf("digits must be from 1 to the limit of %d, not %d", maxDigits, o.Digits)
	}
	if o.N < 1 || o.N > maxN {
		return nil, fault.Inputf("n must be from 1 to the limit of %d, not %d", maxN, o.N)
	}
	all, known := allClaims(), IDs()
	if len(ids) == 0 {
		ids = known
	}
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return nil, spell.Unknown("claim", id, known)
		}
	}
	results := make([]Result, len(ids))
	var group errgroup.Group
	var done atomic.Int64
	const waiting = 2 // claims that may only wait for the certificate that they share
	group.SetLimit(runtime.GOMAXPROCS(0) + waiting)
	shared := &certificates{}
	for i, id := range ids {
		group.Go(func() error {
			if ctx.Err() == nil {
				results[i] = all[slices.Index(known, id)].run(newArgument(progress.With(ctx, nil), o, shared))
			}
			return progress.Report(ctx, "verifying", int(done.Add(1)), len(ids))
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, nil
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
