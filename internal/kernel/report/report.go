// Package report prints what the checker has proved. Both hardness-check and
// "hardness check" are File and Exit.
package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/hardness/hardness/internal/kernel"
	"github.com/hardness/hardness/internal/kernel/boxes"
	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/internal/kernel/linear"
	"github.com/hardness/hardness/internal/kernel/number"
)

// Result is bounds, rounded outward, and what they are bounds on.
type Result struct {
	Target     string          `json:"target,omitempty"`
	Label      string          `json:"label,omitempty"` // in place of Target, where it comes from a file
	Class      boxes.Class     `json:"class,omitempty"`
	Benchmark  boxes.Benchmark `json:"benchmark,omitempty"`
	Arrival    boxes.Arrival   `json:"arrival,omitempty"`
	Upper      *string         `json:"upper"`
	Lower      *string         `json:"lower"`
	Gap        *string         `json:"gap"`
	Exact      string          `json:"exact,omitempty"`
	ExactUpper string          `json:"exact_upper,omitempty"`
	Statement  string          `json:"statement"`
	Outcome    linear.Outcome  `json:"outcome,omitempty"` // of a linear program with no value
	WhyNot     string          `json:"why_not,omitempty"` // why a side is missing
}

// New returns the result for the bounds that Check returned for a certificate.
func New(c *kernel.Certificate, b kernel.Bounds) Result {
	g := c.Game
	r := Result{Outcome: c.Proposal.Linear.Outcome, Statement: kernel.Statement(g, c.Proposal.Linear.Outcome, b)}
	switch upper, lower := g.Players(); {
	case r.Outcome != linear.Valued:
		r.WhyNot = "the program is " + string(r.Outcome)
	case b.Upper == nil:
		r.WhyNot = "the certificate has no " + upper
	case b.Lower == nil:
		r.WhyNot = "the certificate has no " + lower
	}
	if g.Instance != nil {
		r.Class, r.Benchmark, r.Arrival = g.Class, g.Benchmark, g.Arrival
	}
	if b.Upper != nil {
		r.Upper = new(number.Up(b.Upper, g.Decimals()))
	}
	if b.Lower != nil {
		r.Lower = new(number.Down(b.Lower, g.Decimals()))
	}
	if b.Lower != nil && b.Upper != nil {
		r.Gap = new(number.Size(new(big.Rat).Sub(b.Upper, b.Lower)))
	}
	switch {
	case g.Kind == kernel.LinearProgram && c.Claimed.Value() == nil: // its check is always exact, and the fractions may be long
	case c.Exact && b.Value() != nil:
		r.Exact = b.Value().RatString()
	case c.Exact:
		r.ExactUpper = b.Upper.RatString()
	}
	return r
}

// Text returns the block of figures, with some more rows at its end, and the statement.
func (r Result) Text(more ...[]string) string {
	missing := new("not established: " + r.WhyNot)
	upper, lower, gap := *cmp.Or(r.Upper, missing), *cmp.Or(r.Lower, missing), *cmp.Or(r.Gap, new(""))
	if r.Label != "" {
		r.Label += "  (as the file says; not checked)"
	}
	if r.Benchmark == boxes.Online && r.Arrival == boxes.Adversary { // the usual problem needs no rows
		r.Benchmark, r.Arrival = "", ""
	}
	rows := slices.DeleteFunc(append([][]string{
		{"target", r.Target}, {"label", r.Label}, {"class", string(r.Class)}, {"benchmark", string(r.Benchmark)}, {"arrival", string(r.Arrival)},
		{"upper", upper}, {"lower", lower}, {"gap", gap}, {"exact", r.Exact}, {"exact upper", r.ExactUpper},
	}, more...), func(row []string) bool { return row[1] == "" })
	return strings.Join(Table(rows), "\n") + "\n\n" + Paragraph("", "Proved: "+r.Statement)
}

// Goal is what a user asks the bounds to reach. A nil side asks nothing.
type Goal struct{ AtMost, AtLeast *big.Rat }

// Err returns how the bounds miss the goal, or nil.
func (g Goal) Err(b kernel.Bounds, decimals int) error {
	switch {
	case g.AtMost != nil && b.Upper == nil:
		return errors.New("the certificate proves no upper bound")
	case g.AtMost != nil && b.Upper.Cmp(g.AtMost) > 0:
		return fmt.Errorf("the certificate proves %s, which is above %s by %s",
			number.Up(b.Upper, decimals), number.Brief(g.AtMost), number.Size(new(big.Rat).Sub(b.Upper, g.AtMost)))
	case g.AtLeast != nil && b.Lower == nil:
		return errors.New("the certificate proves no lower bound")
	case g.AtLeast != nil && b.Lower.Cmp(g.AtLeast) < 0:
		return fmt.Errorf("the certificate proves %s, which is below %s by %s",
			number.Down(b.Lower, decimals), number.Brief(g.AtLeast), number.Size(new(big.Rat).Sub(g.AtLeast, b.Lower)))
	}
	return nil
}

// Request is a certificate to check.
type Request struct {
	Path string // "-" is standard input
	Goal
	JSON bool
}

// File checks a certificate and prints the result. It returns the certificate and its bounds if it was accepted.
func File(ctx context.Context, request Request, in io.Reader, out io.Writer) (c *kernel.Certificate, b kernel.Bounds, err error) {
	if request.Path != "-" {
		file, err := os.Open(request.Path)
		if err != nil {
			return nil, b, fault.Input(err)
		}
		defer file.Close()
		in = file
	}
	checked := check(ctx, in)
	c, b, err = checked.certificate, checked.bounds, checked.err
	switch _, unreadable := errors.AsType[*fs.PathError](err); {
	case unreadable:
		return nil, b, fault.Input(err)
	case err != nil && ctx.Err() != nil:
		return nil, b, Stopped(ctx, "nothing is proved")
	case err != nil: // whatever is wrong inside a certificate is a rejection, not bad usage
		return nil, b, fmt.Errorf("%s is rejected: %s", request.Path, err.Error())
	}
	r := New(c, b)
	r.Label = fmt.Sprintf("%.200s", c.Game.Label)
	if request.JSON {
		err = JSON(out, r)
	} else if _, err = io.WriteString(out, r.Text()); err != nil {
		err = fmt.Errorf("cannot write the output: %w", err)
	}
	return c, b, cmp.Or(err, request.Err(b, c.Game.Decimals()))
}

// ErrTime is the cause with which a context ends at a user's time limit.
var ErrTime = errors.New("the time is up")

// Stopped returns the error for work whose context has ended, with what the user is left with.
func Stopped(ctx context.Context, left string) error {
	if errors.Is(context.Cause(ctx), ErrTime) {
		return fmt.Errorf("%w; %s", ErrTime, left)
	}
	return errors.New("interrupted; " + left)
}

// The exit codes.
const (
	Established = 0
	NotReached  = 1 // a claim failed, a certificate was rejected, or no bound was reached
	BadInput    = 2
)

// Exit prints the error, if there is one, and returns its exit code.
func Exit(err error, stderr io.Writer) int {
	code := NotReached
	switch {
	case err == nil:
		return Established
	case fault.IsInput(err):
		code = BadInput
	}
	_, _ = fmt.Fprintln(stderr, "hardness:", Plain(err.Error())) // there is nowhere left to report a failure
	return code
}
