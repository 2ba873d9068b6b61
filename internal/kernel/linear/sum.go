package linear

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/hardness/hardness/internal/kernel/number"
)

// To reduce a fraction takes far longer than to add to it. So a list is brought
// to one denominator, and a sum of fractions times its numerators is never reduced.

// Whole returns integers x and a unit > 0 with values[i] = x[i] / unit. There must be n.
func Whole(what string, values []*big.Rat, n int) (x []big.Int, unit *big.Int, err error) {
	if len(values) != n || slices.Contains(values, nil) {
		return nil, nil, fmt.Errorf("%s must have %d numbers", what, n)
	}
	x, unit = make([]big.Int, n), big.NewInt(1)
	for _, v := range values {
		if long(v) || unit.Mul(unit, lacking(unit, v.Denom())).BitLen() > MaxBits {
			return nil, nil, errLong
		}
	}
	for i, v := range values {
		if v.Sign() != 0 {
			x[i].Mul(x[i].Quo(unit, v.Denom()), v.Num())
		}
	}
	return x, unit, nil
}

// lacking returns the least factor that makes a a multiple of b.
func lacking(a, b *big.Int) *big.Int {
	divisor := new(big.Int).GCD(nil, nil, a, b)
	return divisor.Quo(b, divisor)
}

// Sum is num / den, with den > 0 from the first term on. Once den is past MaxBits the sum is lost, and proves nothing.
type Sum struct{ num, den, term, rest big.Int }

func (s *Sum) lost() bool { return s.den.BitLen() > MaxBits }

// Add adds r times x.
func (s *Sum) Add(r *big.Rat, x *big.Int) {
	if r == nil || x.Sign() == 0 || s.lost() {
		return
	}
	if s.den.Sign() == 0 {
		s.den.Set(r.Denom())
	}
	factor := r.Num()
	if s.den.Cmp(r.Denom()) != 0 {
		if s.term.QuoRem(&s.den, r.Denom(), &s.rest); s.rest.Sign() != 0 {
			by := lacking(&s.den, r.Denom())
			s.num.Mul(&s.num, by)
			s.term.Quo(s.den.Mul(&s.den, by), r.Denom())
		}
		factor = s.rest.Mul(&s.term, factor)
	}
	s.num.Add(&s.num, s.term.Mul(factor, x))
}

// is reports whether "s, sense, 0" holds.
func (s *Sum) is(sense Sense) bool {
	return !s.lost() && (s.num.Sign() == 0 || s.num.Sign() == int(sense))
}

// Over returns s / unit.
func (s *Sum) Over(unit *big.Int) (*big.Rat, error) {
	if s.lost() {
		return nil, errLong
	} else if s.num.Sign() == 0 {
		return new(big.Rat), nil
	}
	return new(big.Rat).SetFrac(&s.num, new(big.Int).Mul(&s.den, unit)), nil
}

// refuse returns an error that ends in s / unit.
func (s *Sum) refuse(unit *big.Int, format string, args ...any) error {
	difference, err := s.Over(unit)
	if err != nil {
		return err
	}
	return fmt.Errorf("%s %s", fmt.Sprintf(format, args...), number.Brief(difference))
}
