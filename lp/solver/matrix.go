package solver

import (
	"context"
	"errors"

	"github.com/hardness/hardness/internal/approx"
	"github.com/hardness/hardness/internal/kernel/arith"
)

// solveMatrix solves a small zero-sum game with entries >= 0, in which the
// column player maximises. It returns both players' probabilities and the value.
//
// It is the tableau simplex method on "maximise the sum of y, with y (A + 1) <= 1".
// gonum's would not do: this one must give duals and also run in rationals.
func solveMatrix[T approx.Point[T]](ctx context.Context, a [][]T) (rows, columns []T, value T, err error) {
	var zero T
	one, m, n := arith.Int[T](1), len(a[0]), len(a)
	// Line i < m is the constraint of column i and line m the objective; entry n is the
	// right-hand side. Variables below n are the y, and the others are slacks.
	tableau, basic, nonbasic := make([][]T, m+1), make([]int, m), make([]int, n)
	for i := range tableau {
		tableau[i] = make([]T, n+1)
	}
	for j := range n {
		nonbasic[j], tableau[m][j] = j, zero.Sub(one)
		for i := range m {
			basic[i], tableau[i][j], tableau[i][n] = n+i, a[j][i].Add(one), one
		}
	}
	for pivots := 0; ; pivots++ {
		if err := ctx.Err(); err != nil {
			return nil, nil, zero, err
		}
		// Take the steepest column at first, and later Bland's, which cannot cycle.
		enter := entering(tableau[m][:n], nonbasic, pivots > 10*(m+n))
		if enter < 0 {
			break
		}
		leave := leaving(tableau[:m], enter, basic)
		if leave < 0 || pivots > 1000*(m+n) {
			return nil, nil, zero, errors.New("rounding stopped the simplex method; try --exact or --solver clp")
		}
		pivot(tableau, leave, enter)
		basic[leave], nonbasic[enter] = nonbasic[enter], basic[leave]
	}
	total := tableau[m][n]
	rows, columns = make([]T, n), make([]T, m)
	for i, v := range basic {
		if v < n {
			rows[v] = tableau[i][n].Quo(total)
		}
	}
	for j, v := range nonbasic {
		if v >= n {
			columns[v-n] = tableau[m][j].Quo(total)
		}
	}
	return rows, columns, one.Quo(total).Sub(one), nil
}

func entering[T approx.Point[T]](costs []T, nonbasic []int, bland bool) int {
	var zero T
	enter := -1
	for j, cost := range costs {
		if cost.Add(approx.Noise[T]()).Cmp(zero) >= 0 {
			continue
		}
		if enter < 0 || bland && nonbasic[j] < nonbasic[enter] || !bland && cost.Cmp(costs[enter]) < 0 {
			enter = j
		}
	}
	return enter
}

// leaving makes the ratio test in Harris's two passes: it allows each line to be
// overshot by noise, and takes the largest pivot that then qualifies. In
// rationals there is no noise, and ties go to the lowest variable.
func leaving[T approx.Point[T]](lines [][]T, enter int, basic []int) int {
	var zero, limit T
	noise, found := approx.Noise[T](), false
	for _, line := range lines {
		if line[enter].Cmp(noise) > 0 {
			if step := line[len(line)-1].Max(zero).Add(noise).Quo(line[enter]); !found || step.Cmp(limit) < 0 {
				limit, found = step, true
			}
		}
	}
	leave := -1
	for i, line := range lines {
		if line[enter].Cmp(noise) <= 0 || line[len(line)-1].Quo(line[enter]).Cmp(limit) > 0 {
			continue
		}
		exact := noise.Cmp(zero) == 0
		if leave < 0 || exact && basic[i] < basic[leave] || !exact && line[enter].Cmp(lines[leave][enter]) > 0 {
			leave = i
		}
	}
	return leave
}

func pivot[T approx.Point[T]](tableau [][]T, leave, enter int) {
	var zero T
	line := tableau[leave]
	by := line[enter]
	line[enter] = arith.Int[T](1)
	for j := range line {
		line[j] = line[j].Quo(by)
	}
	for i, other := range tableau {
		if factor := other[enter]; i != leave && factor.Cmp(zero) != 0 {
			other[enter] = zero
			for j := range other {
				other[j] = other[j].Sub(factor.Mul(line[j]))
			}
		}
	}
}
