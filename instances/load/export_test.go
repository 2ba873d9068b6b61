package load

import "testing"

// LimitMemory sets the bytes that a script may hold, for the length of a test.
func LimitMemory(t *testing.T, bytes uint64) {
	before := maxMemory
	maxMemory = bytes
	t.Cleanup(func() { maxMemory = before })
}
