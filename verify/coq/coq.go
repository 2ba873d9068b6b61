// Package coq writes an upper bound as a theorem that Coq checks.
//
// The file holds a specification of the problem (Spec.v), a checker with its
// proof of soundness, and the certificate's boxes and adversary as data. Nothing
// that this package computes is trusted: Coq accepts the file only if its bound
// holds for the boxes that it lists. That those are the certificate's is the one
// thing that Coq cannot confirm.
package coq

import (
	"context"
	"io"

	"github.com/hardness/hardness/internal/kernel/fault"
	"github.com/hardness/hardness/verify"
)

// Write checks a certificate, and writes its upper bound as one file for coqc.
// The file ends in the theorem "hardness", whose bound is at most 2e-8 above the
// one that verify.Check returns.
//
// Free boxes become real prizes, and the bound is then the one for those prizes.
func Write(ctx context.Context, w io.Writer, c *verify.Certificate) error {
	var write func(context.Context, io.Writer, *subject) error
	switch g := c.Game; {
	case g.Instance == nil:
		return fault.Inputf("the Coq theorem is about boxes, and a game in formulas has none; solve an instance, such as ladder")
	case g.Direct():
		write = writeProphet
	case g.Targeted():
		write = writeClass
	default:
		write = writeOrders
	}
	s, err := subjectOf(ctx, c)
	if err != nil {
		return err
	}
	return write(ctx, w, s)
}
