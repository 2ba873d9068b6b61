package vertex

import (
	"cmp"
	"context"
	"math/big"

	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/lifting"
)

// Kind is the values that a variable may take.
type Kind int

// The kinds. A variable and its partner on the other side have opposite ones.
const (
	Fixed  Kind = -1 // zero
	Signed Kind = 0  // at least zero
	Free   Kind = 1
)

var zero = new(big.Rat)

// side is the program or its dual, as equations with a slack each. Both number their variables alike, the
// columns first and then the rows. So the program's column is the partner of the dual's slack, the program's
// slack that of the dual's multiplier, and the objectives differ by the sum of the partners' products.
//
// Equation i is "sum of lines[i] + variable first+i = bounds[i]", with each variable taken times its sign.
type side struct {
	dual   bool
	first  int
	lines  [][]linear.Term
	bounds []*big.Rat
	signs  []int
	kinds  []Kind
}

// primalOf returns the program's side. Its signs turn every inequality into "at most".
func primalOf(m *lp.Model) *side {
	s := &side{first: len(m.Columns)}
	for _, c := range m.Columns {
		kind := Signed
		if c.Free {
			kind = Free
		}
		s.signs, s.kinds = append(s.signs, 1), append(s.kinds, kind)
	}
	for _, row := range m.Rows {
		sign, kind := -int(row.Sense), Signed
		if row.Sense == lp.Equal {
			sign, kind = better(m), Fixed
		}
		s.signs, s.kinds = append(s.signs, sign), append(s.kinds, kind)
		s.lines, s.bounds = append(s.lines, row.Terms), append(s.bounds, cmp.Or(row.Bound, zero))
	}
	return s
}

// dualOf returns the other side. Its multipliers are the columns of m.Dual().
func dualOf(m *lp.Model, primal *side) *side {
	s, counts := &side{dual: true, lines: make([][]linear.Term, len(m.Columns))}, make([]int, len(m.Columns))
	for _, row := range m.Rows {
		for _, t := range row.Terms {
			counts[t.Column]++
		}
	}
	for k, kind := range primal.kinds {
		s.signs, s.kinds = append(s.signs, better(m)*primal.signs[k]), append(s.kinds, -kind)
	}
	for j, c := range m.Columns {
		s.signs[j], s.lines[j], s.bounds = -s.signs[j], make([]linear.Term, 0, counts[j]), append(s.bounds, cmp.Or(c.Cost, zero))
	}
	for i, row := range m.Rows {
		for _, t := range row.Terms {
			s.lines[t.Column] = append(s.lines[t.Column], linear.Term{Column: primal.first + i, Coef: t.Coef})
		}
	}
	return s
}

// better is the sign of a gain in the objective.
func better(m *lp.Model) int {
	if m.Maximize {
		return 1
	}
	return -1
}

func (s *side) isSlack(k int) bool { return k >= s.first && k < s.first+len(s.lines) }

// breaks reports whether variable k may not have a value.
func (s *side) breaks(k int, value *big.Rat) bool {
	return s.kinds[k] == Signed && value.Sign() < 0 || s.kinds[k] == Fixed && value.Sign() != 0
}

func (s *side) feasible(z []*big.Rat) bool {
	for k, value := range z {
		if s.breaks(k, value) {
			return false
		}
	}
	return true
}

func (s *side) origin() []*big.Rat {
	z := make([]*big.Rat, len(s.kinds))
	for k := range z {
		z[k] = zero
	}
	return z
}

func (s *side) signed(k int, value *big.Rat) *big.Rat {
	if s.signs[k] < 0 && value.Sign() != 0 {
		return new(big.Rat).Neg(value)
	}
	return value
}

// lacks returns by how much the chosen equations fall short at z. For a ray the bounds count as zero.
func (s *side) lacks(ctx context.Context, z []*big.Rat, ray bool, chosen []int) ([]*big.Rat, error) {
	x, unit, err := linear.Whole("a point", z, len(z))
	if err != nil {
		return nil, lifting.ErrLong
	}
	for k, sign := range s.signs {
		if sign > 0 {
			x[k].Neg(&x[k])
		}
	}
	lacks, one := make([]*big.Rat, len(chosen)), big.NewRat(1, 1)
	for n, i := range chosen {
		var sum linear.Sum
		for _, t := range s.lines[i] {
			sum.Add(t.Coef, &x[t.Column])
		}
		if sum.Add(one, &x[s.first+i]); !ray {
			sum.Add(s.bounds[i], unit)
		}
		if lacks[n], err = sum.Over(unit); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), lifting.ErrLong)
		}
	}
	return lacks, nil
}

// complete moves the basic variables of z so that every equation holds; basic slacks must start at zero.
// The program's basic variables are marked, and the dual's are the others. If the marks are
// no basis, it changes them into one.
func (s *side) complete(ctx context.Context, z []*big.Rat, ray bool, marks []bool, limits lifting.Limits) error {
	var tight, loose, unknowns []int
	place := make([]int, len(z)) // among the unknowns, from 1
	for k, mark := range marks {
		switch basic := mark != s.dual; {
		case s.isSlack(k) && basic:
			loose = append(loose, k-s.first)
		case s.isSlack(k):
			tight = append(tight, k-s.first)
		case basic:
			unknowns = append(unknowns, k)
			place[k] = len(unknowns)
		}
	}
	rows := make([][]linear.Term, len(tight))
	for n, i := range tight {
		for _, t := range s.lines[i] {
			if place[t.Column] > 0 {
				rows[n] = append(rows[n], linear.Term{Column: place[t.Column] - 1, Coef: t.Coef})
			}
		}
	}
	lacks, err := s.lacks(ctx, z, ray, tight)
	if err != nil {
		return err
	}
	moves, solved, err := lifting.Solve(ctx, rows, lacks, len(unknowns), limits)
	if err != nil {
		return err
	}
	for n, k := range unknowns {
		switch {
		case moves[n] == nil:
			marks[k] = s.dual
		case z[k].Sign() == 0:
			z[k] = s.signed(k, moves[n])
		default:
			z[k] = new(big.Rat).Add(z[k], s.signed(k, moves[n]))
		}
	}
	for n, i := range tight {
		if !solved[n] {
			marks[s.first+i], loose = !s.dual, append(loose, i)
		}
	}
	if lacks, err = s.lacks(ctx, z, ray, loose); err != nil {
		return err
	}
	for n, i := range loose {
		z[s.first+i] = s.signed(s.first+i, lacks[n])
	}
	return nil
}
