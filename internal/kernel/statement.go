package kernel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/kernel/stair"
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
	upper, lower := number.Up(b.Upper, number.Decimals), ""
	if b.Lower != nil {
		lower = number.Down(b.Lower, number.Decimals)
	}
	if g.Program != nil {
		return programStatement(g.Program, lower, upper)
	}
	text := fmt.Sprintf("On this instance (%s), no %s has an order-competitive ratio above %s", g.Instance, algorithms[g.Class], upper)
	if lower != "" {
		text += ", and one that is made for it reaches " + lower + " on each of these orders"
	}
	if g.Class == boxes.TVD {
		text += ". Where thresholds tie, TVD takes the smallest"
	}
	if g.Instance.HasFree() {
		text += ". Free boxes are limits: with real prizes of chance delta, this holds up to a term that vanishes with delta"
	}
	return text + "."
}

func programStatement(p *stair.Program, lower, upper string) string {
	words := []string{p.Name()}
	for _, name := range slices.Sorted(maps.Keys(p.Args())) {
		words = append(words, name+"="+number.Text(p.Args()[name]))
	}
	value := "at most " + upper
	if lower != "" {
		value = "at least " + lower + " and " + value
	}
	return fmt.Sprintf("The linear program %s has a value of %s. This is a fact about that program, not a bound on algorithms.",
		strings.Join(words, " "), value)
}
