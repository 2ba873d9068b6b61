package claims

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/interval"
	"github.com/hardness/hardness/internal/kernel/number"
)

type enclosure = interval.Interval

// residualLimit is the most that a tight constraint may be left open by. It is
// no tolerance: whatever is left is proved to be so small, and charged to the bound.
var residualLimit = number.Must("1e-31")

// argument collects the steps of one claim.
type argument struct {
	ctx       context.Context
	options   Options
	bits      uint
	zero, one enclosure
	result    Result
	shared    *certificates
	change    func(*game.Spec) // if not nil, it alters the paper's games, so that a test can see them fail
}

func newArgument(ctx context.Context, o Options, shared *certificates) *argument {
	const guardDigits = 20
	bits := uint((max(o.Digits, defaultDigits) + guardDigits) * 10 / 3)
	one := interval.Rat(big.NewRat(1, 1), bits)
	return &argument{ctx: ctx, options: o, bits: bits, zero: one.Frac(0, 1), one: one, shared: shared}
}

// holds reports whether there are steps and all of them hold.
func (a *argument) holds() bool {
	return len(a.result.Steps) > 0 && !slices.ContainsFunc(a.result.Steps, func(s Step) bool { return !s.Holds })
}

func (a *argument) step(holds bool, format string, args ...any) {
	a.result.Steps = append(a.result.Steps, Step{holds, fmt.Sprintf(format, args...)})
}

// fails records an error as a failed step, and reports whether there was one.
func (a *argument) fails(what string, err error) bool {
	if err != nil {
		a.step(false, "%s: %v", what, err)
	}
	return err != nil
}

func (a *argument) rat(r *big.Rat) enclosure { return interval.Rat(r, a.bits) }

func (a *argument) show(x enclosure) string {
	lo, hi := x.Bounds()
	if lo == nil {
		return x.String()
	}
	// With fewer decimals, the enclosure as shown might not bear out the step that shows it.
	return number.Enclosure(lo, hi, max(a.options.Digits, number.Decimals))
}

func (a *argument) value(x enclosure) { a.result.Lower, a.result.Upper = x.Bounds() }

// distance returns a bound on |x - y|, or nil if either is undefined.
func distance(x, y enclosure) *big.Rat {
	d := x.Sub(y)
	_, hi := d.Hull(d.Neg()).Bounds()
	return hi
}

// within is the step |x - y| <= limit.
func (a *argument) within(what string, x, y enclosure, limit *big.Rat) {
	switch d := distance(x, y); {
	case d == nil:
		a.step(false, "%s: undefined", what)
	case d.Cmp(limit) > 0:
		a.step(false, "%s: off by up to %s, past %s", what, number.Size(d), number.Size(limit))
	default:
		a.step(true, "%s, to within %s", what, number.Size(d))
	}
}

func (a *argument) equal(what string, x, y enclosure) { a.within(what, x, y, residualLimit) }

// printed is the step that x is within one unit of the last printed digit.
func (a *argument) printed(name string, x enclosure, figure string) {
	_, decimals, _ := strings.Cut(figure, ".")
	d := distance(x, a.rat(number.Must(figure)))
	a.step(d != nil && d.Cmp(number.Must(fmt.Sprint("1e-", len(decimals)))) <= 0, "%s is in %s; the paper prints %s", name, a.show(x), figure)
}

// below is the step x < y.
func (a *argument) below(x, y enclosure, format string, args ...any) {
	a.step(y.Sub(x).Sign() > 0, format, args...)
}
