package meter

import (
	"strings"
	"testing"
	"time"
)

func fake(terminal bool) (m *Meter, out *strings.Builder, wait func(time.Duration)) {
	out = new(strings.Builder)
	now := time.Unix(1, 0)
	m = New(out, "run")
	m.terminal, m.now = terminal, func() time.Time { return now }
	return m, out, func(d time.Duration) { now = now.Add(d) }
}

func TestTimeLeftIgnoresResumedWork(t *testing.T) {
	m, out, wait := fake(false)
	m.Update(50, 100, "")
	wait(40 * time.Second)
	m.Update(60, 100, "micro")
	m.Update(61, 100, "micro")
	m.Clear()
	if want := "run  60%  2 min 40 s left  micro\n"; out.String() != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestTerminalLineIsRedrawnAndErased(t *testing.T) {
	m, out, wait := fake(true)
	m.Update(0, 4, "")
	if out.Len() != 0 {
		t.Errorf("quick work printed %q", out)
	}
	wait(time.Second)
	m.Update(1, 4, "")
	m.Clear()
	line := "run [=====               ]  25%  3 s left"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; out.String() != want {
		t.Errorf("got %q, want %q", out, want)
	}
}
