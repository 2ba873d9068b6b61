package script

import (
	"fmt"
	"runtime"
	"runtime/metrics"

	"github.com/hardness/hardness/internal/script/addresses"
)

// MaxMemory limits the bytes that one run holds at a time. Only tests change it.
var MaxMemory uint64 = 1 << 30

// startingRoom is the address space left before any work. The heap keeps and reuses what it takes later.
var startingRoom uint64

func init() {
	addresses.Restore()
	const forThreads = 256 << 20
	startingRoom = max(addresses.Left(), forThreads+64<<20) - forThreads
}

// checkMemory measures how far the heap has grown. To count what a script
// allocates instead would refuse one that makes much and keeps little.
func (t *Thread) checkMemory() error {
	growth := func() uint64 { return max(heapBytes(), t.heap) - t.heap }
	// The other half of the address space is for garbage, and for a list that is copied as it grows.
	limit, cause := MaxMemory, "the limit"
	if half := startingRoom / 2; half < limit {
		limit, cause = half, "half of what ulimit -v leaves"
	}
	if growth() <= max(limit, t.nextGC) {
		return nil
	}
	runtime.GC()
	held := growth()
	if t.nextGC = held + limit/8; held <= limit {
		return nil
	}
	return fmt.Errorf("the script holds more than %.3g GB of memory, which is %s; look for a list that grows without end, or round long numbers",
		float64(limit)/(1<<30), cause)
}

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
