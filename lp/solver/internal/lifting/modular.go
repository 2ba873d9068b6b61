package lifting

import (
	"context"
	"math/big"
	"math/bits"
)

// The prime has no pattern, so that no program's numbers are likely to be multiples of it.
const (
	prime        = 0x2876a25e206f5c67
	primeInverse = 0x426dc20f57dbff57 // modulo 2^64
	radixSquared = 0x16393a20cc304571 // 2^128 modulo the prime
)

var bigPrime = new(big.Int).SetUint64(prime)

// times returns a b / 2^64 modulo the prime, by Montgomery's method. The factors
// of a matrix are kept times 2^64, so that a product with one of them is plain.
func times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	over, _ := bits.Mul64(low*primeInverse, prime)
	return minus(high, over)
}

func minus(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + prime&-borrow
}

// inverse is Fermat's: a to the power prime - 2.
func inverse(a uint64) uint64 {
	power := times(1, radixSquared)
	for e := uint64(prime - 2); e > 0; e, a = e>>1, times(a, a) {
		if e&1 == 1 {
			power = times(power, a)
		}
	}
	return power
}

type entry struct {
	index int
	value uint64
}

// step is one step of Gaussian elimination.
type step struct {
	row, column int
	inverse     uint64  // of the pivot
	rest        []entry // the row's other entries, by column
	multiples   []entry // of the row, which were taken from other rows
}

// factors is a largest nonsingular part of a matrix, modulo the prime.
type factors []step

// solve sets x at the pivots' columns, and spoils b. The rest of x must be zero.
func (f factors) solve(b, x []uint64) {
	for _, s := range f {
		if v := b[s.row]; v != 0 {
			for _, e := range s.multiples {
				b[e.index] = minus(b[e.index], times(e.value, v))
			}
		}
	}
	for k := len(f) - 1; k >= 0; k-- {
		v := b[f[k].row]
		for _, e := range f[k].rest {
			v = minus(v, times(e.value, x[e.index]))
		}
		x[f[k].column] = times(v, f[k].inverse)
	}
}

// counts finds a row or a column with the fewest entries. Its lists may hold stale items.
type counts struct {
	of    []int
	lists [][]int32
	least int
}

func (c *counts) set(item, count int) {
	if c.of[item] = count; count > 0 {
		for len(c.lists) <= count {
			c.lists = append(c.lists, nil)
		}
		c.lists[count], c.least = append(c.lists[count], int32(item)), min(c.least, count)
	}
}

// fewest returns -1 if no item has an entry.
func (c *counts) fewest() int {
	for ; c.least < len(c.lists); c.least++ {
		for list := &c.lists[c.least]; len(*list) > 0; *list = (*list)[:len(*list)-1] {
			if item := int((*list)[len(*list)-1]); c.of[item] == c.least {
				return item
			}
		}
	}
	return -1
}

// elimination is the part of a matrix that is still to be eliminated.
type elimination struct {
	rows            [][]entry
	holders         [][]int32 // for each column, the rows that have or once had an entry in it
	inRow, inColumn counts
	pivotRow        []uint64 // spread out by column
	met             []bool
	entries         int // ever made
}

// factor eliminates rows, which it spoils. No pivot is too small modulo a prime, so it chooses for sparsity alone.
func factor(ctx context.Context, rows [][]entry, columns int, afford func(bytes float64) error) (f factors, err error) {
	e := &elimination{rows: rows, holders: make([][]int32, columns), pivotRow: make([]uint64, columns), met: make([]bool, columns)}
	e.inRow.of, e.inColumn.of = make([]int, len(rows)), make([]int, columns)
	for i, row := range rows {
		e.inRow.set(i, len(row))
		for _, t := range row {
			e.holders[t.index] = append(e.holders[t.index], int32(i))
		}
	}
	for j, holders := range e.holders {
		e.inColumn.set(j, len(holders))
	}
	for err == nil && e.inColumn.fewest() >= 0 {
		const bytesPerEntry = 48
		f = append(f, e.eliminate(e.choose()))
		if err = ctx.Err(); err == nil {
			err = afford(bytesPerEntry * float64(e.entries))
		}
	}
	return f, err
}

func (e *elimination) at(row, column int) uint64 {
	for _, t := range e.rows[row] {
		if t.index == column {
			return t.value
		}
	}
	return 0
}

// choose follows Markowitz: of the shortest column's and the shortest row's entries, the one that can fill in least.
func (e *elimination) choose() (row, column int) {
	row, column = -1, e.inColumn.fewest()
	for _, i := range e.holders[column] {
		if (row < 0 || len(e.rows[i]) < len(e.rows[row])) && e.at(int(i), column) != 0 {
			row = int(i)
		}
	}
	fill := func(i, j int) int { return (e.inRow.of[i] - 1) * (e.inColumn.of[j] - 1) }
	shortest := e.inRow.fewest()
	for _, t := range e.rows[shortest] {
		if fill(shortest, t.index) < fill(row, column) {
			row, column = shortest, t.index
		}
	}
	return row, column
}

func (e *elimination) eliminate(row, column int) step {
	s := step{row: row, column: column, inverse: inverse(e.at(row, column)), rest: e.rows[row][:0]}
	for _, t := range e.rows[row] {
		if e.inColumn.of[t.index]--; t.index != column {
			s.rest, e.pivotRow[t.index] = append(s.rest, t), t.value
		}
	}
	e.rows[row], e.inRow.of[row] = nil, 0
	for _, i := range e.holders[column] {
		if v := e.at(int(i), column); v != 0 {
			s.multiples = append(s.multiples, entry{int(i), times(v, s.inverse)})
			e.subtract(int(i), times(v, s.inverse), &s)
		}
	}
	e.holders[column], e.inColumn.of[column] = nil, 0
	for _, t := range s.rest {
		e.pivotRow[t.index] = 0
		e.inColumn.set(t.index, e.inColumn.of[t.index])
	}
	return s
}

// subtract takes a multiple of the pivot's row from row i.
func (e *elimination) subtract(i int, multiple uint64, s *step) {
	kept := e.rows[i][:0]
	for _, t := range e.rows[i] {
		if p := e.pivotRow[t.index]; p != 0 {
			t.value, e.met[t.index] = minus(t.value, times(multiple, p)), true
		}
		if t.value == 0 {
			e.inColumn.of[t.index]--
		} else if t.index != s.column {
			kept = append(kept, t)
		}
	}
	for _, t := range s.rest {
		if !e.met[t.index] {
			kept, e.holders[t.index] = append(kept, entry{t.index, minus(0, times(multiple, t.value))}), append(e.holders[t.index], int32(i))
			e.inColumn.of[t.index]++
			e.entries++
		}
		e.met[t.index] = false
	}
	e.rows[i] = kept
	e.inRow.set(i, len(kept))
}
