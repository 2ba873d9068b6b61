package kernel_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/number"
)

type object = map[string]any

// check reads and checks a certificate with the given keys. It drops the claim, to see all that the checker would confirm.
func check(t *testing.T, keys object) (kernel.Bounds, error) {
	t.Helper()
	keys["format"], keys["version"], keys["arithmetic"], keys["upper"] = "hardness-certificate", 2, "interval", "0"
	text, err := json.Marshal(keys)
	if err != nil {
		t.Fatal(err)
	}
	c, err := kernel.Read(strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	c.Claimed = kernel.Bounds{}
	return kernel.Check(t.Context(), c)
}

// near reports whether a bound is within 1e-9 of a number.
func near(bound *big.Rat, want string) bool {
	return bound != nil && new(big.Rat).Abs(new(big.Rat).Sub(bound, number.Must(want))).Cmp(big.NewRat(1, 1e9)) < 0
}

// What is subtracted has 257 products, which is within the limit on a sum but past that on a product.
func TestLongSumIsSubtracted(t *testing.T) {
	var a, b []string
	for i := 1; i <= 16; i++ {
		a, b = append(a, fmt.Sprintf("x^%d*y", i)), append(b, fmt.Sprintf("x*y^%d", i))
	}
	reward := fmt.Sprintf("300 - ((%s)*(%s) + 100)", strings.Join(a, " + "), strings.Join(b, " + "))
	first := object{"weights": []string{"1", "0", "0"}}
	got, err := check(t, object{"game": object{"range": []string{"0", "1"}, "reward": reward, "opt": "1"}, "replies": "grid", "steps": 2, "algorithm": first, "adversary": first})
	if !near(got.Lower, "200") || !near(got.Upper, "200") {
		t.Errorf("got %v, %v; want 200", got, err)
	}
}
