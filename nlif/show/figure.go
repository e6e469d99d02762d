package show

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"os"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/nliflab/nlif/figure"
)

// Figure shows a figure as a PNG image, which every notebook viewer can display.
func Figure(f *figure.Figure) {
	picture := Must(f.PNG())
	if gonbui.IsNotebook {
		sendImage("", picture)
		return
	}
	file := Must(os.CreateTemp("", "nlif-figure-*.png"))
	_, err := file.Write(picture)
	Check(errors.Join(err, file.Close()))
	fmt.Println("Figure written to", file.Name())
}

// sendImage shows a PNG, in place of the output with this id if there is one.
func sendImage(id string, picture []byte) {
	// A figure has two pixels for each of the page's. Its height is left free, for narrow windows.
	size := Must(png.DecodeConfig(bytes.NewReader(picture)))
	shape := map[string]any{"width": size.Width / 2}
	if id != "" {
		shape["height"] = size.Height / 2 // keeps the page still while the next image loads
	}
	send(protocol.DisplayData{
		Data:      content{protocol.MIMEImagePNG: picture, protocol.MIMETextPlain: "<figure>"},
		Metadata:  map[string]any{string(protocol.MIMEImagePNG): shape},
		DisplayID: id,
	})
}
