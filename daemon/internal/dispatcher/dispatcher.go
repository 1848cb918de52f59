// Package dispatcher keeps a worker's one account of threads and memory. It
// starts jobs in the order in which they come, and interrupts hunts to make room.
package dispatcher

import (
	"context"
	"slices"
	"sync"
)

// Room is an amount of threads and of memory in bytes.
type Room struct {
	Threads int
	Memory  int64
}

func (r Room) plus(more Room) Room  { return Room{r.Threads + more.Threads, r.Memory + more.Memory} }
func (r Room) minus(less Room) Room { return Room{r.Threads - less.Threads, r.Memory - less.Memory} }
func (r Room) holds(need Room) bool { return need.Threads <= r.Threads && need.Memory <= r.Memory }

// Job is work that waits for room.
type Job struct {
	ID int64
	// Token is the same for all attempts at one piece of work. They never run together.
	Token int64
	Needs Room // is capped at the dispatcher's capacity
	Hunt  bool // it gives way to every other job
	// Run must return soon after ctx ends. It can call grow to trade its memory for all there is.
	Run func(ctx context.Context, grow func(context.Context) error)
}

// Held is a job that the dispatcher has.
type Held struct {
	ID, Token     int64
	Started, Hunt bool
}

type entry struct {
	Job
	ctx   context.Context // nil until it starts
	stop  context.CancelFunc
	has   Room
	grown chan struct{} // is closed when it has the memory that it asked for with grow
}

// Dispatcher is safe for concurrent use.
type Dispatcher struct {
	ctx      context.Context
	capacity Room
	onEnd    func(waiting int)
	jobs     sync.WaitGroup

	mu      sync.Mutex
	free    Room
	waiting []*entry
	running []*entry // the oldest first
}

// New returns a dispatcher whose jobs end with ctx. After each, onEnd hears how many wait.
func New(ctx context.Context, capacity Room, onEnd func(waiting int)) *Dispatcher {
	return &Dispatcher{ctx: ctx, capacity: capacity, free: capacity, onEnd: onEnd}
}

// Submit puts jobs at the end of the queue.
func (d *Dispatcher) Submit(jobs ...Job) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, job := range jobs {
		job.Needs = Room{min(job.Needs.Threads, d.capacity.Threads), min(job.Needs.Memory, d.capacity.Memory)}
		d.waiting = append(d.waiting, &entry{Job: job})
	}
	d.dispatch()
}

// Held returns the jobs that run, and then those that wait.
func (d *Dispatcher) Held() []Held {
	d.mu.Lock()
	defer d.mu.Unlock()
	var held []Held
	for _, e := range slices.Concat(d.running, slices.DeleteFunc(slices.Clone(d.waiting), (*entry).started)) {
		held = append(held, Held{e.ID, e.Token, e.started(), e.Hunt})
	}
	return held
}

// Stop interrupts or forgets the jobs with these IDs.
func (d *Dispatcher) Stop(ids []int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, e := range d.running {
		if slices.Contains(ids, e.ID) {
			e.stop()
		}
	}
	d.waiting = slices.DeleteFunc(d.waiting, func(e *entry) bool { return slices.Contains(ids, e.ID) })
	d.dispatch()
}

// TrimHunts interrupts the newest hunts until the others have at most that many threads.
func (d *Dispatcher) TrimHunts(threads int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, e := range d.running {
		if e.Hunt && e.ctx.Err() == nil {
			threads -= e.has.Threads
			if threads < 0 {
				e.stop()
			}
		}
	}
}

// Wait returns when no job runs. Once the context has ended, none starts after that.
func (d *Dispatcher) Wait() {
	d.Stop(nil) // this takes the lock, so a job that was starting as the context ended is counted
	d.jobs.Wait()
}

func (e *entry) started() bool { return e.ctx != nil }

// dispatch starts what has room. Behind a job that has none, only a hunt may start,
// and behind a hunt that has none, only another kind of job.
func (d *Dispatcher) dispatch() {
	var jobsWait, huntsWait bool
	d.waiting = slices.DeleteFunc(d.waiting, func(e *entry) bool {
		earlierAttemptRuns := !e.started() && slices.ContainsFunc(d.running, func(other *entry) bool { return other.Token == e.Token })
		wouldOvertake := e.Hunt && huntsWait || !e.Hunt && jobsWait
		switch {
		case d.ctx.Err() != nil || earlierAttemptRuns || wouldOvertake:
		case d.free.holds(e.Needs):
			d.start(e)
			return true
		case e.Hunt:
			huntsWait = true
		default:
			jobsWait = true
			huntsWait = d.clearRoom(e.Needs) || huntsWait
		}
		return false
	})
}

// clearRoom reports whether a need will be met once some hunts have ended, and interrupts them.
func (d *Dispatcher) clearRoom(need Room) bool {
	soon := d.free
	for _, e := range d.running {
		if e.ctx.Err() != nil {
			soon = soon.plus(e.has)
		}
	}
	var ending []*entry
	for _, e := range slices.Backward(d.running) {
		if e.Hunt && e.ctx.Err() == nil && !soon.holds(need) {
			soon = soon.plus(e.has)
			ending = append(ending, e)
		}
	}
	if !soon.holds(need) {
		return false
	}
	for _, e := range ending {
		e.stop()
	}
	return true
}

func (d *Dispatcher) start(e *entry) {
	d.free = d.free.minus(e.Needs)
	e.has = e.has.plus(e.Needs)
	if e.started() {
		close(e.grown)
		return
	}
	e.ctx, e.stop = context.WithCancel(d.ctx)
	d.running = append(d.running, e)
	d.jobs.Go(func() {
		e.Run(e.ctx, func(ctx context.Context) error { return d.grow(ctx, e) })
		d.onEnd(d.end(e))
	})
}

// grow gives up the job's memory before it waits, so that two jobs cannot wait for each other.
func (d *Dispatcher) grow(ctx context.Context, e *entry) error {
	grown := make(chan struct{})
	d.mu.Lock()
	d.free.Memory += e.has.Memory
	e.has.Memory = 0
	e.Needs = Room{Memory: d.capacity.Memory}
	e.grown = grown
	d.waiting = slices.Insert(d.waiting, 0, e)
	d.dispatch()
	d.mu.Unlock()
	select {
	case <-grown:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *Dispatcher) end(e *entry) (waiting int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	e.stop()
	same := func(other *entry) bool { return other == e }
	d.free = d.free.plus(e.has)
	d.running = slices.DeleteFunc(d.running, same)
	d.waiting = slices.DeleteFunc(d.waiting, same)
	d.dispatch()
	return len(d.waiting)
}
