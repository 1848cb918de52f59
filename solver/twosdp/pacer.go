package twosdp

// pollEvery is the work, in vertices and edge ends visited, between two looks at
// whether to stop: under a millisecond even when each is a cache miss.
const pollEvery = 1 << 13

// A pacer counts work, and lets a long pass notice a stop without asking at every step.
type pacer struct {
	stopped func() bool
	total   int64
	polled  int64 // the total at the last look
}

func (p *pacer) count(work int) { p.total += int64(work) }

// spend counts work that has been done, and reports whether to go on.
func (p *pacer) spend(work int) bool {
	p.count(work)
	return p.total-p.polled < pollEvery || p.poll()
}

func (p *pacer) poll() bool {
	p.polled = p.total
	return !p.stopped()
}
