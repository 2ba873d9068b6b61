package plot_test

import (
	"context"
	"fmt"
	"html"
	"log"
	"math/big"
	"regexp"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify/inspect"
	"github.com/hardness/hardness/verify/play"
	"github.com/hardness/hardness/verify/plot"
	"github.com/hardness/hardness/verify/prove"
)

// printWords prints the lines of a figure's text that match a pattern. A program would write the figure to a file.
func printWords(figure *plot.Figure, pattern string) {
	var svg strings.Builder
	if err := figure.Write(&svg, "figure.svg"); err != nil {
		log.Fatal(err)
	}
	wanted := regexp.MustCompile(pattern)
	for _, match := range regexp.MustCompile(`>([^<]+)</text>`).FindAllStringSubmatch(svg.String(), -1) {
		if line := html.UnescapeString(match[1]); wanted.MatchString(line) {
			fmt.Println(line)
		}
	}
}

// This is the picture in the README.
func ExampleSolution() {
	rungs := []instances.Box{instances.Sure("high", big.NewRat(3, 2)), instances.Sure("low", big.NewRat(1, 1))}
	in, err := instances.Merges(rungs, []instances.Box{instances.Free("prize", big.NewRat(1, 1))})
	if err != nil {
		log.Fatal(err)
	}
	result, err := prove.Game(context.Background(), lp.Game{Instance: in}, nil)
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plot.Solution(context.Background(), result.Certificate, result.Bounds)
	if err != nil {
		log.Fatal(err)
	}
	printWords(figure, "ratio|Order|sure")
	// Output:
	// In the limit of rare prizes, no order-unaware algorithm has a ratio above 0.857143
	// Order A: take the first box, as waiting brings 1
	// Order B: pass the first box, as waiting brings 2
	// be sure of: about 0.857
}

// Variables whose names differ only in an index are drawn against it, and so are the multipliers of such rows.
func ExampleSolution_linearProgram() {
	one := big.NewRat(1, 1)
	m := &lp.Model{Maximize: true, Columns: []lp.Column{{Name: "least", Cost: one}}}
	budget := lp.Row{Name: "budget", Sense: lp.AtMost, Bound: one}
	for i := 1; i <= 4; i++ { // least <= i p[i]
		m.Columns, budget.Terms = append(m.Columns, lp.Column{Name: fmt.Sprintf("p[%d]", i)}), append(budget.Terms, lp.Term{Column: i, Coef: one})
		m.Rows = append(m.Rows, lp.Row{Name: fmt.Sprintf("case[%d]", i), Sense: lp.AtMost, Terms: []lp.Term{{Column: 0, Coef: one}, {Column: i, Coef: big.NewRat(int64(-i), 1)}}})
	}
	m.Rows = append(m.Rows, budget)
	result, err := prove.Game(context.Background(), lp.Game{Linear: m}, nil)
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plot.Solution(context.Background(), result.Certificate, result.Bounds)
	if err != nil {
		log.Fatal(err)
	}
	printWords(figure, `\[i\]|least|budget`)
	// Output:
	// p[i]
	// least = 0.48
	// Multipliers of case[i]
	// multiplier of budget: 0.48
}

func ExampleStated() {
	const file = `
range: [0, 1]
cost: x + 1 if x <= y else y
opt: y
algorithm: [{from: 0, to: 1, density: 1 + 1.7*x}]
`
	target, err := lp.ReadGame("ski", strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	review, err := inspect.Stated(context.Background(), prove.Job{Target: target}, 6)
	if err != nil {
		log.Fatal(err)
	}
	printWords(plot.Stated(review), "value|slack of|reply")
	// Output:
	// The continuous game's value is at most 1.598967
	// The slack of the algorithm's strategy
	// the reply y
	// a worst reply
}

func ExampleSweep() {
	target, err := lp.Find("ladder")
	if err != nil {
		log.Fatal(err)
	}
	var rows []prove.Row
	steps := []*big.Rat{big.NewRat(10, 1), big.NewRat(100, 1), big.NewRat(1000, 1)}
	err = prove.Sweep(context.Background(), prove.Job{Target: target}, "n", steps, func(r prove.Row) error {
		rows = append(rows, r)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	printWords(plot.Sweep("The ladder", "n", rows), "ladder|limit")
	// Output:
	// The ladder
	// the paper's limit, 0.829269
	// upper bound's distance from that limit
}

func ExampleGrid() {
	target, err := lp.Find("ladder")
	if err != nil {
		log.Fatal(err)
	}
	var rows []prove.Row
	steps := prove.Axis{Name: "n", Values: []*big.Rat{big.NewRat(2, 1), big.NewRat(20, 1)}}
	tops := prove.Axis{Name: "top", Values: []*big.Rat{big.NewRat(7, 5), big.NewRat(8, 5), big.NewRat(9, 5)}}
	err = prove.Grid(context.Background(), prove.Job{Target: target}, steps, tops, func(r prove.Row) error {
		rows = append(rows, r)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	printWords(plot.Grid("The ladder", "ratio", steps.Name, tops.Name, rows), "top|n=")
	// Output:
	// top
	// n=2
	// n=20
}

// A single threshold of 2 takes the 2, and so loses most if that comes before the 3.
func ExamplePlayed() {
	in, err := instances.AllOrders(instances.Sure("low", big.NewRat(2, 1)), instances.Sure("high", big.NewRat(3, 1)))
	if err != nil {
		log.Fatal(err)
	}
	algorithm := play.Paper{Class: instances.STA, Target: big.NewRat(2, 1)}
	result, err := play.Run(context.Background(), algorithm, in, play.Options{})
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plot.Played(context.Background(), lp.Game{Label: "two boxes", Instance: in}, algorithm, "STA", result)
	if err != nil {
		log.Fatal(err)
	}
	printWords(figure, "gets|STA")
	// Output:
	// On the worst order the algorithm gets 0.666667 of the online optimum
	// two boxes; STA
}
