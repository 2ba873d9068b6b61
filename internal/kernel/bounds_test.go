package kernel_test

import (
	"math/big"
	"testing"

	"github.com/hardness/hardness/internal/kernel"
)

func TestOnlyBoundsThatMeetAreAValue(t *testing.T) {
	half, one := big.NewRat(1, 2), big.NewRat(1, 1)
	for i, b := range []kernel.Bounds{{Lower: one, Upper: one}, {Lower: half, Upper: one}, {Lower: one}, {Upper: one}} {
		if (b.Value() != nil) != (i == 0) {
			t.Errorf("%v has the value %v", b, b.Value())
		}
	}
}
