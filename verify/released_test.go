package verify_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Some public types are aliases of internal ones, whose insides apidiff does not compare.
// This file stops compiling if one of them loses a field or a method that a release had.
var (
	_ = struct{ Value, Prob *big.Rat }(instances.Outcome{})
	_ = struct{ From, Lane, Next int32 }(lp.Move{})
	_ = struct{ Lower, Upper *big.Rat }(verify.Bounds{})
	_ = struct {
		Float []float64
		Exact []*big.Rat
	}(lp.Vector{})
	_ = struct {
		Column int
		Coef   *big.Rat
	}(lp.Term{})
	_ = lp.Column{Name: "", Cost: new(big.Rat), Free: true}
	_ = lp.Row{Name: "", Terms: []lp.Term{}, Sense: lp.Sense(0), Bound: new(big.Rat)}
	_ = lp.Proposal{Weights: lp.Vector{}, Strategy: lp.Vector{}, Moves: []lp.Move{}, Orders: [][]int{}, Targets: []*big.Rat{}}
	_ = lp.Proposal{}.Linear.Outcome == "infeasible"
	_ = [][]*big.Rat{lp.Proposal{}.Linear.Primal, lp.Proposal{}.Linear.Dual, lp.Proposal{}.Linear.Ray}
	_ = verify.Summary{Upper: new(""), Lower: new(""), Gap: new(""), Statement: ""}.Text

	_ map[instances.Box]map[instances.Outcome]map[lp.Move]map[verify.Bounds]map[lp.Column]lp.Term // they stay comparable

	_ interface {
		Name() string
		Outcomes() []instances.Outcome
		FreeMean() *big.Rat
		WithFree(*big.Rat) instances.Box
		Err() error
	} = instances.Box{}
	_ interface {
		Len() int
		At(int) float64
	} = lp.Vector{}
	_ interface{ Value() *big.Rat } = verify.Bounds{}
)

func TestReleasedConstantsKeepTheirValues(t *testing.T) {
	got := fmt.Sprintln(instances.Any, instances.STA, instances.TVA, instances.TVD, instances.Online, instances.Prophet,
		instances.Adversary, instances.Random, instances.Chosen, lp.AtMost, lp.Equal, lp.AtLeast)
	if want := "any sta tva tvd online prophet adversary random chosen -1 0 1\n"; got != want {
		t.Error(got)
	}
}
