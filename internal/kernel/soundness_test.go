package kernel_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"runtime"
	"slices"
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

// unit returns a game on the range from 0 to 1.
func unit(reward, opt string) object {
	return object{"range": []string{"0", "1"}, "reward": reward, "opt": opt}
}

// againstBothEnds checks a game against the adversary who mixes the two ends of the range.
func againstBothEnds(t *testing.T, game object, replies string) (kernel.Bounds, error) {
	t.Helper()
	return check(t, object{"game": game, "replies": replies, "steps": 1, "adversary": object{"weights": []string{"1", "1"}}})
}

// The mass is so large that the margin overflows where the reward is 1. The worst reply comes before that.
func TestOverflowKeepsTheWorstReply(t *testing.T) {
	game := unit("0.1 if y <= 0 else 1 if y < 0.5 else 0.2", "1")
	game["algorithm"] = []object{{"at": "0", "mass": "1.5*2^65535"}}
	if got, err := check(t, object{"game": game, "replies": "stated", "digits": 6}); !near(got.Lower, "0.1") {
		t.Errorf("got %v, %v; want 0.1", got, err)
	}
}

// The two rewards are so far apart, at this mass, that their difference overflows.
func TestOverflowDoesNotRaiseTheBound(t *testing.T) {
	game := unit("-1 if y <= 0 else 1", "1")
	game["algorithm"] = []object{{"at": "0", "mass": "1.5*2^65535"}}
	if got, err := check(t, object{"game": game, "replies": "stated", "digits": 6}); !near(got.Lower, "-1") {
		t.Errorf("got %v, %v; want -1", got, err)
	}
}

// In the first games the best reward is 2, where a base of open sign is negative.
func TestNegativeBaseIsNotZero(t *testing.T) {
	const minusOne = "max(-1, min(1e-9, (e - exp(1))*1e200 - 1))"
	for _, reward := range []string{"1 + sqrt((" + minusOne + " + 0*x)*(" + minusOne + " + 0*y))", "1 - " + minusOne + "^(3 if x < 0.9 else 5)"} {
		if got, err := againstBothEnds(t, unit(reward, "1"), "grid"); err != nil || got.Upper.Cmp(big.NewRat(2, 1)) < 0 {
			t.Errorf("%s: got %v, %v; want at least 2", reward, got, err)
		}
	}
	// These bases are negative only between the points of the grid.
	for reward, want := range map[string]string{
		"1 + (100*min(0, abs(x - 0.3) - 0.01))^(2 if x < 0.9 else 4)": "whose exponent is no constant", "sqrt(min(0, abs(x - 0.3) - 1e-9))": "square root of a negative",
	} {
		if got, err := againstBothEnds(t, unit(reward, "1"), "continuous"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v", reward, got, err)
		}
	}
}

func TestAdversaryAloneMeetsNoNegativeOpt(t *testing.T) {
	refused := func(got kernel.Bounds, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), "opt is negative") {
			t.Errorf("got %v, %v", got, err)
		}
	}
	refused(againstBothEnds(t, unit("12*y - 10", "3*y - 1"), "grid"))
	for _, part := range []object{{"at": "0.3", "mass": "1"}, {"from": "0", "to": "1", "density": "1"}} {
		game := unit("1", "min(1, abs(y - 0.3)/1e-9 - 1)")
		game["adversary"] = []object{part, {"at": "1", "mass": "5"}}
		refused(check(t, object{"game": game, "replies": "stated", "digits": 6}))
	}
}

// Both strategies are read at once, and their constants go into one scope.
func TestStatedStrategiesShareTheirScope(t *testing.T) {
	game := unit("1", "1")
	for side, player := range []string{"algorithm", "adversary"} {
		var parts []object
		for i := range 100 {
			parts = append(parts, object{"at": "1", "mass": fmt.Sprintf("%d + 1/%d", i, 2*i+side+1)})
		}
		game[player] = parts
	}
	for range 10 {
		if got, err := check(t, object{"game": game, "replies": "stated", "digits": 6}); !near(got.Lower, "1") || !near(got.Upper, "1") {
			t.Fatalf("got %v, %v; want 1", got, err)
		}
	}
}

// Splitting makes the constant 1 + 1, whose power is too long for a fraction.
func TestLongPowerOfCollectedTerms(t *testing.T) {
	if _, err := againstBothEnds(t, unit("(x*y + x*y)^200000", "1"), "grid"); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("got %v", err)
	}
}

// To name the reason for a refusal, opt is evaluated at a float64, whose power is too long for a fraction.
func TestLongPowerAtAnUnsettledReply(t *testing.T) {
	game := unit("-1", "(min(0, y^4096) if y < 0.3 else 1) if y > 0.1 else 1")
	game["range"], game["algorithm"] = []string{"0.1", "0.3"}, []object{{"at": "0.1", "mass": "1"}}
	if _, err := check(t, object{"game": game, "replies": "stated", "digits": 6}); err == nil || !strings.Contains(err.Error(), "no bound is reached") {
		t.Errorf("got %v", err)
	}
}

func TestNullIsNoLane(t *testing.T) {
	const text = `{"format": "hardness-certificate", "version": 1, "arithmetic": "exact", "upper": "1", "lower": null, "class": "any",
		"instance": {"lanes": [[{"name": "null", "values": ["1"], "probs": ["1"]}]], "orders": [[%s]]}}`
	for lane, valid := range map[string]bool{"0": true, "null": false} {
		if _, err := kernel.Read(strings.NewReader(fmt.Sprintf(text, lane))); (err == nil) != valid {
			t.Errorf("lane %s: got %v", lane, err)
		}
	}
}

// Go writes a nil list as null, and version 1 reads that as a node with no moves.
func TestNullIsAnEmptyNode(t *testing.T) {
	const text = `{"format": "hardness-certificate", "version": 1, "arithmetic": "exact", "upper": "1", "class": "any",
		"instance": {"lanes": [[{"name": "a", "values": ["1"], "probs": ["1"]}]]}, "adversary": {"nodes": [null]}}`
	c, err := kernel.Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := kernel.Check(t.Context(), c); err != nil || got.Upper.Cmp(big.NewRat(1, 1)) != 0 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestCopiesShareTheirMemory(t *testing.T) {
	var values []string
	for i := range 100 {
		values = append(values, fmt.Sprint(i))
	}
	box := object{"name": "a", "values": values, "probs": slices.Repeat([]string{"0.01"}, 100), "count": 20_000}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := check(t, object{"instance": object{"lanes": [][]object{{box}}}, "class": "any"})
	runtime.ReadMemStats(&after)
	if used := (after.TotalAlloc - before.TotalAlloc) >> 20; !near(got.Upper, "1") || used > 20 {
		t.Errorf("got %v, %v in %d MiB", got, err, used)
	}
}
