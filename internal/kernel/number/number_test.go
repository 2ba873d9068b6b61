package number

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"3/2": "3/2", " 3 / 4 ": "3/4", "25%": "1/4", "12.5 %": "1/8", ".5": "1/2", "5.": "5", "1E-6": "1/1000000",
		"+1e6": "1000000", "-0.1": "-1/10", "010/3": "10/3", "1.5/0.5": "3", "1e+2": "100", "0e5": "0",
	} {
		if got, err := Parse(text); err != nil || got.RatString() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, cause := range map[string]string{
		"": "write it like", "0x10": "write it like", "1_000": "write it like", "1 000": "write it like", "NaN": "write it like",
		"1e": "write it like", "--1": "write it like", "1/2/3": "write it like", "1.2.3": "write it like", "1 1/2": "write it like",
		"1/0": "divides by zero", "0,5": "comma", "1e1000000": "limit", "1e-99999999999999999999": "limit",
		strings.Repeat("9", MaxDigits+1): "limit",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Parse(%.20q) gave %v, want %q", text, err, cause)
		}
	}
}

func TestPrintingRoundsOutward(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x := big.NewRat(r.Int64N(2e9)-1e9, 1+r.Int64N(1<<r.IntN(60)))
		decimals := r.IntN(15)
		lo, hi := Must(Down(x, decimals)), Must(Up(x, decimals))
		if width := new(big.Rat).Sub(hi, lo); lo.Cmp(x) > 0 || hi.Cmp(x) < 0 || width.Mul(width, new(big.Rat).SetInt(pow10(decimals))).Cmp(big.NewRat(1, 1)) > 0 {
			t.Fatalf("%v is printed as [%v, %v]", x, lo, hi)
		}
		x.Abs(x)
		if size := Must(Size(x)); size.Cmp(x) < 0 || size.Cmp(new(big.Rat).Mul(x, big.NewRat(11, 10))) > 0 {
			t.Fatalf("Size(%v) = %v", x, size)
		}
	}
}

func TestSimplest(t *testing.T) {
	for _, c := range [][3]string{{"0.332", "0.334", "1/3"}, {"3.1415", "3.1416", "333/106"}, {"-1", "1", "0"}, {"-0.7", "-0.6", "-2/3"}, {"2/7", "2/7", "2/7"}} {
		if got := Simplest(Must(c[0]), Must(c[1])).RatString(); got != c[2] {
			t.Errorf("Simplest(%s, %s) = %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"3/2", "1.5e-3", "25%", " .5 ", "1e400/1e-400", "0,5", "7e-300"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := Parse(text)
		if err != nil || len(text) > 1000 {
			return
		}
		if again, err := Parse(Text(x)); err != nil || again.Cmp(x) != 0 {
			t.Fatalf("%q prints as %q, which reads as %v, %v", text, Text(x), again, err)
		}
		// Without a slash, big.Rat reads base ten too.
		if peer, ok := new(big.Rat).SetString(text); ok && !strings.Contains(text, "/") && peer.Cmp(x) != 0 {
			t.Fatalf("%q is %v, but big.Rat reads %v", text, x, peer)
		}
	})
}
