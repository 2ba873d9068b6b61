package inspect_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/prove"
)

// The heaviest orders of the adversary, and the algorithm's policy in words.
func ExampleSolution() {
	ctx := context.Background()
	source, err := prove.Open(ctx, "../../docs/examples/three-boxes.yaml")
	if err != nil {
		log.Fatal(err)
	}
	g, err := source.Target.Game(nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := prove.Game(ctx, g, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, err := inspect.Solution(ctx, result.Certificate, result.Bounds, inspect.Options{})
	if err != nil {
		log.Fatal(err)
	}
	slices.SortFunc(s.Orders, func(a, b inspect.Choice) int { return strings.Compare(a.Text, b.Text) }) // the two tie
	for _, order := range s.Orders {
		fmt.Printf("%.3f %s\n", order.Chance, order.Text)
	}
	fmt.Printf("%s: %s\n", s.Policy[0].Box, s.Policy[0].Action)
	// Output:
	// 0.500 high, low, prize
	// 0.500 high, prize, low
	// high: take 1.5 with chance 0.571429
}

// A guess at ski rental, and the reply against which it does worst.
func ExampleStated() {
	const file = `
range: [0, 1]
cost: x + 1 if x <= y else y
opt: y
algorithm: [{from: 0, to: 1, density: 1 + 1.7*x}]`
	ctx := context.Background()
	source, err := prove.Read(ctx, "guess.yaml", strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	review, err := inspect.Stated(ctx, prove.Job{Target: source.Target}, 6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, at y = %.3f\n", *review.Stated.Summary().Upper, review.Sides[0].At)
	// Output: 1.598967, at y = 0.618
}

func ExampleOrder() {
	source, err := prove.Open(context.Background(), "ladder")
	if err != nil {
		log.Fatal(err)
	}
	in, err := source.Target.Family.Instance(instances.Args{"n": big.NewRat(9, 1)})
	if err != nil {
		log.Fatal(err)
	}
	order, err := inspect.ReadOrder(in, "rung0, rung1, prize, rung2 .. rung9")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inspect.Names(in, order)[:4])
	fmt.Println(inspect.Order(in, order))
	// Output:
	// [rung0 rung1 prize rung2]
	// rung0, rung1, prize, rung2 .. rung9
}
