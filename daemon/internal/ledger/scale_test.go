package ledger

import (
	"os"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// BenchmarkScale times what a tick reads when all 10,000 instances are stale.
func BenchmarkScale(b *testing.B) {
	l := New(runtest.Large(b).Pool())
	for _, schedule := range []string{"auto", "bench-head"} {
		b.Run("stale/tick/"+schedule, func(b *testing.B) {
			for b.Loop() {
				if due, err := l.Stale(b.Context(), schedule, 1000); len(due) == 0 {
					b.Fatalf("nothing is due, error %v", err)
				}
			}
		})
	}
}
