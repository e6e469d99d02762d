package show

import (
	"context"
	_ "embed"
	"fmt"
	"html"
	"strconv"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// GoNB's own sliders wait for ever for a front end that cannot answer, so these are made here.
//
//go:embed panel.js
var panelScript string

const (
	// The page reports every second. These are the silences after which it counts as gone.
	firstSilence = 2 * time.Second
	laterSilence = 6 * time.Second
)

// A panel is the outputs of one explorer: controls, then the figure, then a line of text.
type panel struct {
	id       string
	troubled bool
}

func newPanel() *panel {
	p := &panel{id: "nlif-" + gonbui.UniqueId()}
	replace(p.id, "") // takes the place above the figure
	return p
}

func (p *panel) picture(png []byte) { sendImage(p.id+"-figure", png) }

func (p *panel) problem(err error) {
	if err != nil {
		replace(p.id+"-text", callout("Error", err.Error()))
	} else if p.troubled {
		replace(p.id+"-text", "")
	}
	p.troubled = err != nil
}

// open puts the sliders on the page. The channel has their moves, and is closed when they are over.
func (p *panel) open(ctx context.Context, tracks []track) <-chan setting {
	reports, over := make(chan string), make(chan struct{})
	comms.Subscribe("/"+p.id, func(_, report string) {
		select {
		case reports <- report:
		case <-over:
		}
	})
	replace(p.id, controls(p.id, tracks))
	moves := make(chan setting)
	go func() {
		defer close(over)
		relay(ctx, reports, tracks, moves)
	}()
	return moves
}

// close leaves no control or script behind, in the page or in the saved notebook.
func (p *panel) close(caption string) {
	replace(p.id, "")
	replace(p.id+"-text", small(caption))
}

// relay turns the page's reports into moves, until one says "stop" or they cease.
func relay(ctx context.Context, reports <-chan string, tracks []track, moves chan<- setting) {
	defer close(moves)
	latest := -1
	for silence := firstSilence; ; silence = laterSilence {
		select {
		case <-ctx.Done():
			return
		case <-time.After(silence):
			return
		case report := <-reports:
			if report == "stop" {
				return
			}
			// GoNB delivers each report on a goroutine of its own, so they can overtake each other.
			if serial, at, ok := parseReport(report, tracks); ok && serial > latest {
				latest = serial
				moves <- at
			}
		}
	}
}

// parseReport reads a serial number and then each slider's stop.
func parseReport(report string, tracks []track) (serial int, at setting, ok bool) {
	fields := strings.Fields(report)
	if len(fields) != len(tracks)+1 {
		return 0, nil, false
	}
	for i, t := range tracks {
		stop, err := strconv.Atoi(fields[i+1])
		if err != nil || stop < 0 || stop >= len(t.stops) {
			return 0, nil, false
		}
		at = append(at, stop)
	}
	serial, err := strconv.Atoi(fields[0])
	return serial, at, err == nil
}

func controls(id string, tracks []track) string {
	var b strings.Builder
	fmt.Fprintf(&b, `<div id="%s" class="%s" style="display:grid;grid-template-columns:max-content minmax(8em,24em) 6em;gap:0.3em 1em;align-items:center">`, id, noMath)
	for i, t := range tracks {
		labels := make([]string, len(t.stops))
		for j, v := range t.stops {
			labels[j] = number(v, 12)
		}
		fmt.Fprintf(&b, `<label for="%[1]s-%[2]d">%[3]s</label><input id="%[1]s-%[2]d" type="range" min="0" max="%[4]d" value="%[5]d" data-labels="%[6]s"><output>%[7]s</output>`,
			id, i, html.EscapeString(t.name), len(t.stops)-1, t.start, strings.Join(labels, " "), labels[t.start])
	}
	fmt.Fprintf(&b, `<button type="button">Done</button></div><script>(%s)(%q)</script>`, panelScript, id)
	return b.String()
}

func small(text string) string {
	return fmt.Sprintf(`<small class="%s">%s</small>`, noMath, html.EscapeString(text))
}

func notice(text string) {
	if !gonbui.IsNotebook {
		fmt.Println(text)
		return
	}
	send(protocol.DisplayData{Data: content{protocol.MIMETextHTML: small(text), protocol.MIMETextPlain: text}})
}
