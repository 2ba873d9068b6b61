package paper

import (
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/symbolic"
	"github.com/hardness/hardness/lp"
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
func LimitOf(t lp.Target, set instances.Args, class instances.Class) *Limit {
	builtIn, err := lp.Find(t.Family.Name)
	if err != nil || class != "" && class != instances.Any {
		return nil
	}
	for _, p := range builtIn.Family.Params {
		if v := set[p.Name]; p.Name != "n" && v != nil && v.Cmp(p.Default) != 0 {
			return nil
		}
	}
	one := One(roughBits)
	l := &Limit{shift: one.Frac(0, 1), Last: one.Frac(0, 1)}
	switch name := t.Family.Name; name {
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
