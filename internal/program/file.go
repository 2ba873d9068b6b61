package program

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/hardness/hardness/internal/document"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/internal/notice"
)

// file is what the readers of LP and MPS have in common.
type file struct {
	*draft
	ctx      context.Context
	line     int                 // that is being read
	numbers  map[string]*big.Rat // by their text, to be shared
	stated   map[int]stated      // the bounds that the file gives, by column
	warnings []string
	warned   map[string]bool // the formats of the warnings
}

// stated is the lines that give the two bounds of a variable, or 0.
type stated struct{ low, high int }

func newFile(ctx context.Context, name string) file {
	return file{
		draft: newDraft(name), ctx: ctx, stated: map[int]stated{}, warned: map[string]bool{},
		numbers: map[string]*big.Rat{"0": zero, "1": one, "-1": minusOne},
	}
}

// warn notes the first warning of each kind. They are said only if the whole file can be read.
func (f *file) warn(line int, format string, args ...any) {
	if !f.warned[format] {
		f.warned[format] = true
		f.warnings = append(f.warnings, document.At(f.Name, line, "warning: "+format, args...).Error())
	}
}

// result returns the program, or puts the line before the error that ended the reading.
func (f *file) result(err error) (*linear.Program, error) {
	if f.ctx.Err() != nil {
		return nil, f.ctx.Err()
	} else if err != nil {
		return nil, document.At(f.Name, max(f.line, 1), "%w", err)
	}
	for j, s := range f.spans {
		if s.high.Sign() < 0 && f.stated[j].low == 0 {
			f.warn(f.stated[j].high, "%.80q has a negative upper bound and keeps its lower bound 0, so the program is infeasible; "+
				"some solvers drop the 0, so state the lower bound", f.Columns[j].Name)
		}
	}
	for _, text := range f.warnings {
		notice.Say(f.ctx, text)
	}
	return f.finish()
}

// bound replaces an end of a variable's span, or both.
func (f *file) bound(column int, sense linear.Sense, r *big.Rat) error {
	before, lines := f.spans[column], f.stated[column]
	replace := func(line *int, old *big.Rat) {
		if *line > 0 && !infinite(old) && (infinite(r) || old.Cmp(r) != 0) {
			f.warn(f.line, "this bound on %.80q replaces that of line %d", f.Columns[column].Name, *line)
		}
		*line = f.line
	}
	if sense != linear.AtMost {
		replace(&lines.low, before.low)
	}
	if sense != linear.AtLeast {
		replace(&lines.high, before.high)
	}
	f.spans[column], f.stated[column] = before.with(sense, r), lines
	return f.spans[column].err()
}

func (f *file) free(column int) {
	_ = f.bound(column, linear.AtLeast, minusInfinity) // neither can fail
	_ = f.bound(column, linear.AtMost, infinity)
}

// number reads a decimal or a fraction, exactly.
func (f *file) number(text string) (*big.Rat, error) {
	const mostShared = 1 << 16
	if r := f.numbers[text]; r != nil {
		return r, nil
	}
	if unsigned := strings.TrimLeft(text, "+-"); unsigned == "" || numberLength(unsigned) < len(unsigned) {
		return nil, fmt.Errorf("got %.40q, want a number such as 3, -1.5, 2e-6 or 1/3", text)
	}
	r, err := number.Parse(text)
	if err == nil {
		err = checkLength(r, linear.MaxBits)
	}
	if err == nil && len(f.numbers) < mostShared {
		f.numbers[text] = r
	}
	return r, err
}

// Infinite is the size from which a bound or a right side is infinite, unless it is written as a fraction.
const Infinite = 1e30

var leastInfinite = number.Must(fmt.Sprint(Infinite))

// end reads a bound or a right side, which may be infinite.
func (f *file) end(text string) (*big.Rat, error) {
	unsigned, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	if !isInfinity(unsigned) {
		r, err := f.number(text)
		if err != nil || strings.Contains(text, "/") || new(big.Rat).Abs(r).Cmp(leastInfinite) < 0 {
			return r, err
		}
	}
	if negative {
		return minusInfinity, nil
	}
	return infinity, nil
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// numberLength returns the length of the unsigned decimal or fraction that text starts with.
func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	// continued returns the end of the digits after one of the marks at i, or i if there are none.
	continued := func(i int, marks ...string) int {
		for _, mark := range marks {
			if from := i + len(mark); strings.HasPrefix(text[i:], mark) && digitsFrom(from) > from {
				return digitsFrom(from)
			}
		}
		return i
	}
	n := digitsFrom(0)
	if n > 0 && strings.HasPrefix(text[n:], ".") {
		n = digitsFrom(n + 1)
	} else if n == 0 {
		n = continued(0, ".")
	}
	if n == 0 || n == len(text) || text[n] == ' ' {
		return n
	}
	return continued(continued(n, "e", "e+", "e-", "E", "E+", "E-"), "/")
}

// What a file may hold and a linear program may not.
const (
	integers       = "integer variables"
	quadratics     = "quadratic terms"
	orderedSets    = "SOS sets"
	semicontinuous = "semicontinuous variables"
	indicators     = "indicator constraints"
	general        = "general constraints"
	piecewise      = "piecewise linear functions"
	cones          = "conic constraints"
	cuts           = "user cuts"
	scenarios      = "scenarios"
	objectives     = "several objectives"
)

func refuse(what, where string) error {
	return fmt.Errorf("%s are not supported, and the file has them at %.60q; only a linear program can be proved, and nothing is relaxed in silence", what, where)
}
