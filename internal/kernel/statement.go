package kernel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/number"
)

var algorithms = map[boxes.Class]string{
	"":        "randomised order-unaware algorithm",
	boxes.Any: "randomised order-unaware algorithm",
	boxes.STA: "single-threshold algorithm (STA) with a random threshold",
	boxes.TVA: "targeted value algorithm (TVA) with a random target",
	boxes.TVD: "targeted value algorithm with detection (TVD) with a random target",
}

// Statement says in words what bounds that Check returned for a game prove. It
// describes the game from its data, not from its label.
func Statement(g Game, b Bounds) string {
	var upper, lower string
	if b.Upper != nil {
		upper = number.Up(b.Upper, g.Decimals())
	}
	if b.Lower != nil {
		lower = number.Down(b.Lower, g.Decimals())
	}
	if g.Program != nil {
		return programStatement(g.Program, lower, upper)
	}
	text := directStatement(g, lower, upper)
	if !g.Direct() {
		text = fmt.Sprintf("On this instance (%s), no %s has an order-competitive ratio above %s", g.Instance, algorithms[g.Class], upper)
		if lower != "" {
			text += ", and one that is made for it reaches " + lower + " on each of these orders"
		}
		text += ". The adversary picks the order, and the benchmark is the online optimum"
	}
	if g.Class == boxes.TVD {
		text += ". Where thresholds tie, TVD takes the smallest"
	}
	if g.Instance.HasFree() {
		text += ". Free boxes are limits: with real prizes of chance delta, this holds up to a term that vanishes with delta"
	}
	return text + "."
}

func directStatement(g Game, lower, upper string) string {
	arrival, benchmark := "when the adversary picks one of these orders", "the prophet, who takes the largest value"
	switch g.Arrival {
	case boxes.Random:
		arrival = "when the boxes arrive in a uniformly random order"
	case boxes.Chosen:
		arrival = "when the order is chosen by the algorithm from among these"
	}
	if g.Benchmark != boxes.Prophet {
		benchmark = "the online optimum, which knows the order, with both averaged over the order"
	}
	return fmt.Sprintf("On this instance (%s), %s, no randomised algorithm has a ratio above %s, and one that is made for it reaches %s. "+
		"The ratio is to the expected reward of %s", g.Instance, arrival, upper, lower, benchmark)
}

func programStatement(p *game.Program, lower, upper string) string {
	var value []string
	if lower != "" {
		value = append(value, "at least "+lower)
	}
	if upper != "" {
		value = append(value, "at most "+upper)
	}
	has := " has a value of " + strings.Join(value, " and ")
	switch {
	case p.Replies() == game.Stated:
		return "By its stated strategies, against every reply, the continuous game (" + p.Game().Spec.String() + ")" + has + "."
	case p.Replies() == game.Continuous:
		return fmt.Sprintf("By strategies on a grid of %d steps, against every reply, the continuous game (%s)%s.", p.Size(), p.Game().Spec, has)
	case p.Name() == "":
		return fmt.Sprintf("On a grid of %d steps, the game (%s)%s. This is no bound on the continuous game, whose value may lie on either side.", p.Size(), p.Game().Spec, has)
	}
	words := []string{p.Name()}
	for _, name := range slices.Sorted(maps.Keys(p.Args())) {
		words = append(words, name+"="+number.Text(p.Args()[name]))
	}
	return "The linear program " + strings.Join(words, " ") + has + ". This is a fact about that program, not a bound on algorithms."
}
