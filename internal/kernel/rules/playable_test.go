package rules_test

import (
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/rules"
	"github.com/hardness/hardness/testdata/testkit"
)

func TestOnlyTheRulesArePlayedAndOnRealBoxes(t *testing.T) {
	sure := boxes.Sure("a", big.NewRat(1, 1))
	testkit.WantError(t, rules.Playable(boxes.TVD, []boxes.Box{sure, sure.WithFree(big.NewRat(1, 1))}), "is a free box")
	testkit.WantError(t, rules.Playable(boxes.Any, []boxes.Box{sure}), "unknown algorithm")
}
