// Package lifting solves sparse linear equations in rationals by Dixon's method. It factors the matrix
// once modulo a prime, finds the solution's digits in that base one by one, and reads fractions off them.
package lifting

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"math/bits"

	"github.com/hardness/hardness/internal/kernel/linear"
)

// ErrLong means that the solution is longer than the Limits allow.
var ErrLong = errors.New("the solution is too long")

// Limits bound the work.
type Limits struct {
	Bits   int                       // in a numerator and the common denominator together
	Afford func(bytes float64) error // refuses too much memory
}

// Solve solves a largest independent set of the equations "sum of rows[i] = sides[i]", and says which.
// Each unknown that they leave open is taken as zero, and is nil in x.
func Solve(ctx context.Context, rows [][]linear.Term, sides []*big.Rat, unknowns int, limits Limits) (x []*big.Rat, solved []bool, err error) {
	equations, residues, scaled := make([]equation, len(rows)), make([][]entry, len(rows)), make([]*big.Rat, len(rows))
	bytes := 0
	for i, row := range rows {
		scale := commonDenominator(row, limits.Bits)
		if scale == nil {
			return nil, nil, ErrLong
		}
		bytes += len(row) * (48 + scale.BitLen()/8)
		if err := cmp.Or(ctx.Err(), limits.Afford(float64(bytes))); err != nil {
			return nil, nil, err
		}
		residues[i], scaled[i] = equations[i].set(row, scale), new(big.Rat).Mul(sides[i], new(big.Rat).SetInt(scale))
	}
	f, err := factor(ctx, residues, unknowns, limits.Afford)
	if err != nil {
		return nil, nil, err
	}
	left, unit, err := linear.Whole("the right sides", scaled, len(rows))
	if err != nil {
		return nil, nil, ErrLong
	}
	if x, err = lift(ctx, f, equations, left, unit, unknowns, limits); err != nil {
		return nil, nil, err
	}
	solved = make([]bool, len(rows))
	for _, s := range f {
		solved[s.row] = true
	}
	return x, solved, nil
}

// commonDenominator returns nil if it has more than so many bits.
func commonDenominator(row []linear.Term, most int) *big.Int {
	var rest big.Int
	scale := big.NewInt(1)
	for _, t := range row {
		if d := t.Coef.Denom(); !t.Coef.IsInt() && rest.Rem(scale, d).Sign() != 0 {
			if scale.Mul(scale, rest.Quo(d, rest.GCD(nil, nil, &rest, d))).BitLen() > most {
				return nil
			}
		}
	}
	return scale
}

// equation is a row in integers. Those that fit a machine word, nearly all as a rule, are kept apart by sign.
type equation struct {
	plus, minus []entry
	long        []longEntry
}

type longEntry struct {
	index int
	value *big.Int
}

// set stores a row times a scale that makes it whole, and returns it modulo the prime.
func (q *equation) set(row []linear.Term, scale *big.Int) []entry {
	residues := make([]entry, 0, len(row))
	var v, residue big.Int
	for _, t := range row {
		switch v.Mul(v.Quo(scale, t.Coef.Denom()), t.Coef.Num()); {
		case v.BitLen() > 63:
			q.long = append(q.long, longEntry{t.Column, new(big.Int).Set(&v)})
		case v.Sign() > 0:
			q.plus = append(q.plus, entry{t.Column, v.Uint64()})
		default:
			q.minus = append(q.minus, entry{t.Column, uint64(-v.Int64())})
		}
		if r := residue.Mod(&v, bigPrime).Uint64(); r != 0 {
			residues = append(residues, entry{t.Column, times(r, radixSquared)})
		}
	}
	return residues
}

