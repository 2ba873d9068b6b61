package addresses

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// limit returns the limit on the address space, if there is one.
func limit() (l syscall.Rlimit, set bool) {
	err := syscall.Getrlimit(syscall.RLIMIT_AS, &l)
	return l, err == nil && l.Cur < math.MaxInt64
}

// Left returns the bytes of address space that the process may still take.
func Left() uint64 {
	l, set := limit()
	if !set {
		return math.MaxUint64
	}
	var pages uint64
	status, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(status), &pages) // if it cannot be read, all counts as left
	return l.Cur - min(l.Cur, pages*uint64(os.Getpagesize()))
}

// tighten lowers a limit that is set, so that Starlark's reservation just fails.
func tighten() (restore func()) {
	const room = 4<<30 - 64<<20
	l, set := limit()
	left := Left()
	if !set || left <= room {
		return func() {}
	}
	// A process may move its soft limit below the hard one at will.
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: l.Cur - left + room, Max: l.Max})
	return func() { _ = syscall.Setrlimit(syscall.RLIMIT_AS, &l) }
}
