package claims

import (
	"fmt"
	"slices"
	"sync"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
)

// statement is a strategy that the paper states, in its game.
type statement struct {
	*game.Game
	gamma enclosure // the value that it is said to prove
	bound enclosure // what it proves; undefined if a step failed
}

func (s statement) constant(text string) enclosure { return paper.Constant(s.Game, text).Interval() }

// stated checks the one stated strategy in the game file of a program, as "verify FILE" does for any game.
func (a *argument) stated(program, name string) (s statement) {
	spec, err := paper.Spec(program)
	if a.fails("reading the game", err) {
		return s
	}
	if a.change != nil {
		a.change(&spec)
	}
	digits := max(a.options.Digits, defaultDigits)
	if s.Game, err = game.New(spec, game.Bits(digits)); a.fails("the constants", err) {
		return s
	}
	a.result.Certificate = certificatesShown[program].lines(a, s)
	side, norm := s.Adversary, "normalisation: the expected optimum under "+name
	if spec.Algorithm != nil {
		side, norm = s.Algorithm, "mass: the integral of "+name
	}
	strategy, err := s.Stated(side)
	if a.fails("the pieces of "+name+" are in order", err) {
		return s
	}
	got, err := strategy.Check(a.ctx, side, digits)
	if a.fails(name+" >= 0 on its whole range", err) {
		return s
	}
	a.step(true, "%s >= 0 on its whole range", name)
	a.equal(norm+" is 1", got.Norm.Interval(), a.one)

	s.gamma, s.bound = s.constant("gamma"), got.Bound.Interval()
	excess, relation := s.bound.Sub(s.gamma), "at most"
	if !side.Upper {
		excess, relation = excess.Neg(), "at least"
	}
	what := fmt.Sprintf("constraint: against every reply from %s to %s, the ratio is %s the stated value", spec.Range[0].Text, spec.Range[1].Text, relation)
	_, residual := excess.Hull(a.zero).Bounds()
	switch {
	case residual == nil:
		a.step(false, "%s: undefined", what)
	case residual.Cmp(residualLimit) > 0:
		a.step(false, "%s: violated by %.3g at %s", what, number.Float(residual), side.Place(got.Choice, got.At))
	default:
		a.step(true, "%s, with a residual of at most %s", what, number.Size(residual))
		a.result.Remark = "feasible, residual <= " + number.Size(residual)
	}
	return s
}

// charged is the last step of a bound, which the paper's figure lies beyond.
func (a *argument) charged(s statement, figure string, upper bool) {
	a.equal("the worst reply gets the stated value", s.bound, s.gamma)
	bound, limit := s.gamma.Hull(s.bound), a.rat(number.Must(figure))
	if upper {
		a.below(bound, limit, "with the residual charged, the bound is in %s, which is <= %s", a.show(bound), figure)
		a.result.Caveat = calculationOnly
	} else {
		a.below(limit, bound, "with the residual charged, the ratio is in %s, which is >= %s", a.show(bound), figure)
		a.result.Caveat = guaranteeOnly
	}
	a.result.Remark = ""
	a.value(bound)
}

// certificates holds the arguments for the paper's two certificates. Two claims begin with each, and it is made once.
type certificates struct{ general, tvd beginning }

type beginning struct {
	once      sync.Once
	statement statement // without its Game, which is not for two claims at once
	result    Result
}

// begin gives a fresh argument the steps that argue takes.
func (a *argument) begin(b *beginning, argue func() statement) statement {
	b.once.Do(func() {
		s := argue()
		b.statement, b.result = statement{gamma: s.gamma, bound: s.bound}, a.result
	})
	a.result = b.result
	a.result.Steps = slices.Clone(b.result.Steps)
	return b.statement
}

func (a *argument) generalCertificate() statement {
	return a.begin(&a.shared.general, func() statement { return a.stated("ladder-lp", "(mu, lambda)") })
}

func (a *argument) generalBound() { a.charged(a.generalCertificate(), "0.8293", true) }

func (a *argument) tvdCertificate() statement {
	return a.begin(&a.shared.tvd, func() statement {
		s := a.stated("free-reward-lp", "lambda")
		if s.Game != nil {
			a.printed("c", s.constant("c"), "0.583027")
			a.printed("a", s.constant("a"), "0.215941")
			a.printed("b", s.constant("b"), "1.300426")
		}
		return s
	})
}

func (a *argument) tvdBound() {
	s := a.tvdCertificate()
	a.printed("mu", s.gamma, "0.758184")
	a.charged(s, "0.7582", true)
}

// ratio checks that a density of targets reaches the paper's figure, given its lemma.
func (a *argument) ratio(program, c, figure string) {
	if s := a.stated(program, "rho"); s.Game != nil {
		a.printed("c", s.constant("c"), c)
		a.printed("Gamma", s.gamma, figure)
		a.charged(s, figure, false)
	}
}

// goldenRatio checks Theorem 3.1 and that it is best possible, for a ladder of any step eps.
//
// A deterministic rule that watches the order pi takes some first rung, or none.
// With none, or the last, it earns 1 where the optimum is phi. With a rung x > 1,
// the order that releases the prize right after x has the optimum x - eps + 1.
func (a *argument) goldenRatio(phi enclosure) {
	ratio, top := a.one.Quo(phi), phi.Quo(phi.Add(a.one))
	a.printed("1/phi", ratio, "0.618")
	a.equal("an overestimate earns E[max] - g0 = (phi - 1) g0, and phi - 1 is 1/phi", phi.Sub(a.one), ratio)
	a.equal("x/(x+1) rises with x, so a rule that takes a rung x > 1 has the ratio x/(x-eps+1) <= phi/(phi+1) + eps/2, "+
		"and any other earns 1 against phi; phi/(phi+1) is 1/phi", top, ratio)
	a.value(ratio.Hull(top))
	a.result.Caveat = guaranteeOnly
}

func (a *argument) phi() enclosure { return a.one.Frac(5, 1).Sqrt().Add(a.one).Mul(a.one.Frac(1, 2)) }