// dot sets z to the sum of the entries times their digits.
func dot(z *big.Int, entries []entry, digits []uint64) *big.Int {
	var top, middle, bottom, carry uint64
	for _, e := range entries {
		high, low := bits.Mul64(e.value, digits[e.index])
		bottom, carry = bits.Add64(bottom, low, 0)
		middle, carry = bits.Add64(middle, high, carry)
		top += carry
	}
	var words [24]byte
	for k, word := range [...]uint64{top, middle, bottom} {
		binary.BigEndian.PutUint64(words[8*k:], word)
	}
	return z.SetBytes(words[:])
}

// lift solves A x = left / unit. Throughout, A sums + modulus left is the first left.
func lift(ctx context.Context, f factors, equations []equation, left []big.Int, unit *big.Int, unknowns int, limits Limits) ([]*big.Rat, error) {
	sums, modulus := make([]big.Int, unknowns), big.NewInt(1)
	residues, digits := make([]uint64, len(left)), make([]uint64, unknowns)
	var term, digit big.Int
	for steps, due := 1, 2; ctx.Err() == nil; steps++ {
		for _, s := range f {
			residues[s.row] = term.Mod(&left[s.row], bigPrime).Uint64()
		}
		f.solve(residues, digits)
		for _, s := range f {
			q, r := &equations[s.row], &left[s.row]
			r.Sub(r, dot(&term, q.plus, digits))
			r.Add(r, dot(&term, q.minus, digits))
			for _, e := range q.long {
				r.Sub(r, term.Mul(e.value, digit.SetUint64(digits[e.index])))
			}
			r.Quo(r, bigPrime)
			sums[s.column].Add(&sums[s.column], term.Mul(modulus, digit.SetUint64(digits[s.column])))
		}
		last := modulus.Mul(modulus, bigPrime).BitLen() > limits.Bits+sureBits
		if steps < due && !last {
			continue
		}
		due += 1 + due/4
		if x := fractions(ctx, f, sums, modulus, unit); x != nil {
			return x, nil
		} else if last && ctx.Err() == nil {
			return nil, ErrLong
		} else if err := limits.Afford(float64(unknowns) * float64(modulus.BitLen()) / 2); err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

// A fraction is believed if it is so many bits shorter than the modulus, which chance brings about
// once in 2^60 times. Such a mistake would cost a proof, but could not make a false one.
const sureBits = 60

// fractions returns the sums as fractions over unit, or nil if the modulus is too short to tell.
// They share most of their denominators, so each is first multiplied by those found before.
func fractions(ctx context.Context, f factors, sums []big.Int, modulus, unit *big.Int) []*big.Rat {
	nums, dens, common := make([]*big.Int, len(f)), make([]*big.Int, len(f)), big.NewInt(1)
	for k, s := range f {
		u := new(big.Int).Mul(&sums[s.column], common)
		num, den := fraction(u.Mod(u, modulus), modulus)
		if num == nil || ctx.Err() != nil {
			return nil
		}
		if den.BitLen() > 1 {
			common = den.Mul(den, common)
		}
		nums[k], dens[k] = num, common
	}
	x := make([]*big.Rat, len(sums))
	for k, s := range f {
		if x[s.column] = new(big.Rat).SetFrac(nums[k], new(big.Int).Mul(dens[k], unit)); ctx.Err() != nil {
			return nil
		}
	}
	return x
}

// fraction returns a short num / den that is u modulo the modulus, with den > 0, or nil. It is Euclid's
// algorithm, in which each remainder is a known multiple of u. It spoils u.
func fraction(u, modulus *big.Int) (num, den *big.Int) {
	before, denBefore, num, den := new(big.Int).Set(modulus), new(big.Int), u, big.NewInt(1)
	var q, product big.Int
	for num.BitLen()+den.BitLen()+sureBits > modulus.BitLen() {
		if num.Sign() == 0 {
			return nil, nil
		}
		q.QuoRem(before, num, before)
		denBefore.Sub(denBefore, product.Mul(&q, den))
		before, num, denBefore, den = num, before, den, denBefore
	}
	if den.Sign() < 0 {
		num.Neg(num)
	}
	return num, den.Abs(den)
}
