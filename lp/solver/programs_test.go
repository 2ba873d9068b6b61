package solver

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/hardness/hardness/lp"
)

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

// builder writes a maximum.
type builder struct{ lp.Model }

func newBuilder(columns int) *builder {
	b := &builder{lp.Model{Maximize: true}}
	for j := range columns {
		b.Columns = append(b.Columns, lp.Column{Name: fmt.Sprint("x", j)})
	}
	return b
}

// row adds "sum of plus - sum of minus, sense, bound".
func (b *builder) row(plus, minus []int, sense lp.Sense, bound *big.Rat, more ...lp.Term) {
	for _, j := range plus {
		more = append(more, lp.Term{Column: j, Coef: one})
	}
	for _, j := range minus {
		more = append(more, lp.Term{Column: j, Coef: minusOne})
	}
	b.Rows = append(b.Rows, lp.Row{Name: fmt.Sprint("r", len(b.Rows)), Terms: more, Sense: sense, Bound: bound})
}

func run(first, n int) (columns []int) {
	for j := range n {
		columns = append(columns, first+j)
	}
	return columns
}

func secretary(n int) *lp.Model {
	b := newBuilder(n)
	for i := range n {
		b.Columns[i].Cost = big.NewRat(int64(i+1), int64(n))
		b.row(run(0, i), nil, lp.AtMost, one, lp.Term{Column: i, Coef: big.NewRat(int64(i+1), 1)})
	}
	return &b.Model
}

func facilityLocation(n int) *lp.Model {
	const f, alpha = 0, 1
	b, d := newBuilder(1+2*n+2*n*n), 1+n
	r := func(j, i int) int { return 1 + 2*n + j*n + i }
	b.row(append(run(d, n), f), nil, lp.Equal, one)
	for i := range n - 1 {
		b.row([]int{alpha + i}, []int{alpha + i + 1}, lp.AtMost, nil)
	}
	for i := range n {
		b.Columns[alpha+i].Cost = one
		for j := range i {
			b.row([]int{alpha + i}, []int{r(j, i), d + i, d + j}, lp.AtMost, nil)
		}
		for j := 0; j < i && i+1 < n; j++ {
			b.row([]int{r(j, i)}, []int{r(j, i+1)}, lp.AtLeast, nil)
		}
		var offers []int
		for j := range n {
			paid := alpha + i
			if offers = append(offers, r(j, i)+n*n); j < i {
				paid = r(j, i)
			}
			b.row([]int{offers[j], d + j}, []int{paid}, lp.AtLeast, nil)
		}
		b.row(offers, []int{f}, lp.AtMost, nil)
	}
	return &b.Model
}

// weightedMatching has bounds that fall geometrically, far below any tolerance.
func weightedMatching(depth int) *lp.Model {
	const ratio, a = 0, 1
	p, b, kappa := newBuilder(3+2*depth), 2+depth, big.NewRat(3, 2)
	p.Columns[ratio].Cost = one
	p.row([]int{a}, nil, lp.AtLeast, big.NewRat(1, 32))
	p.row(run(a, depth+1), []int{ratio}, lp.AtLeast, nil)
	unmatched, next := one, big.NewRat(1, 2)
	for k := range depth + 1 {
		p.row(run(a+k, depth+1-k), nil, lp.AtMost, unmatched, lp.Term{Column: b + k, Coef: kappa})
		p.row([]int{a + k, b + k}, nil, lp.AtMost, new(big.Rat).Sub(unmatched, next))
		p.row(run(a, k), []int{ratio}, lp.AtLeast, nil, lp.Term{Column: b + k, Coef: big.NewRat(2, 1)})
		if k < depth {
			p.row(run(a, k+1), []int{ratio}, lp.AtLeast, nil, lp.Term{Column: b + k, Coef: kappa})
		}
		unmatched, next = next, new(big.Rat).Mul(next, big.NewRat(15, 32))
	}
	return &p.Model
}

// chain has the value 1 - (1 - 1/base)^n, a fraction of n log base digits.
func chain(n int, base int64) *lp.Model {
	b := newBuilder(n)
	b.Columns[n-1].Cost = one
	b.row([]int{0}, nil, lp.AtMost, big.NewRat(1, base))
	for j := 1; j < n; j++ {
		b.row([]int{j}, nil, lp.AtMost, big.NewRat(1, base), lp.Term{Column: j - 1, Coef: big.NewRat(1-base, base)})
	}
	return &b.Model
}

// crowded has coefficients of nine digits, and so a long vertex. One row in five is an equation, and one column in five is free.
func crowded(n int) *lp.Model {
	r, b := rand.New(rand.NewPCG(1, 1)), newBuilder(n)
	draw := func() *big.Rat { return big.NewRat(r.Int64N(1e9), 1e9) }
	for i := range n {
		terms := []lp.Term{{Column: i, Coef: big.NewRat(int64(n), 1)}}
		for j := range n {
			if j != i {
				terms = append(terms, lp.Term{Column: j, Coef: draw()})
			}
		}
		b.row(nil, nil, lp.Sense(-min(i%5, 1)), new(big.Rat).Add(one, draw()), terms...)
		b.Columns[i].Cost, b.Columns[i].Free = new(big.Rat).Add(one, draw()), i%5 == 1
	}
	return &b.Model
}
