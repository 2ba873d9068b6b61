package main

import (
	"cmp"
	"compress/gzip"
	"io"
	"math/big"
	"strings"

	"github.com/hardness/hardness/cmd/hardness/internal/safefile"
	"github.com/hardness/hardness/cmd/hardness/internal/terminal"
	"github.com/hardness/hardness/instances"
	"github.com/hardness/hardness/internal/kernel/number"
	"github.com/hardness/hardness/verify"
)

// boundsReport is the result of solve, check and tune.
type boundsReport struct {
	Target     string          `json:"target,omitempty"`
	Label      string          `json:"label,omitempty"` // in place of Target, where it comes from a file
	Class      instances.Class `json:"class,omitempty"`
	Upper      string          `json:"upper"`
	Lower      *string         `json:"lower"`
	Gap        *string         `json:"gap"`
	Exact      string          `json:"exact,omitempty"`
	ExactUpper string          `json:"exact_upper,omitempty"`
	Statement  string          `json:"statement"`
	whyNoLower string
}

func reportBounds(c *verify.Certificate, b verify.Bounds) boundsReport {
	r := boundsReport{Target: c.Game.Label, Upper: number.Up(b.Upper, number.Decimals), Statement: verify.Statement(c.Game, b)}
	r.whyNoLower = "too many orders to play a policy on each"
	if c.Game.Instance != nil {
		r.Class = cmp.Or(c.Game.Class, instances.Any)
	}
	if b.Lower != nil {
		r.Lower, r.Gap = new(number.Down(b.Lower, number.Decimals)), new(number.Size(new(big.Rat).Sub(b.Upper, b.Lower)))
	}
	if c.Exact && b.Value() != nil {
		r.Exact = b.Value().RatString()
	} else if c.Exact {
		r.ExactUpper = b.Upper.RatString()
	}
	return r
}

// print prints the result block, with some more rows at its end, and the statement.
func (r boundsReport) print(out *terminal.Output, more ...[]string) {
	lower, gap := "not established: "+r.whyNoLower, ""
	if r.Lower != nil {
		lower, gap = *r.Lower, *r.Gap
	}
	if r.Label != "" {
		r.Label += "  (as the file says; not checked)"
	}
	var rows [][]string
	for _, row := range append([][]string{
		{"target", r.Target}, {"label", r.Label}, {"class", string(r.Class)},
		{"upper", r.Upper}, {"lower", lower}, {"gap", gap}, {"exact", r.Exact}, {"exact upper", r.ExactUpper},
	}, more...) {
		if row[1] != "" {
			rows = append(rows, row)
		}
	}
	out.Table("", rows)
	out.Printf("\n")
	out.Paragraph("", "Proved: "+r.Statement)
}

// certificateFile returns the output for --cert, if it was given.
func certificateFile(path string, c *verify.Certificate) []safefile.Output {
	if path == "" {
		return nil
	}
	return []safefile.Output{packedIfNamedSo(path, c.Write)}
}

// packedIfNamedSo returns an output that is gzipped if its path ends in .gz.
func packedIfNamedSo(path string, write func(io.Writer) error) safefile.Output {
	if !strings.HasSuffix(strings.ToLower(path), ".gz") {
		return safefile.Output{Path: path, Write: write}
	}
	return safefile.Output{Path: path, Write: func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		return cmp.Or(write(packed), packed.Close())
	}}
}
