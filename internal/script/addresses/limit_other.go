//go:build !linux

package addresses

import "math"

// Left returns the bytes of address space that the process may still take. Only on Linux is a limit known.
func Left() uint64 { return math.MaxUint64 }

func tighten() (restore func()) { return func() {} }
