package show

import (
	"fmt"
	"html"
	"os"
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui"

	"example.com/nliflab/nlif/internal/meter"
)

const (
	barDelay    = 300 * time.Millisecond // quick work shows no bar
	barInterval = 100 * time.Millisecond
)

// Progress returns a function to call as work gets done, from any goroutine. It
// keeps up a bar with the time left, which goes away when done reaches total.
func Progress(label string) func(done, total int) {
	b := newBar(label)
	return func(done, total int) {
		if done >= total {
			b.Clear()
			return
		}
		b.Update(float64(done), float64(total), fmt.Sprintf("%d of %d", done, total))
	}
}

// A bar shows progress in a notebook or on a terminal.
type bar interface {
	Update(done, total float64, note string)
	Clear()
}

// bars holds every bar made, so that a cell that fails can clear them.
var bars sync.Map

func newBar(label string) bar {
	var b bar = meter.New(os.Stderr, label)
	if gonbui.IsNotebook {
		b = &cellBar{label: label}
	}
	bars.Store(b, nil)
	return b
}

func clearBars() {
	for b := range bars.Range {
		b.(bar).Clear()
	}
}

type cellBar struct {
	label string

	mu          sync.Mutex
	id          string // of its output, while it has one
	start, next time.Time
	initial     float64 // share done at the start: cached work says nothing about speed
}

func (b *cellBar) Update(done, total float64, note string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now, share := time.Now(), 0.0
	if done > 0 && total > 0 {
		share = min(done/total, 1)
	}
	if b.start.IsZero() {
		b.start, b.next, b.initial = now, now.Add(barDelay), share
	}
	if now.Before(b.next) {
		return
	}
	if gained := share - b.initial; gained > 0 {
		left := min(now.Sub(b.start).Seconds()*(1-share)/gained, 1e9)
		note += fmt.Sprintf(", %v left", time.Duration(left+1)*time.Second)
	}
	if b.id == "" {
		b.id = gonbui.UniqueId()
	}
	replace(b.id, fmt.Sprintf(`<div>%s <progress value="%.3f" max="1" style="width:16em;vertical-align:middle"></progress> %s</div>`,
		html.EscapeString(b.label), share, html.EscapeString(note)))
	b.next = time.Now().Add(barInterval)
}

func (b *cellBar) Clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.id != "" {
		replace(b.id, "")
	}
	b.id, b.start = "", time.Time{}
}
