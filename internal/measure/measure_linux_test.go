package measure_test

import (
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/psolve/psolve/internal/measure"
)

// On Linux a child inherits the peak of its parent.
func TestThePeakIsTheChildsOwn(t *testing.T) {
	const ballast = 128 << 20
	// Outside the Go heap, the race detector keeps no shadow of it.
	pages, err := syscall.Mmap(-1, 0, ballast, syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE|syscall.MAP_POPULATE)
	if err != nil {
		t.Fatal(err)
	}
	if err := syscall.Munmap(pages); err != nil {
		t.Fatal(err)
	}
	usage, err := measure.Run(exec.CommandContext(t.Context(), os.Args[0], "-test.run=^$"))
	if err != nil || usage.PeakBytes < 1<<20 || usage.PeakBytes >= ballast {
		t.Error(usage, err)
	}
}
