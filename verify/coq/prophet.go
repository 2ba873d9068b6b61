package coq

import (
	"context"
	"io"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// writeProphet exports a bound against the prophet or in a random order.
func writeProphet(context.Context, io.Writer, *subject) error {
	return fault.Inputf("the Coq theorem is about the online optimum and the adversary's order; " +
		"solve again with --benchmark online --arrival adversary, which gives another bound")
}
