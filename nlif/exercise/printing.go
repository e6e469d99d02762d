package exercise

import (
	"bufio"
	"fmt"
	"io"
	"os"
)

// limitPrinting lets only the first lines of standard output through until
// restore is called. One print in a function that a check calls thousands of
// times would otherwise bury the feedback and freeze the browser.
func limitPrinting() (restore func()) {
	const mostLines, mostBytes = 20, 4000
	pipe, into, err := os.Pipe()
	if err != nil {
		return func() {}
	}
	stdout := os.Stdout
	os.Stdout = into
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		head := bufio.NewReader(io.LimitReader(pipe, mostBytes))
		for range mostLines {
			line, _ := head.ReadBytes('\n')
			_, _ = stdout.Write(line)
		}
		if rest, _ := io.Copy(io.Discard, io.MultiReader(head, pipe)); rest > 0 {
			_, _ = fmt.Fprintln(stdout, "… (your code printed more, which is left out)")
		}
	}()
	return func() {
		_ = into.Close()
		<-drained
		_ = pipe.Close()
		os.Stdout = stdout
	}
}
