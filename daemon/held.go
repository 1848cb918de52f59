package daemon

import (
	"maps"
	"slices"
	"sync"
	"time"
)

// settleTime is ample for River to write the end of a job, which it does in
// batches after the worker has returned.
const settleTime = 5 * time.Second

// heldJobs are the jobs that this process has taken from the queue. It can be
// handed one of them again after it was thought dead.
type heldJobs struct {
	mu      sync.Mutex
	lanes   map[int64]string
	dropped map[int64]time.Time
	fetched map[string]bool // the lanes that gave a job since they were last asked about
}

func (h *heldJobs) take(id int64, lane string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if _, held := h.lanes[id]; held {
		return false
	}
	if h.lanes == nil {
		h.lanes, h.dropped, h.fetched = map[int64]string{}, map[int64]time.Time{}, map[string]bool{}
	}
	h.lanes[id], h.fetched[lane] = lane, true
	return true
}

func (h *heldJobs) drop(id int64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.lanes, id)
	h.dropped[id] = time.Now()
}

// ids returns the jobs that the queue may rightly show as running here.
func (h *heldJobs) ids() []int64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	maps.DeleteFunc(h.dropped, func(_ int64, at time.Time) bool { return time.Since(at) > settleTime })
	return slices.AppendSeq(slices.Collect(maps.Keys(h.lanes)), maps.Keys(h.dropped))
}

func (h *heldJobs) anyIn(lane string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Contains(slices.Collect(maps.Values(h.lanes)), lane)
}

// lately reports whether a lane has a job here, or has had one since the last call.
func (h *heldJobs) lately(lane string) bool {
	held := h.anyIn(lane)
	h.mu.Lock()
	defer h.mu.Unlock()
	defer delete(h.fetched, lane)
	return held || h.fetched[lane]
}
