package game_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/hardness/hardness/internal/kernel/game"
	"github.com/hardness/hardness/internal/kernel/progress"
	"github.com/hardness/hardness/testdata/testkit"
)

const (
	ski  = "range 0 1; cost x + 1 if x <= y else y; opt y; "
	mean = "range 0 1; reward x; opt 1; "
)

// Each value is worked out by hand. The worst replies lie at ends, at points, beside them, and inside rising and falling cells.
func TestStatedByHand(t *testing.T) {
	for fields, value := range map[string]string{
		ski + "x 0 1 exp(x)":                                                          "e/(e - 1)",
		ski + "y 0 1 exp(-y); y at 1 1/e":                                             "e/(e - 1)",
		ski + "x 0 1 1":                                                               "2",
		"range 0 1; reward abs(x - y); opt 1; x 0 1 x":                                "(2 - sqrt(2))/3",
		"range 0 1; reward abs(x - y); opt 1; x 0 1 1 - x":                            "(2 - sqrt(2))/3",
		"range 0 1; cost 2 - abs(x - y); opt 1; x 0 1 x":                              "2 - (2 - sqrt(2))/3",
		"range 0 1; reward -abs(x - y); opt 2; y 0 1 1 - y":                           "(sqrt(2) - 2)/6",
		"range 0 1; reward 1 + (y - 0.3)^2; opt 2; x at 0.5 3":                        "1/2",
		"range 0 1; reward 1 if x < y else 2 if x > y else -1; opt 1; x at 0.3 1":     "-1",
		"range 0 1; reward y if x < y else 2; opt 1; x at 0.3 1":                      "0.3",
		"range 0 1; reward 1 - y if x > y else 2; opt 1; x at 0.3 1":                  "0.7",
		"range 0 1; reward 1 + y if x < y else 3 - y; opt 1; x 0.2 0.4 1":             "1.4",
		"range 0 1; reward 2 - y if x < y else 1 + y; opt 1 + y; x 0 1 1":             "1/2",
		"range 0 1; reward -1 if abs(y - 1/3) <= 0 else 1; opt 1; x at 0 1":           "-1",
		"range 0 1; reward 2 if y <= 1/3 else 5*y - 1; opt 1; x at 0 1":               "2/3",
		"range 0 1; reward 3 if y < 1/e else 1; opt 3 if y < 1/e else 1; x at 0 1":    "1",
		"range 0 1; reward 1/(1 + x + y) if x < y else 2; opt 1; x at 0 1; x at 1 1":  "5/4",
		"range 0 1; reward 2 if x <= y else 1/(2 + x - y); opt 1; x at 0 1; x at 1 1": "7/6",
		"range 0 1; reward y + y^2; opt y^2; x at 0 1":                                "2",
		mean + "x 0 1 1; x 0.5 1 2; x at 0.25 1":                                      "1/2",
		mean + "x 0.5 1 1; x 0 0.75 1; x at 0.25 1; x at 1/4 1":                       "(3/8 + 9/32 + 1/2)/(13/4)",
		mean + "x 0 1 1 if x < 1/3 else 0":                                            "1/6",
		// The worst replies lie within the smallest cell, where only their conditions' signs tell them apart.
		"range 0 1; reward (-1 if y < 1/3 + 1e-90 else 1) if y > 1/3 else 1; opt 1; x at 0 1": "-1",
		// Quotients that are 0/0 at an end.
		mean + "x 0 1 x*(1 - exp(-x))/x if x > 0 else 1":                          "(2/e - 1/2)*e",
		mean + "x 0 1 (x^2*exp(x) - x^2)/x^2":                                     "1/(2*(e - 2))",
		"range 0 1; reward x/(1 - exp(-x)) if x > 0 else 1; opt 1; y at 0 1":      "e/(e - 1)",
		"range 0 1; reward (exp(y) - 1 - y)/y^2 if y > 0 else 1; opt 1; x at 0 1": "1/2",
	} {
		wantBound(t, fields, value, "1e-25")(stated(t.Context(), spec(fields), 12))
	}
}

// manyParts cuts the range from 0 to 1 into parts with one density.
func manyParts(count int, density string) string {
	var parts []string
	for i := range count {
		parts = append(parts, fmt.Sprintf("x %d/%d %d/%d %s", i, count, i+1, count, density))
	}
	return strings.Join(parts, "; ")
}

func TestHardCasesTo25Digits(t *testing.T) {
	const trading = "let r root((t - 1)*exp(t) - (1e6 - 1), t, 1, 1e6); range 1 1e6; reward x if x <= y else 1; opt y; "
	cases := map[string]string{
		"range 1 1e6; reward x if x <= y else 0; opt y; x 1 1e6 1/x; x at 1 1": "1/(1 + ln(1e6))",
		trading + "x r 1e6 1/(x - 1)":                                          "1/root((t - 1)*exp(t) - (1e6 - 1), t, 1, 20)",
		mean + "x 0 1 sqrt(x)":                                                 "3/5",
		ski + manyParts(200, "1"):                                              "2", // more steps than a block has
	}
	if os.Getenv("CI") != "" {
		cases["range -1 1; reward x + 5; opt 1; x -1 1 sqrt(1 - x^2)*(x + 1)"] = "21/4"
		cases["let r sqrt(2); range 0 r; reward x; opt 1; x 0 r sqrt(2 - x^2)"] = "4*sqrt(2)/(3*pi)"
		cases[mean+"x 0 1 -xlnx(x)"] = "4/9"
		cases[ski+manyParts(1000, "exp(x)")] = "e/(e - 1)"
	}
	for fields, value := range cases {
		wantBound(t, fields[:min(len(fields), 100)], value, "1e-30")(stated(t.Context(), spec(fields), 25))
	}
}

