package verify

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/lp"
)

var algorithms = map[instances.Class]string{
	"":            "randomised order-unaware algorithm",
	instances.Any: "randomised order-unaware algorithm",
	instances.STA: "single-threshold algorithm (STA) with a random threshold",
	instances.TVA: "targeted value algorithm (TVA) with a random target",
	instances.TVD: "targeted value algorithm with detection (TVD) with a random target",
}

// Statement says in words what bounds that Check returned for a game prove. It
// describes the game from its data, not from its label.
func Statement(g lp.Game, b Bounds) string {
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
	if g.Class == instances.TVD {
		text += ". Where thresholds tie, TVD takes the smallest"
	}
	if g.Instance.HasFree() {
		text += ". Free boxes are limits: with real prizes of chance delta, this holds up to a term that vanishes with delta"
	}
	return text + "."
}

func programStatement(p *lp.Program, lower, upper string) string {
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

// Value returns the game's value if the bounds meet, and otherwise nil.
func (b Bounds) Value() *big.Rat {
	if b.Lower == nil || b.Lower.Cmp(b.Upper) != 0 {
		return nil
	}
	return b.Upper
}
