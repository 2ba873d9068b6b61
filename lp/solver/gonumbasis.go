package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
)

const (
	gonumTolerance = 1e-12 // on reduced costs; with zero the method hangs
	gonumPenalty   = 1e4   // the cost of starting outside the constraints, against costs of at most 1
	gonumPivots    = 10    // for each row and column; an attempt that needs more is cycling
)

// tableau is "minimise cost . x, with rows . x = their last entry". After the
// model's columns comes a slack for each row; that of an equation must stay zero.
type tableau struct {
	kinds   []vertex.Kind
	columns int
	cost    []float64
	rows    [][]float64
	basic   []int   // the column that each row is solved for
	tiny    float64 // a smaller entry is no pivot
}

func newTableau(f *vertex.Floats) *tableau {
	width := len(f.Kinds) + 1
	t := &tableau{kinds: f.Kinds, columns: len(f.Costs), cost: make([]float64, width), tiny: tinyEntry}
	for i, row := range f.Rows {
		line := make([]float64, width)
		for _, e := range row {
			line[e.Column] = e.Coef
		}
		line[t.columns+i], line[width-1] = 1, f.Bounds[i]
		t.rows, t.basic = append(t.rows, line), append(t.basic, t.columns+i)
	}
	floats.ScaleTo(t.cost[:t.columns], -1, f.Costs)
	return t
}

func (t *tableau) free(j int) bool { return t.kinds[j] == vertex.Free }

func (t *tableau) fixed(j int) bool { return t.kinds[j] == vertex.Fixed }

// signed reports whether a column is of the one kind that gonum knows: at least zero.
func (t *tableau) signed(j int) bool { return t.kinds[j] == vertex.Signed }

// exchange solves row i for column j.
func (t *tableau) exchange(i, j int) {
	floats.Scale(1/t.rows[i][j], t.rows[i])
	t.basic[i], t.rows[i][j] = j, 1
	for k, row := range append(slices.Clip(t.rows), t.cost) {
		if factor := row[j]; k != i && factor != 0 {
			floats.AddScaled(row, -factor, t.rows[i])
		}
	}
}

// largest returns the index below n of the largest size, or -1 if all are tiny.
func (t *tableau) largest(n int, size func(int) float64) int {
	best, most := -1, t.tiny
	for i := range n {
		if s := math.Abs(size(i)); s > most {
			best, most = i, s
		}
	}
	return best
}

// eliminate brings the free columns into the basis, and takes the slacks of
// equations out. To split a free column into two signed ones instead would make bases nearly singular.
func (t *tableau) eliminate() {
	for _, leaves := range []func(int) bool{t.fixed, t.signed} {
		for j := range t.columns {
			if !t.free(j) {
				continue
			}
			if i := t.largest(len(t.rows), func(i int) float64 { return when(leaves(t.basic[i]), t.rows[i][j]) }); i >= 0 {
				t.exchange(i, j)
			}
		}
	}
	for i, row := range t.rows {
		if !t.fixed(t.basic[i]) {
			continue
		}
		if j := t.largest(len(row)-1, func(j int) float64 { return when(t.signed(j), row[j]) }); j >= 0 {
			t.exchange(i, j)
		}
	}
}

func when(condition bool, x float64) float64 {
	if condition {
		return x
	}
	return 0
}

