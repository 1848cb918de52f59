package machine

import (
	"runtime"
	"testing"

	"github.com/pbnjay/memory"
)

func TestLimitsAreWithinTheComputer(t *testing.T) {
	if bytes, cores := Memory(), Cores(); bytes <= 0 || uint64(bytes) > memory.TotalMemory() || cores < 1 || cores > runtime.GOMAXPROCS(0) {
		t.Errorf("%d bytes and %d cores", bytes, cores)
	}
}

func TestBackgroundThreadsComeOnTopOfTheCores(t *testing.T) {
	cores := Cores()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{3, 3, 1} {
		AllowBackground(threads)
	}
	if got := runtime.GOMAXPROCS(0); got != max(cores, 2)+3 || Cores() != cores {
		t.Errorf("%d cores became %d, and Go runs %d threads", cores, Cores(), got)
	}
}
