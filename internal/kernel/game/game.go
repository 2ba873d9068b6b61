// To read this package, begin with worst.go, which holds the invariant. Then play.go and sums.go give the expected payoff,
// grid.go and gaps.go check a mix on a grid, and stated.go, piece.go and cell.go check a stated strategy.
// docs/formulas-checked.md gives the whole argument.

package game

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/formula"
)

type (
	expr = formula.Expr
	num  = formula.Real
)

// Limits on a game.
const (
	MaxConstants = 200
	maxChoices   = 32
	maxParts     = 1000
)

// Game is a Spec with its formulas read, at one precision.
type Game struct {
	Spec   Spec
	Scope  *formula.Scope
	Lo, Hi num
	Cost   bool
	// Proviso is a sentence that every statement about the game must end with, or empty.
	Proviso string
	// Algorithm and Adversary are the game as each player sees it.
	Algorithm, Adversary *Side
}

// Side is the game for a player who mixes own choices, against one reply. What a
// mix guarantees is the worst, over the replies, of
//
//	E[payoff] / (E[Norm(own)] Scale(reply)).
//
// The optimum is the adversary's Norm and the algorithm's Scale, and the other is 1.
type Side struct {
	Player      string
	Own         formula.Vars
	Upper       bool // whether the worst is the greatest, and so an upper bound
	Norm, Scale *expr

	Payoff [3]*expr // where the own point is below, at and above the reply
	// If the payoff Splits, Below and Above are the first and the last of these as sums of products.
	Splits       bool
	Below, Above []Term

	Extras, Replies []Extra   // the choices off the range: the own, and the opponent's
	Against         [][]*expr // the payoff of each Extra against each of the Replies
}

// opt returns the optimum: the other of the two is One.
func (s *Side) opt() *expr { return s.Norm.Times(s.Scale) }

// Term is the product of a formula of the own point and one of the reply.
type Term struct{ Own, Reply *expr }

// Extra is a Choice. Its Opt is its Norm or its Scale.
type Extra struct {
	Name        string
	Payoff, Opt *expr
}

// reader reads formulas, and keeps the first error.
type reader struct {
	*Game
	err error
}

// read reads the formula under a key. The key stands for its place if it has none.
func (r *reader) read(s formula.Source, key string, vars formula.Vars) *expr {
	if s.Place = cmp.Or(s.Place, key); s.Text == "" {
		r.failf("%s is missing", s.Place)
	}
	if r.err != nil {
		return formula.Zero
	}
	e, err := r.Scope.Read(s, vars)
	r.err = err
	return cmp.Or(e, formula.Zero)
}

func (r *reader) failf(format string, args ...any) {
	r.err = cmp.Or(r.err, fault.Inputf(format, args...))
}

func (r *reader) payoff(p Payoff, where string, vars formula.Vars) *expr {
	given, other, key := p.Reward, p.Cost, "reward"
	if r.Cost {
		given, other, key = other, given, "cost"
	}
	if other.Text != "" {
		r.failf("%s: a game has rewards or costs, and not both", cmp.Or(other.Place, where+key))
	}
	return r.read(given, where+key, vars)
}

// New reads the formulas of a game, but for its stated strategies. Irrational constants get about so many bits.
func New(spec Spec, bits uint) (*Game, error) {
	if len(spec.Constants) > MaxConstants || len(spec.Also) > maxChoices || len(spec.Algorithm)+len(spec.Adversary) > maxParts {
		return nil, fault.Inputf("past the limits of %d constants, %d further choices and %d parts of strategies", MaxConstants, maxChoices, maxParts)
	}
	if len(spec.Range) != 2 {
		return nil, fault.Inputf("range: it needs two ends")
	}
	r := reader{Game: &Game{Spec: spec, Scope: formula.NewScope(bits), Cost: spec.Cost.Text != ""}}
	for _, c := range spec.Constants {
		c.Value.Place = cmp.Or(c.Value.Place, fmt.Sprintf("constant %.40q", c.Name))
		if err := r.Scope.Define(c.Name, c.Value); err != nil {
			return nil, err
		}
	}
	hi := r.read(spec.Range[1], "range", 0)
	r.Lo, r.Hi = r.read(spec.Range[0], "range", 0).Value(), hi.Value()
	if sign, _ := r.Hi.Sub(r.Lo).Signs(); sign <= 0 && r.err == nil {
		r.err = hi.Errorf("the range must rise, but it runs from %s to %s", r.Lo, r.Hi)
	}
	r.Scope.Within(r.Lo, r.Hi)
	payoff, opt := r.payoff(spec.Payoff, "", formula.X|formula.Y), r.read(spec.Opt, "opt", formula.Y)
	below, tie, above := payoff.Side(-1), payoff.Side(0), payoff.Side(1)
	r.Algorithm = &Side{Player: "algorithm", Own: formula.X, Upper: r.Cost, Norm: formula.One, Scale: opt, Payoff: [3]*expr{below, tie, above}}
	r.Adversary = &Side{Player: "adversary", Own: formula.Y, Upper: !r.Cost, Norm: opt, Scale: formula.One, Payoff: [3]*expr{above, tie, below}}
	r.choices()
	if r.err != nil {
		return nil, r.err
	}
	if doubt := r.Scope.Doubt(); doubt != "" {
		r.Proviso = fmt.Sprintf(" Where the base of a root, of a fractional power or of xlnx is negative, "+
			"which is not ruled out in %.60q, its absolute value is taken.", doubt)
	}
	if low, high := r.split(below), r.split(above); low != nil && high != nil {
		r.Algorithm.Splits, r.Adversary.Splits = true, true
		for _, t := range low {
			r.Algorithm.Below, r.Adversary.Above = append(r.Algorithm.Below, Term{t.X, t.Y}), append(r.Adversary.Above, Term{t.Y, t.X})
		}
		for _, t := range high {
			r.Algorithm.Above, r.Adversary.Below = append(r.Algorithm.Above, Term{t.X, t.Y}), append(r.Adversary.Below, Term{t.Y, t.X})
		}
	}
	return r.Game, nil
}

