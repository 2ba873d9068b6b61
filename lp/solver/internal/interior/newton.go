package interior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hardness/hardness/internal/table"
)

// newton solves the linear system for a step of the interior-point method. With A the
// algorithm's signed payoffs, and D and E each player's slack over weight, it is
//
//	| D   A'  0   -1 |   | the algorithm's dMix   |
//	| A  -E  -opt  0 |   | -(the adversary's dMix) |
//	| 0  -opt' 0   0 |   | the algorithm's dValue |
//	| -1'  0   0   0 |   | the adversary's dValue |
//
// Taken point by point, the part for the grid has 2 by 2 blocks, and those off the
// diagonal are short sums of products. Its LDL' factors have the same form, and take
// linear time. The few other unknowns are a border, with a small dense system.
type newton struct {
	algorithm, adversary *mixer
	points, own, size    int
	diagonal             []float

	// Each point has the inverse of its block of D, and two rows of rank numbers that generate its column of L.
	rank     int
	inverses [][3]float
	rows     []float

	border  []int     // the unknowns off the grid
	columns [][]float // their columns of the matrix, less the diagonal
	solved  [][]float // those columns, with the grid's part solved for
	lu      mat.LU

	right, x, residual, change []float
}

func newNewton(algorithm, adversary *mixer) *newton {
	s := &newton{algorithm: algorithm, adversary: adversary, points: algorithm.Points, own: len(algorithm.mix), rank: len(algorithm.Below) + len(algorithm.Above)}
	s.size = s.own + len(adversary.mix) + 2
	vector := func() []float { return make([]float, s.size) }
	s.diagonal, s.right, s.x, s.residual, s.change = vector(), vector(), vector(), vector(), vector()
	s.inverses, s.rows = make([][3]float, s.points), make([]float, 2*s.points*s.rank)
	for i := range s.size {
		if i >= s.points && i < s.own || i >= s.own+s.points {
			column := vector()
			s.x[i] = 1
			s.multiply(s.x, column)
			s.x[i], s.border, s.columns = 0, append(s.border, i), append(s.columns, column)
			s.solved = append(s.solved, make([]float, s.own+s.points))
		}
	}
	return s
}

// multiply sets out to the matrix times x.
func (s *newton) multiply(x, out []float) {
	end := s.size - 2
	table.Times(s.adversary.Table, x[s.own:end], out[:s.own])
	table.Times(s.algorithm.Table, x[:s.own], out[s.own:end])
	for i := range s.own {
		out[i] = s.algorithm.sign*out[i] + s.diagonal[i]*x[i] - x[end+1]
	}
	for j, opt := range s.algorithm.Scale {
		out[s.own+j] = s.algorithm.sign*out[s.own+j] + s.diagonal[s.own+j]*x[s.own+j] - opt*x[end]
	}
	out[end], out[end+1] = -table.Dot(s.algorithm.Scale, x[s.own:end]), -table.Dot(s.algorithm.Norm, x)
}

// factor prepares for the players' present point. It reports false if the matrix is singular.
func (s *newton) factor() bool {
	for i, weight := range s.algorithm.mix {
		s.diagonal[i] = s.adversary.slack[i] / weight
	}
	for j, weight := range s.adversary.mix {
		s.diagonal[s.own+j] = -s.algorithm.slack[j] / weight
	}
	s.factorGrid()
	schur := mat.NewDense(len(s.border), len(s.border), nil)
	for b, column := range s.columns {
		copy(s.solved[b], column)
		s.solveGrid(s.solved[b])
		for a, i := range s.border {
			schur.Set(a, b, float64(column[i]-s.gridDot(s.columns[a], s.solved[b])))
		}
		schur.Set(b, b, schur.At(b, b)+float64(s.diagonal[s.border[b]]))
	}
	s.lu.Factorize(schur)
	logDet, _ := s.lu.LogDet()
	return logDet-logDet == 0
}

func (s *newton) gridDot(a, b []float) float {
	return table.Dot(a[:s.points], b) + table.Dot(a[s.own:][:s.points], b[s.own:])
}

