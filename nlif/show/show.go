// Package show puts runs, tables, figures, progress bars and sliders into a
// GoNB notebook.
//
// It is made for cells, so it returns no errors: a call that fails prints the
// reason and ends the program, and with it the cell. Outside a notebook it
// prints plain text, and writes figures to temporary files.
package show

import (
	"encoding/gob"
	"fmt"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// content is one output in each of its forms.
type content = map[protocol.MIMEType]any

func init() { gob.Register(map[string]any{}) } // for an image's size

// sending keeps two goroutines' displays and their acknowledgements apart.
var sending sync.Mutex

// send delivers a display and waits for the kernel to take it: one still in the pipe when a cell ends is lost.
func send(display protocol.DisplayData) {
	sending.Lock()
	defer sending.Unlock()
	gonbui.SendData(&display)
	gonbui.Sync()
}

// replace sets the HTML of the output with this id, which its first use creates.
func replace(id, html string) {
	send(protocol.DisplayData{Data: content{protocol.MIMETextHTML: html}, DisplayID: id})
}

// Text formats as [fmt.Printf] does and shows the result as Markdown, with
// LaTeX between dollar signs. Without arguments the text is shown as it is.
func Text(format string, args ...any) {
	text := format
	if len(args) > 0 {
		text = fmt.Sprintf(format, args...)
	}
	if !gonbui.IsNotebook {
		fmt.Println(strings.TrimSuffix(text, "\n"))
		return
	}
	send(protocol.DisplayData{Data: content{protocol.MIMETextMarkdown: text}})
}