// split returns the terms of a payoff, or nil. The factors of ln(x*y), say, may
// be undefined where it is not; a look at two points finds that.
func (g *Game) split(payoff *expr) []formula.Term {
	terms := payoff.Split()
	for _, share := range []float64{0.381, 0.618} {
		at := g.Lo.Add(g.Hi.Sub(g.Lo).Mul(g.Lo.OfFloat(share)))
		if slices.ContainsFunc(terms, func(t formula.Term) bool { return !formula.Eval(t.X.Times(t.Y), at, at).Defined() }) {
			return nil
		}
	}
	return terms
}

func (r *reader) choices() {
	algorithm, adversary := r.Algorithm, r.Adversary
	var own []Choice
	for i, c := range r.Spec.Also {
		c.Place = cmp.Or(c.Place, fmt.Sprintf("also %.40q", c.Name))
		switch where := c.Place + ": "; {
		case c.Name == "" || r.Scope.IsConstant(c.Name) || slices.ContainsFunc(r.Spec.Also[:i], func(d Choice) bool { return d.Name == c.Name }):
			r.failf("%sa choice needs a name of its own, which is no number or constant", where)
		case c.Player == "algorithm" && c.Opt.Text == "":
			own = append(own, c)
			algorithm.Extras = append(algorithm.Extras, Extra{c.Name, r.payoff(c.Payoff, where, formula.Y), formula.One})
		case cmp.Or(c.Player, "adversary") == "adversary" && c.Against == nil:
			e := Extra{c.Name, r.payoff(c.Payoff, where, formula.X), r.read(c.Opt, where+"opt", 0)}
			if sign, _ := e.Opt.Value().Signs(); sign < 0 {
				r.err = cmp.Or(r.err, e.Opt.Errorf("opt must be at least 0"))
			}
			adversary.Extras = append(adversary.Extras, e)
		default:
			r.failf(`%sthe player is "adversary", whose choices have opt, or "algorithm", whose choices may have against`, where)
		}
	}
	algorithm.Replies, adversary.Replies = adversary.Extras, algorithm.Extras
	algorithm.Against, adversary.Against = make([][]*expr, len(own)), make([][]*expr, len(adversary.Extras))
	for i, c := range own {
		for j, reply := range adversary.Extras {
			k := slices.IndexFunc(c.Against, func(n Named) bool { return n.Name == reply.Name })
			if k < 0 {
				r.failf("%s: against must give the payoff against the adversary's choice %q", c.Place, reply.Name)
				return
			}
			e := r.read(c.Against[k].Value, c.Place+": against", 0)
			algorithm.Against[i], adversary.Against[j] = append(algorithm.Against[i], e), append(adversary.Against[j], e)
		}
		if len(c.Against) > len(adversary.Extras) {
			r.failf("%s: against names something that is no further choice of the adversary, or names one twice", c.Place)
		}
	}
}

// Point returns the point k of the grid of n steps.
func (g *Game) Point(k, n int) formula.Real {
	if k == n {
		return g.Hi
	}
	return g.Lo.Add(g.Hi.Sub(g.Lo).Mul(g.Lo.OfFloat(float64(k))).Quo(g.Lo.OfFloat(float64(n))))
}

// XY puts an own point and a reply in the order of a formula's variables.
func XY[T any](s *Side, own, reply T) (x, y T) {
	if s.Own == formula.X {
		return own, reply
	}
	return reply, own
}
