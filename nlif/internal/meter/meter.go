// Package meter shows progress and the time left on standard error.
package meter

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

const (
	barWidth = 20
	// lineWidth keeps a line from wrapping, which would defeat the carriage return.
	lineWidth = 79

	terminalDelay    = 300 * time.Millisecond
	terminalInterval = 100 * time.Millisecond
	logInterval      = 30 * time.Second
)

// A Meter is one progress line. On a terminal it is redrawn in place; in a log
// it is a plain line every 30 s. Work that ends quickly prints nothing. Its
// methods may be called from several goroutines.
type Meter struct {
	out      io.Writer
	label    string
	terminal bool
	now      func() time.Time

	mu      sync.Mutex
	start   time.Time // of the first update
	initial float64   // share done by then: resumed work says nothing about speed
	next    time.Time
	drawn   int // width of the line on screen
}

// New returns a meter that writes to out, with label at the start of its line.
func New(out io.Writer, label string) *Meter {
	return &Meter{out: out, label: label, terminal: isTerminal(out), now: time.Now}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// Update reports that done of total is finished. The note ends the line.
func (m *Meter) Update(done, total float64, note string) {
	share := 0.0
	if done > 0 && total > 0 {
		share = min(done/total, 1)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	now := m.now()
	if m.start.IsZero() {
		m.start, m.initial, m.next = now, share, now.Add(logInterval)
		if m.terminal {
			m.next = now.Add(terminalDelay)
		}
	}
	if now.Before(m.next) {
		return
	}
	status := fmt.Sprintf("%3d%%", int(100*share))
	if gained := share - m.initial; gained > 0 {
		status += "  " + clock(now.Sub(m.start).Seconds()*(1-share)/gained) + " left"
	}
	if note != "" {
		status += "  " + note
	}
	if !m.terminal {
		m.next = now.Add(logInterval)
		_, _ = fmt.Fprintln(m.out, m.label, status)
		return
	}
	m.next = now.Add(terminalInterval)
	filled := int(share * barWidth)
	m.draw(fmt.Sprintf("%s [%s%s] %s", m.label, strings.Repeat("=", filled), strings.Repeat(" ", barWidth-filled), status))
}

// Clear erases the line, so that other output can follow. A later Update draws it again.
func (m *Meter) Clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn > 0 {
		_, _ = fmt.Fprintf(m.out, "\r%*s\r", m.drawn, "")
		m.drawn = 0
	}
}

func (m *Meter) draw(line string) {
	_, _ = fmt.Fprintf(m.out, "\r%-*.*s", m.drawn, lineWidth, line)
	m.drawn = min(utf8.RuneCountInString(line), lineWidth)
}

func clock(seconds float64) string {
	s := int64(min(seconds, 1e9) + 0.5)
	switch {
	case s < 60:
		return fmt.Sprintf("%d s", s)
	case s < 3600:
		return fmt.Sprintf("%d min %02d s", s/60, s%60)
	}
	return fmt.Sprintf("%d h %02d min", s/3600, s%3600/60)
}
