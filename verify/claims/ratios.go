package claims

import (
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/paper"
	"github.com/hardness/hardness/internal/symbolic"
)

func (a *argument) statedRatio(detection bool) {
	t, err := paper.NewTargets(a.one, detection)
	if !a.fails("isolating c", err) {
		a.ratio(t, detection)
	}
}

// ratio checks that a density of targets reaches its Gamma, given Lemma 3.1, or
// with detection Lemma 4.1.
func (a *argument) ratio(t paper.Targets, detection bool) {
	c, figure, over := "0.523", "0.656", "(1-x)"
	if detection {
		c, figure, over = "0.555", "0.732", "max(x/2, 1-x)"
	}
	a.printed("c", t.C, c)
	a.printed("Gamma", t.Gamma, figure)
	half := a.one.Frac(1, 2)
	rho := a.density("rho", t.Rho, half, a.one)
	if rho == nil {
		return
	}
	_, mass := rho.Running()
	a.equal("mass: the integral of rho over [1/2, 1] is 1", mass, a.one)

	under, _ := rho.Times(a.line(a.zero, 1)).Running()
	// Either side of the max is at most the max, so the choice can only lose.
	lost, overTotal := rho.Map(func(i int) symbolic.Func {
		if _, mid, _ := rho[i].From.Hull(rho[i].To).Ends(); detection && mid.Sub(a.one.Frac(2, 3)).Sign() > 0 {
			return rho[i].Times(symbolic.Line{Base: a.zero, Slope: half})
		}
		return rho[i].Times(a.line(a.one, -1))
	}).Running()
	shortfall := rho.Map(func(i int) symbolic.Func {
		return lost[i].Plus(under[i].Times(a.line(a.one.Neg(), 0))).PlusLine(symbolic.Line{Base: overTotal.Neg(), Slope: t.Gamma})
	})
	residual := a.everywhere("constraint: the integrals of x rho(x) up to y and of "+over+" rho(x) from y add up to >= Gamma y for all y in [1/2, 1]",
		shortfall, residualLimit, "y", a.zero)

	// Since y >= 1/2, the density rho/mass reaches (Gamma - 2 residual) / mass.
	reached := t.Gamma.Hull(t.Gamma.Sub(residual.Quo(half)).Quo(mass))
	a.below(a.rat(number.Must(figure)), reached, "with the residual charged, the ratio is in %s, which is >= %s", a.show(reached), figure)
	a.value(reached)
	a.result.Caveat = calculationOnly
}

// goldenRatio checks Theorem 3.1 and that it is best possible, for a ladder of any step eps.
//
// A deterministic rule that watches the order pi takes some first rung, or none.
// With none, or the last, it earns 1 where the optimum is phi. With a rung x > 1,
// the order that releases the prize right after x has the optimum x - eps + 1.
func (a *argument) goldenRatio(phi enclosure) {
	ratio := a.one.Quo(phi)
	a.printed("1/phi", ratio, "0.618")
	a.equal("an overestimate earns E[max] - g0 = (phi - 1) g0, and phi - 1 is 1/phi", phi.Sub(a.one), ratio)
	rungs := symbolic.Piecewise{{From: a.one, To: phi, Func: symbolic.Func{}.PlusLine(symbolic.Line{Base: ratio.Neg(), Slope: a.one.Sub(ratio)})}}
	residual := a.everywhere("constraint: x <= (x+1)/phi for all x in [1, phi]; so a rule that takes a rung x > 1 has the ratio "+
		"x/(x-eps+1) <= 1/phi + eps/2, and any other earns 1 against phi", rungs, residualLimit, "x", a.zero)
	a.value(ratio.Add(residual).Hull(ratio))
	a.result.Caveat = calculationOnly
}
