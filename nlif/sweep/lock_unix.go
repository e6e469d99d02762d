//go:build unix && !aix && !solaris

package sweep

import (
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"
)

// lock claims the folder until unlock is called or the process ends. On a file
// system without locks it claims nothing: the journal is safe without them.
func (f *folder) lock() error {
	file, err := os.OpenFile(f.path(lockFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	for range 20 { // long enough for another process to write the tables
		if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); !errors.Is(err, syscall.EWOULDBLOCK) {
			f.unlock = func() { _ = file.Close() }
			return nil
		}
		time.Sleep(100 * time.Millisecond)
	}
	_ = file.Close()
	return fmt.Errorf("%s %w", f.dir, errInUse)
}