func TestStatedRefusals(t *testing.T) {
	for fields, want := range map[string]string{
		mean + "x 0 1 1/x":                       "division by zero at x = 0; a density must be defined and bounded",
		mean + "x 0 1 1/(x - 1/e)^2":             "cannot tell the divisor from 0 near x = ~0.367879",
		mean + "x 0 1 x*ln(x)^2 if x > 0 else 0": "cannot tell that the logarithm's argument is above 0",
		mean + "x 0 1 (exp(x - 0.3) - 1)/(x - 0.3) if abs(x - 0.3) > 0 else 1": "make that point an end of the range or of a part",
		mean + "x 0 1 x - 0.5":                                   "the density is negative",
		mean + "x at 0.5 -1; x at 1 2":                           "the mass is negative",
		mean + "x at -1 1":                                       "outside the range",
		mean + "x at 2 1":                                        "outside the range",
		mean + "x 0.7 0.2 1; x at 1 1":                           "must rise",
		mean + "x at 1/e 1; x at exp(-1) 1":                      "cannot tell this point from another",
		mean + "x at 0.5 0":                                      "no weight is positive",
		"range 0 1; reward -1; opt y; x at 0 1":                  "no bound is reached",
		"range 0 1; reward -y; opt y^2; x at 0 1":                "no bound is reached",
		"range 0 1; reward 1; opt 0; x at 0 1":                   "opt is 0 everywhere",
		"range 0 1; reward 1; opt y - 0.5; x at 0 1":             "opt is negative",
		"range 0 1; reward 1; opt abs(y - 0.3) - 1e-9; x at 0 1": "opt is negative",
		"range 0 1; reward 1/(x + y + 1); opt 1; x 0 1 1":        "splits into at most",
	} {
		_, _, err := stated(t.Context(), spec(fields), 6)
		testkit.WantError(t, err, want)
		if strings.Contains(fields, "else") && strings.Contains(fmt.Sprint(err), "division by zero") {
			t.Errorf("%s never divides by zero, but got %v", fields, err)
		}
	}
	_, _, err := stated(t.Context(), spec("range 0 1; reward sqrt(y); opt 1; x at 0 1"), 130)
	testkit.WantError(t, err, "the limit is 120 digits")
	if _, _, err := stated(t.Context(), spec(mean+"x 0 1 1/x"), 6); !errors.Is(err, game.ErrDensity) {
		t.Errorf("got %v", err)
	}
}

func TestLongWorkReportsAndStops(t *testing.T) {
	stopOnSecondReport := func() context.Context {
		var reports atomic.Int32
		ctx, stop := context.WithCancel(t.Context())
		t.Cleanup(stop)
		return progress.With(ctx, func(string, int, int) {
			if reports.Add(1) == 2 {
				stop()
			}
		})
	}
	_, _, one := stated(stopOnSecondReport(), spec(mean+"x 0 1 sqrt(x)"), 100)
	_, _, many := stated(stopOnSecondReport(), spec(mean+manyParts(100, "exp(x)")), 100)
	_, _, grid := onGrid(stopOnSecondReport(), spec(mean+"x at 0 1"), game.Continuous, game.Usual, make([]float64, 5000)...)
	for i, err := range []error{one, many, grid} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestAnOpenSignIsSpoken(t *testing.T) {
	for fields, doubt := range map[string]string{
		"range 0 1; reward sqrt(e - exp(1) - 1e-200) + x; opt 1":            "sqrt(e - exp(1) - 1e-200)",
		"let c (e - exp(1))^0.5; range 0 1; reward c + x; opt 1":            "(e - exp(1))^0.5",
		"range 0 1; reward 1; opt 1 + xlnx(y - y^2)":                        "xlnx(y - y^2)",
		"range 0 1; reward sqrt(x - y) if x > y else 0; opt 1":              "sqrt(x - y)",
		"let c root(sqrt(t*t) - 1, t, -0.5, 2); range 0 1; reward c; opt 1": "sqrt(t*t)",
		"range -1 1; reward sqrt(1 - x^2) + y^3 + sqrt(2); opt 1":           "",
		"let c root(sqrt(t) - 2, t, 1, 9); range -1 1; reward c; opt 1":     "",
	} {
		got := testkit.Must(game.New(spec(fields), game.Bits(0))).Proviso
		if (got == "") != (doubt == "") || !strings.Contains(got, doubt) {
			t.Errorf("%s: got %q, want %q in it", fields, got, doubt)
		}
	}
}

func TestAMassOnAFurtherChoice(t *testing.T) {
	s := spec(mean + "x at b 1; x at 1 1; x at b 2")
	s.Also = []game.Choice{{Name: "b", Player: "algorithm", Payoff: game.Payoff{Reward: text("2 - y/2")}}}
	wantBound(t, "b", "11/8", "1e-25")(stated(t.Context(), s, 12))
}

func TestARangeMustSurelyRise(t *testing.T) {
	for _, ends := range []string{"1 1", "1 0", "e exp(1)", "0 max(0,e-exp(1))"} {
		_, err := game.NewProgram(spec("reward 1; opt 1; range "+ends), game.Grid, 1)
		testkit.WantError(t, err, "must rise")
	}
	_, err := game.NewProgram(spec(mean+"x at 0 1"), game.Grid, 0)
	testkit.WantError(t, err, "from 1 to the limit")
}
