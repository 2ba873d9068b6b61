package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver/internal/vertex"
)

const (
	gonumMaxSize  = 3000 // rows plus columns
	gonumPatience = 18 * time.Second
	gonumPolish   = 2 * time.Second // for better answers, once one will do
	gonumAttempts = 24

	// An answer's flaw is how far it is from a primal and a dual solution of one value.
	gonumGoodFlaw   = 1e-12 // ends the attempts
	gonumUsableFlaw = 1e-7  // will do if no attempt is better
)

// Gonum is the dense simplex method of gonum, for small sizes. That method stalls
// on ties and stops at a nearly singular basis, so it gets several attempts, on the
// model and on its dual, each scaled and perturbed in its own way. After 18 seconds it gives up.
type Gonum struct{}

// Solve solves the game's formulation.
func (Gonum) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	return general(ctx, g, gonumLinear, solveWithGonum)
}

// Optimize returns optimal values for the columns of a model.
func (Gonum) Optimize(ctx context.Context, m *lp.Model) ([]float64, error) {
	primal, _, err := solveWithGonum(ctx, m)
	return primal, err
}

const wayOut = "use --solver auto, or clp"

func fitsGonum(m *lp.Model) error {
	if len(m.Rows)+len(m.Columns) > gonumMaxSize {
		return fault.Inputf("too large for gonum's dense simplex: %d rows and %d columns, and the limit is %d together; %s",
			len(m.Rows), len(m.Columns), gonumMaxSize, wayOut)
	}
	return nil
}

func solveWithGonum(ctx context.Context, m *lp.Model) (primal, dual []float64, err error) {
	if err := checkModel(m); err != nil {
		return nil, nil, fmt.Errorf("%w; use --solver auto", err)
	}
	if err := fitsGonum(m); err != nil {
		return nil, nil, err
	}
	if err := progress.Report(ctx, "solving with gonum", 0, 0); err != nil {
		return nil, nil, err
	}
	patient, cancel := context.WithTimeout(ctx, gonumPatience)
	defer cancel()
	models, least := [2]*lp.Model{m, m.Dual()}, gonumUsableFlaw
	var failure error
	for k := 0; k < gonumAttempts && least > gonumGoodFlaw && patient.Err() == nil; k++ {
		side := 0
		if k%3 == 2 {
			side = 1
		}
		var x, y []float64
		basis, err := attempt(patient, vertex.Round(models[side]), k)
		if err == nil {
			x, y, err = basicSolution(models[side], basis)
		}
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		if side == 1 {
			x, y = y, x
		}
		if f := flaw(models, x, y); f < least {
			if primal == nil {
				defer time.AfterFunc(gonumPolish, cancel).Stop()
			}
			least, primal, dual = f, x, y
		}
		failure = cmp.Or(failure, errors.New("rounding spoils its answer"))
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case primal != nil:
		return primal, dual, nil
	case patient.Err() != nil:
		return nil, nil, fmt.Errorf("no optimum from gonum's simplex within %s; %s", gonumPatience, wayOut)
	}
	return nil, nil, fmt.Errorf("no optimum from gonum's simplex in %d attempts: %w; %s", gonumAttempts, failure, wayOut)
}

// attempt makes the kth attempt at an optimal basis. It returns as soon as the context ends; the work stops at its next pivot.
func attempt(ctx context.Context, f *vertex.Floats, k int) ([]int, error) {
	var basis []int
	done := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- fmt.Errorf("%v", r)
			}
		}()
		// A larger perturbation keeps the method away from tiny pivots, and a smaller one nearer to the optimum.
		perturbations := []float64{1e-10, 1e-8, 1e-12, 1e-6, 1e-13}
		var err error
		basis, err = newTableau(f).optimalBasis(ctx, rand.New(rand.NewPCG(uint64(k), 0)), perturbations[k%len(perturbations)], k > 0)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		return basis, err
	}
}

// guideWithGonum is a vertex.Guide. gonum cannot start from a basis that is not feasible, gives
// no prices and often fails, so guideWithTableau takes over wherever it has ended.
func guideWithGonum(ctx context.Context, f *vertex.Floats, basic []bool) (vertex.Guess, error) {
	patient, cancel := context.WithTimeout(ctx, gonumPatience)
	defer cancel()
	if basic == nil && len(f.Rows) > 0 {
		if basis, err := attempt(patient, f, 0); err == nil {
			basic = make([]bool, len(f.Kinds))
			for _, j := range basis {
				basic[j] = true
			}
		}
	}
	return guideWithTableau(ctx, f, basic)
}

// flaw returns the most by which x and y break a constraint of a model and of its
// dual, or differ in value. It is NaN if they hold a NaN.
func flaw(models [2]*lp.Model, x, y []float64) (worst float64) {
	var values [2]float64
	for side, point := range [][]float64{x, y} {
		for j, c := range models[side].Columns {
			if values[side] += float(c.Cost) * point[j]; !c.Free {
				worst = max(worst, -point[j])
			}
		}
		for _, row := range models[side].Rows {
			excess, size := -float(row.Bound), max(1, math.Abs(float(row.Bound)))
			for _, t := range row.Terms {
				term := float(t.Coef) * point[t.Column]
				excess, size = excess+term, max(size, math.Abs(term))
			}
			if float64(row.Sense)*excess <= 0 {
				worst = max(worst, math.Abs(excess)/size)
			}
		}
	}
	return max(worst, math.Abs(values[0]-values[1])/max(1, math.Abs(values[0])))
}
