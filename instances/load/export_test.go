package load

import (
	"testing"

	"github.com/hardness/hardness/internal/script"
)

// LimitMemory sets the bytes that a script may hold, for the length of a test.
func LimitMemory(t *testing.T, bytes uint64) {
	before := script.MaxMemory
	script.MaxMemory = bytes
	t.Cleanup(func() { script.MaxMemory = before })
}
