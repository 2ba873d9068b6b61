package terminal

import (
	"bufio"
	"io"
	"testing"
	"time"
)

func TestLongWorkSpeaksOnceWithoutATerminal(t *testing.T) {
	r, w := io.Pipe()
	m := &Meter{ended: make(chan struct{})}
	m.Hear("checking", 1, 2)
	go func() {
		m.sayOnce(w, time.Nanosecond)
		_ = w.Close()
	}()
	if said, _ := io.ReadAll(bufio.NewReader(r)); string(said) != "hardness: still at work (checking); --time sets a limit\n" {
		t.Errorf("it said %q", said)
	}
}
