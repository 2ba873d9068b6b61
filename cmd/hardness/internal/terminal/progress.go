// Package terminal lays out text and shows progress.
package terminal

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Meter shows the progress of work that takes longer than a second.
type Meter struct {
	screen io.Writer // nil if it is not a terminal
	ended  chan struct{}

	lock        sync.Mutex
	stage       string
	done, total int
	bar         *progressbar.ProgressBar
	barTotal    int
}

// NewMeter starts a meter on w. Where w is no terminal, it says once what the work is doing, after a silence.
func NewMeter(w io.Writer, silence time.Duration) *Meter {
	const patience, interval = time.Second, 100 * time.Millisecond
	m := &Meter{ended: make(chan struct{}), stage: "working"}
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		go m.sayOnce(w, silence)
		return m
	}
	m.screen = w
	go func() {
		for wait := patience; ; wait = interval {
			select {
			case <-m.ended:
				return
			case <-time.After(wait):
				m.draw()
			}
		}
	}()
	return m
}

func (m *Meter) sayOnce(w io.Writer, after time.Duration) {
	select {
	case <-m.ended:
	case <-time.After(after):
		m.lock.Lock()
		defer m.lock.Unlock()
		_, _ = fmt.Fprintf(w, "hardness: still at work (%s); --time sets a limit\n", m.stage) // no reason to stop the work
	}
}

// Hear is a progress.Listener.
func (m *Meter) Hear(stage string, done, total int) {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.stage, m.done, m.total = stage, done, total
}

// A failure to draw is no reason to stop the work, so the bar's errors are dropped.
func (m *Meter) draw() {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.screen == nil {
		return
	}
	if m.bar == nil || m.barTotal != m.total {
		m.erase()
		length := m.total
		if length == 0 {
			length = -1 // a spinner
		}
		m.barTotal, m.bar = m.total, progressbar.NewOptions(length, progressbar.OptionSetWriter(m.screen), progressbar.OptionSetWidth(25),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	m.bar.Describe(m.stage)
	_ = m.bar.Set(min(m.done, max(m.total-1, 0))) // a full bar would draw no more
}

func (m *Meter) erase() {
	if m.bar != nil {
		_ = m.bar.Clear()
		m.bar = nil
	}
}

// Close erases the meter for good.
func (m *Meter) Close() {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.erase()
	m.screen = nil
	close(m.ended)
}

// Output is a stream that shares the screen with a meter. It keeps its first
// error, so that printing needs no check at each line.
type Output struct {
	w     io.Writer
	meter *Meter
	Err   error
}

// NewOutput returns w as a stream that is not on the screen.
func NewOutput(w io.Writer) *Output { return new(Meter).Output(w) }

// Output returns w as a stream that erases the meter before it writes.
func (m *Meter) Output(w io.Writer) *Output { return &Output{w: w, meter: m} }

func (o *Output) Write(data []byte) (n int, err error) {
	o.meter.lock.Lock()
	defer o.meter.lock.Unlock()
	if o.meter.erase(); o.Err == nil {
		n, o.Err = o.w.Write(data)
	}
	return n, o.Err
}
