package coq

import (
	"context"
	"io"

	"github.com/hardness/hardness/internal/kernel/fault"
)

// writeClass exports a bound on one of the paper's algorithms.
func writeClass(_ context.Context, _ io.Writer, s *subject) error {
	return fault.Inputf("the Coq theorem is about all algorithms, not the class %s; solve again with --class any, which gives another bound", s.Game.Class)
}
