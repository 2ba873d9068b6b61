package paper

import (
	"math/big"

	"github.com/hardness/hardness/internal/kernel/boxes"
	exact "github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/symbolic"
)

// roughBits is the precision for tables and plots.
const roughBits = 96

// Limit is what the paper says of a built-in target as its grid gets finer.
type Limit struct {
	Value number
	Last  number // the weight of the ladder's order pi
	Dual  bool   // whether the curve is the paper's lambda, and not its rho

	curve symbolic.Piecewise
	shift number // from the curve's variable to the grid's: 1 - c in Section 5.2
}

// LimitOf returns the limit of a built-in target. It returns nil if the paper
// gives none, or if the class or a parameter other than n is not the default.
func LimitOf(name string, set map[string]*big.Rat, class boxes.Class) *Limit {
	for param, v := range set {
		if usual := Defaults()[param]; param != "n" && (usual == nil || v.Cmp(usual) != 0) {
			return nil
		}
	}
	if boxes.Targeted(class) {
		return nil
	}
	var err error
	one := One(roughBits)
	l := &Limit{shift: one.Frac(0, 1), Last: one.Frac(0, 1)}
	switch name {
	case "ladder-lp", "ladder":
		g := NewGeneral(one)
		l.Value, l.Last, l.Dual = g.Gamma, g.Mu, true
		l.curve, err = g.Lambda.On(one, Phi(one))
	case "free-reward-lp":
		var found []number
		if found, err = DetectionRoots(one); err == nil {
			d := NewDetection(found[0])
			l.Value, l.shift, l.Dual = d.Mu, one.Sub(d.C), true
			l.curve, err = d.Lambda.On(d.C.Sub(l.shift), d.C)
		}
	case "tva-lp", "tvd-lp":
		var targets Targets
		if targets, err = NewTargets(one, name == "tvd-lp"); err == nil {
			l.Value = targets.Gamma
			l.curve, err = targets.Rho.On(one.Frac(1, 2), one)
		}
	default:
		return nil
	}
	if err != nil {
		return nil
	}
	return l
}

// Density returns the curve and its integral from the start, as functions of the
// grid's variable, in floating point.
func (l *Limit) Density() (density, upTo func(x float64) float64) {
	approximate := func(p symbolic.Piecewise) func(float64) float64 {
		f, shift := p.Approximate(), symbolic.Float(l.shift)
		return func(x float64) float64 { return f(x - shift) }
	}
	running, _ := l.curve.Running()
	return approximate(l.curve), approximate(running)
}

// Defaults returns the fractions that stand for the paper's constants in exact data.
func Defaults() map[string]*big.Rat {
	return map[string]*big.Rat{"top": exact.Phi(), "c": exact.Must("0.583027"), "delta": new(big.Rat)}
}
