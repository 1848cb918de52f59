package solver

// Task is a delegate that keeps its state between slices of work. It is not safe for
// concurrent use, but each slice may be given by another thread.
type Task struct {
	resume chan struct{}
	paused chan struct{} // closed once the algorithm has returned
	// The two sides take turns with these.
	left         int64
	closed, done bool
	err          error
}

// Start returns a task that runs another algorithm as [Search.Delegate] does, but
// in slices. The caller must close it before the run returns.
func (s *Search) Start(a Algorithm, seed int64) *Task {
	t := &Task{resume: make(chan struct{}), paused: make(chan struct{})}
	delegate := &Search{run: s.run, ctx: s.over, algorithm: a, seed: seed, threads: 1, task: t}
	go func() {
		defer close(t.paused)
		<-t.resume
		if !delegate.Stopped() {
			s.onThread(func() error {
				t.err = a.Run(delegate)
				return nil
			})
		}
	}()
	return t
}

// Run gives the task a slice of some iterations in place of the calling thread, and
// returns how many it made. Once the algorithm has returned, done is set, and err
// is the algorithm's.
func (t *Task) Run(iterations int64) (made int64, done bool, err error) {
	t.left = iterations
	if !t.done {
		t.resume <- struct{}{}
		_, alive := <-t.paused
		t.done = !alive
	}
	return iterations - t.left, t.done, t.err
}

// Close tells the algorithm to stop, and waits until it has.
func (t *Task) Close() {
	for t.closed = true; !t.done; {
		_, _, _ = t.Run(0) // what it says of a stop is of no use
	}
}

// spend is the algorithm's side: it waits for the next slice if this one is over.
func (t *Task) spend(iterations int64) {
	t.left -= iterations
	if t.left <= 0 {
		t.paused <- struct{}{}
		<-t.resume
	}
}
