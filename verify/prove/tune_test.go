package prove_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/testdata/testkit"
	"github.com/hardness/hardness/verify/prove"
)

// oneStep is the ladder of two rungs. Its value is 6/7 at the default top, and least at the square root of 2.
func oneStep() prove.Job {
	j := job("ladder", instances.Args{"n": big.NewRat(1, 1)})
	j.Target.Family.Params = slices.Clone(j.Target.Family.Params)
	j.Target.Family.Params[1].Default = big.NewRat(3, 2)
	return j
}

func TestTuneIsNoWorseThanTheDefault(t *testing.T) {
	for _, r := range []prove.Range{between("top", "1", "1e12"), between("top", "-1e90", "1e90"), between("top", "1.4999", "900")} {
		for _, budget := range []int{1, 2, 20} {
			tuned := testkit.Must(prove.Tune(t.Context(), oneStep(), prove.Search{Ranges: []prove.Range{r}, Budget: budget}))
			if tuned.Result.Bounds.Upper.Cmp(number.Must("0.857142857143")) > 0 {
				t.Errorf("%v with a budget of %d ends at %v", r, budget, tuned.Args)
			}
		}
	}
}

func TestTuneSearchesAWideRangeAtEveryScale(t *testing.T) {
	for _, lo := range []string{"1", "0", "1e-9"} {
		tuned := testkit.Must(prove.Tune(t.Context(), oneStep(), prove.Search{Ranges: []prove.Range{between("top", lo, "1e12")}}))
		if !testkit.Near(tuned.Result.Bounds.Upper, number.Must("0.85355339"), "1e-7") {
			t.Errorf("from %s it ends at %v", lo, tuned.Args)
		}
	}
}

func TestTuneGroupsFailuresByCause(t *testing.T) {
	search := prove.Search{Ranges: []prove.Range{between("top", "0", "2"), between("delta", "0", "2")}}
	tuned := testkit.Must(prove.Tune(t.Context(), oneStep(), search))
	if f := tuned.Failures; len(f) != 2 || f[0].Points+f[1].Points != tuned.Skipped || f[0].Points < f[1].Points {
		t.Fatalf("%d points were skipped for %v", tuned.Skipped, f)
	}
	testkit.WantError(t, errors.Join(tuned.Failures[0].Err, tuned.Failures[1].Err), "at top=", "top must be above 1", "delta must be in")
}

// adversaryOnly proposes no algorithm, so a reward has no lower bound.
type adversaryOnly struct{}

func (adversaryOnly) Solve(ctx context.Context, g lp.Game) (*lp.Proposal, error) {
	return &lp.Proposal{Weights: testkit.Must(solver.Embedded{}.Solve(ctx, g)).Weights}, nil
}

func TestTuningAMissingBoundIsAnError(t *testing.T) {
	job := prove.Job{Target: testkit.Target("ladder-lp"), Solver: adversaryOnly{}}
	_, err := prove.Tune(t.Context(), job, prove.Search{Ranges: []prove.Range{{Name: "top", Lo: big.NewRat(3, 2), Hi: big.NewRat(2, 1)}}, Budget: 4, Highest: true})
	testkit.WantError(t, err, "no strategy for the bound that is tuned")
}
