// Package coq writes an upper bound as a theorem that Coq checks.
//
// The bound may be on all algorithms, on one of the classes sta, tva and tvd, or
// against the prophet. WritePaper writes the paper's own theorems.
//
// The file holds a specification of the problem (Spec.v), a checker with its
// proof of soundness, and the certificate's boxes and adversary as data. Nothing
// that this package computes is trusted: Coq accepts the file only if its bound
// holds for the boxes that it lists. That those are the certificate's is the one
// thing that Coq cannot confirm.
package coq

import (
	"cmp"
	"context"
	"io"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/lp"
	"github.com/hardness/hardness/verify"
)

// Write checks a certificate, and writes its upper bound as one file for coqc.
// The file ends in the theorem "hardness", whose bound is at most 2e-8 above the
// one that verify.Check returns.
//
// Free boxes become real prizes, and the bound is then the one for those prizes.
//
// For a linear program the theorem has both bounds, to 12 decimals or exact, or
// says that the program is infeasible or unbounded.
func Write(ctx context.Context, w io.Writer, c *verify.Certificate) error {
	var write func(context.Context, io.Writer, *subject) error
	switch kind := c.Game.Kind(); kind {
	case lp.FormulaGame:
		return fault.Inputf("Coq checks boxes and linear programs, and no game in formulas; for the value on a grid, export it with --exact to an .lp file, and export that to Coq")
	case lp.OrderGame:
		write = writeOrders
	case lp.TargetGame:
		write = writeClass
	case lp.DirectGame:
		write = writeProphet
	case lp.LinearProgram:
		return writeLinear(ctx, w, c)
	default:
		return cmp.Or(c.Game.Err(), fault.Inputf("Coq has no theorem for a game of the kind %v", kind))
	}
	s, err := subjectOf(ctx, c)
	if err != nil {
		return err
	}
	return write(ctx, w, s)
}
