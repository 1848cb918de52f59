package runner

import (
	"context"
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/semaphore"

	"github.com/colorbase/colorbase/daemon/internal/ledger"
	"github.com/colorbase/colorbase/store"
)

// memoryBudget shares a number of bytes among concurrent runs.
type memoryBudget struct {
	total   int64
	threads int
	free    *semaphore.Weighted
	crowded func() // is called when a run that is no hunt has to wait
}

func newMemoryBudget(total int64, threads int, crowded func()) *memoryBudget {
	return &memoryBudget{total: total, threads: threads, free: semaphore.NewWeighted(total), crowded: crowded}
}

// linearBytes estimates what a run needs apart from the tables that solvers
// reserve: the graph, its edge list while loading, a reduced copy, and a few
// arrays over the vertices for each thread.
func linearBytes(instance store.Instance, threads int) int64 {
	return 32*int64(instance.Edges) + (64+64*int64(threads))*int64(instance.Vertices)
}

// grant is the memory of one run.
type grant struct {
	budget       *memoryBudget
	held, linear int64
	hunts        bool
}

// acquire waits for a run's share, which goes by its threads, so that a full
// daemon does not wait. A large graph gets what it needs beyond that.
func (b *memoryBudget) acquire(ctx context.Context, instance store.Instance, job ledger.Job) (*grant, error) {
	g := &grant{budget: b, linear: linearBytes(instance, job.Threads), hunts: job.Hunt}
	if g.linear >= b.total {
		return g, nil // it holds nothing, and check refuses it
	}
	share := b.total / int64(b.threads) * int64(job.Threads)
	return g, g.resize(ctx, min(b.total, max(share, 2*g.linear)))
}

func (g *grant) check() error {
	if g.linear >= g.budget.total {
		return fmt.Errorf("the instance needs about %s, and daemon.memory is %s",
			humanize.IBytes(uint64(g.linear)), humanize.IBytes(uint64(g.budget.total)))
	}
	return nil
}

// tables returns what the solver may reserve.
func (g *grant) tables() int64 { return g.held - g.linear }

// resize gives up what the grant holds before it waits, so that two runs cannot
// wait for each other.
func (g *grant) resize(ctx context.Context, bytes int64) error {
	if g.release(); !g.hunts {
		// A turn that has been told to make room needs a moment.
		defer time.AfterFunc(500*time.Millisecond, g.budget.crowded).Stop()
	}
	if err := g.budget.free.Acquire(ctx, bytes); err != nil {
		return err
	}
	g.held = bytes
	return nil
}

func (g *grant) release() {
	g.budget.free.Release(g.held)
	g.held = 0
}
