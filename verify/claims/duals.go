package claims

import (
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/symbolic"
)

// Both duals weigh the orders. If no strategy earns more than the objective plus
// a residual against those weights, and the weighted optimum is norm, then no
// mix of strategies has a ratio above (objective + residual) / norm.

// generalCertificate checks the dual of Section 5.1. It returns the objective
// and the bound that it proves.
func (a *argument) generalCertificate(g paper.General) (objective, bound enclosure) {
	phi := paper.Phi(a.one)
	a.below(a.zero, g.Mu, "mu > 0: it is in %s", a.show(g.Mu))
	lambda := a.density("lambda", g.Lambda, a.one, phi)
	if lambda == nil {
		return objective, bound
	}
	mass, total := lambda.Running()
	moment, totalMoment := lambda.Times(a.line(a.zero, 1)).Running()
	weighted := total.Add(totalMoment)
	objective = g.Mu.Add(weighted)
	norm := phi.Mul(g.Mu).Add(weighted)
	a.equal("normalisation: phi mu + the integral of lambda(x) (x+1) over [1, phi] is 1", norm, a.one)
	constraint := lambda.Map(func(i int) symbolic.Func {
		return mass[i].Times(a.line(a.one.Neg(), 1)).
			Plus(moment[i].Times(a.line(a.one.Neg(), 0))).
			PlusLine(symbolic.Line{Base: g.Mu.Neg(), Slope: g.Mu})
	})
	residual := a.everywhere("constraint: mu (x-1) + the integral of lambda(y) (x-y-1) over [1, x] is <= 0 for all x in [1, phi]",
		constraint, residualLimit, "x", a.zero)
	a.remarkResidual(residual)
	return objective, objective.Add(residual).Quo(norm)
}

func (a *argument) generalBound(g paper.General) {
	objective, bound := a.generalCertificate(g)
	a.equal("the objective is the closed form of Theorem 5.1", objective, g.Gamma)
	a.charged(g.Gamma.Hull(bound), "0.8293")
}

// charged is the last step of a bound.
func (a *argument) charged(bound enclosure, figure string) {
	a.below(bound, a.rat(number.Must(figure)), "with the residual charged, the bound is in %s, which is <= %s", a.show(bound), figure)
	a.result.Remark, a.result.Caveat = "", calculationOnly
	a.value(bound)
}

func (a *argument) withDetection(argue func(paper.Detection)) {
	roots, err := paper.DetectionRoots(a.one)
	if !a.fails("isolating c", err) {
		a.step(true, "the equation for c has two roots in [0.501, 0.999]; the second, in %s, is not the one meant", roots[1])
		argue(paper.NewDetection(roots[0]))
	}
}

// tvdCertificate checks the dual of Section 5.2, and returns the bound that it proves.
func (a *argument) tvdCertificate(d paper.Detection) (bound enclosure) {
	a.printed("c", d.C, "0.583027")
	a.printed("a", d.A, "0.215941")
	a.printed("b", d.B, "1.300426")
	rest := a.one.Sub(d.C)
	lambda := a.density("lambda", d.Lambda, d.C.Sub(rest), d.C)
	if lambda == nil {
		return bound
	}
	mass, total := lambda.Running()
	_, norm := lambda.Times(a.line(rest, 1)).Running()
	a.equal("normalisation: the integral of (1-c+x) lambda(x) over [2c-1, c] is 1", norm, a.one)

	// With x = y - (1-c), target y earns y (total - mass(x)) + max(1-c, x) mass(x).
	// Since mass >= 0, that is at most mu if it is with either side of the max.
	residual := a.zero
	for _, side := range []struct {
		name string
		less symbolic.Line // that side, less y
	}{{"1-c", a.line(a.zero, -1)}, {"y-(1-c)", a.line(rest.Neg(), 0)}} {
		constraint := mass.Map(func(i int) symbolic.Func {
			return mass[i].Times(side.less).PlusLine(symbolic.Line{Base: total.Mul(rest).Sub(d.Mu), Slope: total})
		})
		residual = residual.Hull(a.everywhere("constraint: target y earns <= mu for all y in [c, 1], if an overestimate earns "+side.name,
			constraint, residualLimit, "y", rest))
	}
	a.remarkResidual(residual)
	return d.Mu.Add(residual).Quo(norm)
}

func (a *argument) tvdBound(d paper.Detection) {
	bound := a.tvdCertificate(d)
	a.printed("mu", d.Mu, "0.758184")
	a.charged(d.Mu.Hull(bound), "0.7582")
}
