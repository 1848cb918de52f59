package twosdp

// pollEvery is the work, in vertices and edge ends visited, between two looks at
// whether to stop: under a millisecond even when each is a cache miss.
const pollEvery = 1 << 13

// A pacer lets a long pass notice a stop without asking at every step.
type pacer struct {
	stopped func() bool
	spent   int
}

// spend counts work that has been done, and reports whether to go on.
func (p *pacer) spend(work int) bool {
	p.spent += work
	return p.spent < pollEvery || p.poll()
}

func (p *pacer) poll() bool {
	p.spent = 0
	return !p.stopped()
}
