// Package number reads and prints exact rationals.
package number

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on the text of a number. The digits allow for the longest fraction
// that exact arithmetic produces; the exponent for every float64.
const (
	MaxDigits   = 100_000
	MaxExponent = 400
)

var errForm = errors.New("write it like 3, 1.5, 3/2, 1e-6 or 25%")

// Parse reads a decimal, a fraction of two decimals, or either as a percentage.
// Spaces may surround the parts. Unlike big.Rat.SetString it knows only base ten.
func Parse(text string) (*big.Rat, error) {
	r, err := parse(strings.TrimSpace(text))
	if err != nil {
		return nil, fmt.Errorf("cannot read %.40q as a number: %w", text, err)
	}
	return r, nil
}

func parse(text string) (*big.Rat, error) {
	if len(text) > MaxDigits {
		return nil, fmt.Errorf("it has %d characters and the limit is %d", len(text), MaxDigits)
	}
	if strings.Contains(text, ",") {
		return nil, errors.New("a comma could be a decimal mark or a separator; use a point for decimals and no separators")
	}
	text, percent := strings.CutSuffix(text, "%")
	top, bottom, fraction := strings.Cut(text, "/")
	num, den, err := decimal(top)
	if err != nil {
		return nil, err
	}
	if fraction {
		n, d, err := decimal(bottom)
		if err != nil {
			return nil, err
		}
		if n.Sign() == 0 {
			return nil, errors.New("it divides by zero")
		}
		num.Mul(num, d)
		den.Mul(den, n)
	}
	if percent {
		den.Mul(den, big.NewInt(100))
	}
	return new(big.Rat).SetFrac(num, den), nil
}

// decimal reads [sign] digits [. digits] [e [sign] digits] as num/den.
func decimal(text string) (num, den *big.Int, err error) {
	mantissa, power, scaled := strings.Cut(strings.ToLower(strings.TrimSpace(text)), "e")
	mantissa, negative := cutSign(mantissa)
	whole, part, _ := strings.Cut(mantissa, ".")
	if !allDigits(whole + part) {
		return nil, nil, errForm
	}
	exponent := 0
	if scaled {
		if digits, _ := cutSign(power); !allDigits(digits) {
			return nil, nil, errForm
		}
		if exponent, err = strconv.Atoi(power); err != nil || exponent > MaxExponent || exponent < -MaxExponent {
			return nil, nil, fmt.Errorf("its exponent is past the limit of %d", MaxExponent)
		}
	}
	num, _ = new(big.Int).SetString(whole+part, 10)
	if negative {
		num.Neg(num)
	}
	if exponent -= len(part); exponent > 0 {
		return num.Mul(num, pow10(exponent)), big.NewInt(1), nil
	}
	return num, pow10(-exponent), nil
}

func cutSign(text string) (rest string, negative bool) {
	if rest, negative = strings.CutPrefix(text, "-"); negative {
		return rest, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func pow10(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// Must is Parse for the program's own constants.
func Must(text string) *big.Rat {
	r, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return r
}

// Phi returns the ratio of Fibonacci numbers that stands in for the golden
// ratio in exact data. The two differ by less than 1e-16.
func Phi() *big.Rat { return big.NewRat(165580141, 102334155) }