// optimalBasis has gonum solve the rows of signed columns. Each is loosened by about
// the perturbation, so that no two tie and the basis is the columns that are not zero.
// Each row is scaled to a largest entry of 1. To shake is to scale the columns at random, for another path.
func (t *tableau) optimalBasis(ctx context.Context, r *rand.Rand, perturbation float64, shake bool) (basis []int, err error) {
	t.eliminate()
	last := len(t.cost) - 1
	var rows, columns []int
	for i, j := range t.basic {
		if t.signed(j) {
			rows, columns = append(rows, i), append(columns, j)
		} else {
			basis = append(basis, j)
		}
	}
	for j := range last {
		switch {
		case !t.signed(j) || slices.Contains(t.basic, j):
		case t.largest(len(rows), func(i int) float64 { return t.rows[rows[i]][j] }) >= 0:
			columns = append(columns, j)
		case t.cost[j] < -gonumTolerance:
			return nil, simplex.ErrUnbounded
		}
	}
	m, n := len(rows), len(columns)
	if m == 0 {
		return basis, nil
	}

	// The first m columns are the basis to start from. Column n lifts the rows that this leaves below zero.
	a, cost, bounds, start := mat.NewDense(m, n+1, nil), make([]float64, n+1), make([]float64, m), make([]int, m)
	scales := make([]float64, n)
	for k := m; k < n; k++ {
		scales[k] = math.Exp2(when(shake, 4*r.Float64()-2))
		cost[k] = scales[k] * t.cost[columns[k]]
	}
	for i := range m {
		row, line := t.rows[rows[i]], a.RawRowView(i)
		for k := m; k < n; k++ {
			line[k] = scales[k] * row[columns[k]]
		}
		size := max(floats.Norm(line, math.Inf(1)), math.Abs(row[last]), tinyEntry)
		floats.Scale(1/size, line)
		bounds[i] = row[last]/size + perturbation*(1+r.Float64())
		start[i], line[i], line[n] = i, 1, when(bounds[i] < 0, -1)
	}
	floats.Scale(1/max(floats.Norm(cost, math.Inf(1)), tinyEntry), cost)
	cost[n] = gonumPenalty
	if lowest := floats.MinIdx(bounds); bounds[lowest] < 0 {
		start[lowest] = n
	} else {
		a.Set(0, n, 1) // gonum refuses a column of zeros; at its cost this one stays out
	}
	_, x, err := simplex.Simplex(cost, &watched{a, ctx, m * (3*n + gonumPivots*(m+n))}, bounds, gonumTolerance, start)
	if err != nil {
		return nil, err
	}
	if x[n] != 0 {
		return nil, simplex.ErrInfeasible
	}
	for k, j := range columns {
		if x[k] != 0 {
			basis = append(basis, j)
		}
	}
	return basis, nil
}

// watched is a matrix that panics when its context ends or it has been read too
// often. gonum reads a column for each pivot, and has no other way to be stopped.
type watched struct {
	mat.Matrix
	ctx   context.Context
	reads int // that are left
}

func (w *watched) At(i, j int) float64 {
	if w.reads--; w.reads < 0 || i == 0 && w.ctx.Err() != nil {
		panic("it does not end")
	}
	return w.Matrix.At(i, j)
}

// basicSolution returns the values of a basis for the columns of a model and of
// its Dual. They come from the model's own numbers, with no perturbation.
func basicSolution(m *lp.Model, basis []int) (primal, dual []float64, err error) {
	t, size := newTableau(vertex.Round(m)), len(m.Rows)
	if len(basis) != size {
		return nil, nil, errors.New("its basis is degenerate")
	}
	b, bounds, cost := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil), mat.NewVecDense(size, nil)
	for i, row := range t.rows {
		for k, j := range basis {
			b.Set(i, k, row[j])
		}
		bounds.SetVec(i, row[len(row)-1])
		cost.SetVec(i, t.cost[basis[i]])
	}
	var lu mat.LU
	var x, y mat.VecDense
	lu.Factorize(b)
	// A poor condition is no reason to stop: flaw judges the answer.
	if errors.Join(lu.SolveVecTo(&x, false, bounds), lu.SolveVecTo(&y, true, cost)) != nil && (x.IsEmpty() || y.IsEmpty()) {
		return nil, nil, simplex.ErrSingular
	}
	primal, dual = make([]float64, len(m.Columns)), make([]float64, size)
	for i, j := range basis {
		if j < len(primal) {
			primal[j] = x.AtVec(i)
		}
		dual[i] = -y.AtVec(i)
	}
	return primal, dual, nil
}
