package lp_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/lp/solver"
	"github.com/hardness/hardness/verify/prove"
)

// The secretary problem for five candidates, where p[i] is the chance of hiring the one after i others.
func ExampleModel() {
	const n = 5
	one := big.NewRat(1, 1)
	m := &lp.Model{Maximize: true}
	for i := range n {
		m.Columns = append(m.Columns, lp.Column{Name: fmt.Sprintf("p[%d]", i), Cost: big.NewRat(int64(i+1), n)})
		terms := []lp.Term{{Column: i, Coef: big.NewRat(int64(i+1), 1)}}
		for j := range i {
			terms = append(terms, lp.Term{Column: j, Coef: one})
		}
		m.Rows = append(m.Rows, lp.Row{Name: fmt.Sprintf("reach[%d]", i), Terms: terms, Sense: lp.AtMost, Bound: one})
	}
	result, err := prove.Game(context.Background(), lp.Game{Linear: m}, solver.Embedded{Exact: true})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Bounds.Value(), result.Certificate.Proposal.Linear.Primal)
	// Output: 13/30 [0/1 0/1 1/3 1/6 1/10]
}

func ExampleReadProgram() {
	const script = `
param("cap", 1)

def build(cap):
    x, y = variable("x"), variable("y", high = cap)
    return maximize(x + y, [3 * x + y <= 1])
`
	ctx := context.Background()
	target, err := lp.ReadProgram(ctx, "mine.star", strings.NewReader(script))
	if err != nil {
		panic(err)
	}
	g, err := target.Game(instances.Args{"cap": big.NewRat(1, 2)})
	if err != nil {
		panic(err)
	}
	result, err := prove.Game(ctx, g, solver.Embedded{Exact: true})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Bounds.Value(), "at", g.Label)
	// Output: 2/3 at mine.star cap=0.5
}
