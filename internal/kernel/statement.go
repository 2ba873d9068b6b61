package kernel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Statement says in words what bounds that Check returned for a game prove. It
// describes the game from its data, not from its label. The outcome is that of a linear program.
func Statement(g Game, outcome linear.Outcome, b Bounds) string {
	var upper, lower string
	if b.Upper != nil {
		upper = number.Up(b.Upper, g.Decimals())
	}
	if b.Lower != nil {
		lower = number.Down(b.Lower, g.Decimals())
	}
	switch g.Kind {
	case FormulaGame:
		return programStatement(g.Program, lower, upper) + g.Program.Game().Proviso
	case OrderGame, TargetGame:
		return orderStatement(g, lower, upper) + provisos(g)
	case DirectGame:
		return fmt.Sprintf("On this instance (%s), %s, no randomised algorithm has a ratio above %s, and one that is made for it reaches %s. "+
			"The ratio is to the expected reward of %s.", g.Instance, boxes.Arrivals[g.Arrival], upper, lower, boxes.Benchmarks[g.Benchmark]) + provisos(g)
	case LinearProgram:
		return linearStatement(g.Linear, outcome, lower, upper)
	}
	return "Nothing, since " + ErrKind.Error() + "."
}

func orderStatement(g Game, lower, upper string) string {
	text := fmt.Sprintf("On this instance (%s), no %s has an order-competitive ratio above %s", g.Instance, boxes.Classes[g.Class].Member, upper)
	if lower != "" {
		text += ", and one that is made for it reaches " + lower + " on each of these orders"
	}
	return text + ". The adversary picks the order, and the benchmark is the online optimum."
}

func provisos(g Game) (text string) {
	if boxes.Classes[g.Class].Detects {
		text += " Where thresholds tie, TVD takes the smallest."
	}
	if g.Instance.HasFree() {
		text += " Free boxes are limits: with real prizes of chance delta, this holds up to a term that vanishes with delta."
	}
	return text
}

// hasValue words the bounds, either of which may be "".
func hasValue(lower, upper string) string {
	var value []string
	if lower != "" {
		value = append(value, "at least "+lower)
	}
	if upper != "" {
		value = append(value, "at most "+upper)
	}
	return " has a value of " + strings.Join(value, " and ")
}

func programStatement(p *game.Program, lower, upper string) string {
	has := hasValue(lower, upper)
	switch {
	case p.Replies() == game.Stated:
		return "By its stated strategies, against every reply, the continuous game (" + p.Game().Spec.String() + ")" + has + "."
	case p.Replies() == game.Continuous:
		return fmt.Sprintf("By strategies on a grid of %d steps, against every reply, the continuous game (%s)%s.", p.Steps(), p.Game().Spec, has)
	case p.Name() == "":
		return fmt.Sprintf("On a grid of %d steps, the game (%s)%s. This is no bound on the continuous game, whose value may lie on either side.", p.Steps(), p.Game().Spec, has)
	}
	words := []string{p.Name()}
	for _, name := range slices.Sorted(maps.Keys(p.Args())) {
		words = append(words, name+"="+number.Text(p.Args()[name]))
	}
	return "The linear program " + strings.Join(words, " ") + has + ". This is a fact about that program, not a bound on algorithms."
}
