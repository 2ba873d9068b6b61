package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// The second route is a scan for changes of sign in floating point, and then bisection.
func TestRootsAgreeWithBisection(t *testing.T) {
	const lo, hi, samples = 0.3, 2.9, 2000
	r, found, refused := rand.New(rand.NewPCG(7, 8)), 0, 0
	for range 120 {
		text, g := random(r, 1+r.IntN(2))
		y, through := 0.75, lo+(hi-lo)*r.Float64()
		level := math.Round(g(through, y)*1e3)/1e3 + 0.000314159
		f := func(x float64) float64 { return g(x, y) - level }
		var crossings []float64
		for i := range samples {
			a, b := lo+(hi-lo)*float64(i)/samples, lo+(hi-lo)*float64(i+1)/samples
			if !(f(a)*f(b) < 0) {
				continue
			}
			for range 60 {
				if mid := (a + b) / 2; f(a)*f(mid) > 0 {
					a = mid
				} else {
					b = mid
				}
			}
			if math.Abs(f(a)) < 1e-6 { // no pole or jump
				crossings = append(crossings, a)
			}
		}
		source := fmt.Sprintf("root(%s - %v, x, %v, %v)", strings.ReplaceAll(text, "y", "0.75"), level, lo, hi)
		switch e, err := NewScope(100).Read(Source{Text: source}, 0); {
		case err == nil:
			if found++; len(crossings) != 1 || math.Abs(e.Value().Float()-crossings[0]) > 1e-9 || e.Value().High().Sub(e.Value().Low()).Float() > 1e-20 {
				t.Errorf("%s is %v, but bisection finds %v", source, e.Value().Interval(), crossings)
			}
		case strings.Contains(err.Error(), "no root") && len(crossings) > 0, strings.Contains(err.Error(), "not unique") && len(crossings) < 2:
			t.Errorf("%v, but bisection finds %v", err, crossings)
		case len(crossings) == 1:
			refused++
		}
	}
	if found < 40 || refused > found/4 {
		t.Errorf("only %d roots were found, and %d refused", found, refused)
	}
}

func TestARootMustSurelyLieBetweenItsEnds(t *testing.T) {
	for _, text := range []string{"root(t - 1, t, 0, 1 - 1e-30 + (e - exp(1))*1e40)", "root(t - 1, t, 1 + 1e-30 + (e - exp(1))*1e40, 2)"} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), "cannot tell whether the root") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