// factorGrid factors the grid's part. For i > j its block is P_i Q_j', where P_i has the rows
// (Own of Above, 0) and (0, Reply of Below), and Q_j has (0, Own of Below) and (Reply of Above, 0).
func (s *newton) factorGrid() {
	t, sign, r := s.algorithm.Table, s.algorithm.sign, s.rank
	above := len(t.Above)
	state := make([]float, r*r) // what the points so far take off P_i state P_i'
	p, first, second := make([]float, r), make([]float, r), make([]float, r)
	for i := range s.points {
		for k, term := range t.Above {
			p[k] = term.Own[i]
		}
		for k, term := range t.Below {
			p[above+k] = term.Reply[i]
		}
		for k := range r {
			row := state[k*r:][:r]
			first[k], second[k] = -table.Dot(p[:above], row), -table.Dot(p[above:], row[above:])
		}
		// In exact arithmetic, elimination only moves the two diagonal entries away from zero.
		a := s.diagonal[i] + max(0, table.Dot(p[:above], first))
		c := s.diagonal[s.own+i] + min(0, table.Dot(p[above:], second[above:]))
		b := sign*t.Tie[i] + table.Dot(p[:above], second)
		det := a*c - b*b
		inverse := [3]float{c / det, -b / det, a / det}
		for k, term := range t.Above {
			second[k] += sign * term.Reply[i]
		}
		for k, term := range t.Below {
			first[above+k] += sign * term.Own[i]
		}
		rows := s.rows[2*r*i:][:2*r]
		for k := range r {
			rows[k], rows[r+k] = inverse[0]*first[k]+inverse[1]*second[k], inverse[1]*first[k]+inverse[2]*second[k]
			for l := range k + 1 {
				state[k*r+l] += rows[k]*first[l] + rows[r+k]*second[l]
				state[l*r+k] = state[k*r+l]
			}
		}
		s.inverses[i] = inverse
	}
}

// solveGrid solves the grid's part in place.
func (s *newton) solveGrid(x []float) {
	t, r, above := s.algorithm.Table, s.rank, len(s.algorithm.Above)
	first, second, sums := x[:s.points], x[s.own:], make([]float, r)
	for i, u := range first {
		v, rows := second[i], s.rows[2*r*i:][:2*r]
		for k := range t.Above {
			u -= t.Above[k].Own[i] * sums[k]
		}
		for k := range t.Below {
			v -= t.Below[k].Reply[i] * sums[above+k]
		}
		for k := range sums {
			sums[k] += rows[k]*u + rows[r+k]*v
		}
		inverse := &s.inverses[i]
		first[i], second[i] = inverse[0]*u+inverse[1]*v, inverse[1]*u+inverse[2]*v
	}
	clear(sums)
	for i, u := range slices.Backward(first) {
		v, rows := second[i], s.rows[2*r*i:][:2*r]
		for k, sum := range sums {
			u, v = u-rows[k]*sum, v-rows[r+k]*sum
		}
		for k := range t.Above {
			sums[k] += t.Above[k].Own[i] * u
		}
		for k := range t.Below {
			sums[above+k] += t.Below[k].Reply[i] * v
		}
		first[i], second[i] = u, v
	}
}

// solve solves the whole system in place.
func (s *newton) solve(x []float) {
	s.solveGrid(x)
	small := mat.NewVecDense(len(s.border), nil)
	for a, i := range s.border {
		small.SetVec(a, float64(x[i]-s.gridDot(s.columns[a], x)))
	}
	_ = s.lu.SolveVecTo(small, false, small) // it warns of a poor condition, which is normal near the optimum
	for b, i := range s.border {
		x[i] = float(small.AtVec(b))
		for k := range s.points {
			x[k] -= s.solved[b][k] * x[i]
			x[s.own+k] -= s.solved[b][s.own+k] * x[i]
		}
	}
}

// direction sets the players' steps, aiming at weight times slack = target. The steps before serve as the second-order term.
func (s *newton) direction(target float) {
	players, offsets, signs, end := [2]*mixer{s.algorithm, s.adversary}, [2]int{0, s.own}, [2]float{1, -1}, s.size-2
	for k, p := range players {
		other := players[1-k]
		for i, weight := range p.mix {
			// The other's slack is to change by this, less slack/weight times the weight's step.
			other.dSlack[i] = (target-p.dMix[i]*other.dSlack[i])/weight - other.slack[i]
			excess := other.payoffs[i] - other.value*other.Scale[i] - other.slack[i]
			s.right[offsets[k]+i] = other.dSlack[i] - excess
		}
		s.right[end+1-k] = signs[k] * (table.Dot(p.Norm, p.mix) - 1)
	}
	s.refine()
	for k, p := range players {
		other := players[1-k]
		for i, weight := range p.mix {
			p.dMix[i] = signs[k] * s.x[offsets[k]+i]
			other.dSlack[i] -= other.slack[i] / weight * p.dMix[i]
		}
		p.dValue = s.x[end+k]
	}
}

// refine solves for the right side, and corrects the answer while that helps.
func (s *newton) refine() {
	const rounds = 4
	copy(s.x, s.right)
	s.solve(s.x)
	before := float(math.Inf(1))
	for range rounds {
		s.multiply(s.x, s.residual)
		size, scale := float(0), float(0)
		for i, r := range s.right {
			s.residual[i] = r - s.residual[i]
			size, scale = max(size, abs(s.residual[i])), max(scale, abs(r))
		}
		if !(size < before) { // take the last correction back
			for i, change := range s.change {
				s.x[i] -= change
			}
			return
		}
		if size > before/4 || size < 1e-9*scale {
			return
		}
		before = size
		copy(s.change, s.residual)
		s.solve(s.change)
		for i, change := range s.change {
			s.x[i] += change
		}
	}
}
