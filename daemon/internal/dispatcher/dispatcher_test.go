package dispatcher

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
)

// rig is a dispatcher with jobs that run until the test ends them.
type rig struct {
	t *testing.T
	*Dispatcher
	cancel context.CancelFunc
	jobs   map[int64]*probe
}

type probe struct {
	end, grow chan struct{}
	state     string // "" before it starts and after it ends
}

// inRig calls body in a bubble, where a test can wait until every job is at rest.
func inRig(t *testing.T, whole Room, body func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		r := &rig{t, New(ctx, whole, func(int) {}), cancel, map[int64]*probe{}}
		body(r)
		cancel()
		for _, p := range r.jobs {
			close(p.end)
		}
		r.Wait()
	})
}

func (r *rig) add(job Job) {
	p := &probe{end: make(chan struct{}), grow: make(chan struct{})}
	r.jobs[job.ID] = p
	if job.Token == 0 {
		job.Token = job.ID
	}
	job.Run = func(ctx context.Context, grow func(context.Context) error) {
		defer func() { p.state = "" }()
		for p.state = "runs"; ctx.Err() == nil; {
			select {
			case <-p.end:
				return
			case <-ctx.Done():
			case <-p.grow:
				p.state = "grows"
				if grow(ctx) == nil {
					p.state = "grown"
				}
			}
		}
		p.state = "stops"
		<-p.end
	}
	r.Submit(job)
}

func (r *rig) job(id int64, threads int) { r.add(Job{ID: id, Needs: Room{threads, 10}}) }
func (r *rig) hunt(id int64)             { r.add(Job{ID: id, Needs: Room{1, 10}, Hunt: true}) }
func (r *rig) end(id int64)              { r.jobs[id].end <- struct{}{} }

func (r *rig) expect(want string) {
	r.t.Helper()
	synctest.Wait()
	var states []string
	for id, p := range r.jobs {
		if p.state != "" {
			states = append(states, fmt.Sprint(id, " ", p.state))
		}
	}
	slices.Sort(states)
	if got := strings.Join(states, ", "); got != want {
		r.t.Fatalf("got %q, want %q", got, want)
	}
}

func TestJobsStartInOrderAndOnlyATurnOvertakes(t *testing.T) {
	inRig(t, Room{2, 100}, func(r *rig) {
		r.job(1, 1)
		r.job(2, 9) // more than there are
		r.job(3, 1)
		r.hunt(4)
		r.expect("1 runs, 4 runs")
		r.end(1)
		r.expect("4 stops")
		r.end(4)
		r.expect("2 runs")
		r.end(2)
		r.expect("3 runs")
	})
}

func TestTheNewestTurnsGiveWayAndNoMore(t *testing.T) {
	inRig(t, Room{3, 100}, func(r *rig) {
		for id := range int64(3) {
			r.hunt(id + 1)
		}
		r.job(4, 1)
		r.hunt(5)
		r.TrimHunts(2) // the plan has come to the same view
		r.expect("1 runs, 2 runs, 3 stops")
		r.end(3)
		r.expect("1 runs, 2 runs, 4 runs")
		r.TrimHunts(0)
		r.expect("1 stops, 2 stops, 4 runs")
	})
}

func TestMemoryIsInTheSameAccount(t *testing.T) {
	inRig(t, Room{4, 100}, func(r *rig) {
		r.add(Job{ID: 1, Needs: Room{1, 60}, Hunt: true})
		r.add(Job{ID: 2, Needs: Room{1, 60}})
		r.add(Job{ID: 3, Needs: Room{1, 60}})
		r.expect("1 stops")
		r.end(1)
		r.expect("2 runs")
		r.end(2)
		r.expect("3 runs")
	})
}

func TestTwoJobsThatGrowDoNotWaitForEachOther(t *testing.T) {
	inRig(t, Room{4, 100}, func(r *rig) {
		r.job(1, 1)
		r.job(2, 1)
		r.hunt(3)
		r.jobs[1].grow <- struct{}{}
		r.expect("1 grows, 2 runs, 3 runs")
		r.job(4, 1)
		r.jobs[2].grow <- struct{}{}
		r.expect("1 grows, 2 grows, 3 stops")
		r.end(3)
		r.expect("1 grows, 2 grown")
		r.Stop([]int64{1})
		r.end(2)
		r.expect("1 stops, 4 runs")
	})
}

func TestATurnThatGrowsIsNotOvertakenByTurns(t *testing.T) {
	inRig(t, Room{4, 100}, func(r *rig) {
		r.hunt(1)
		r.hunt(2)
		r.jobs[1].grow <- struct{}{}
		r.expect("1 grows, 2 runs")
		r.hunt(3)
		r.job(4, 1)
		r.expect("1 grows, 2 runs, 4 runs")
		r.end(2)
		r.end(4)
		r.expect("1 grown")
	})
}

func TestAttemptsAtOneJobNeverRunTogether(t *testing.T) {
	inRig(t, Room{3, 100}, func(r *rig) {
		r.job(1, 1)
		r.add(Job{ID: 2, Token: 1, Needs: Room{1, 10}})
		r.job(3, 1)
		r.expect("1 runs, 3 runs")
		r.end(1)
		r.expect("2 runs, 3 runs")
	})
}

func TestStoppedJobsAreInterruptedOrForgotten(t *testing.T) {
	inRig(t, Room{1, 100}, func(r *rig) {
		for id := range int64(4) {
			r.job(id+1, 1)
		}
		r.Stop([]int64{1, 2})
		r.expect("1 stops")
		if held := r.Held(); !slices.Equal(held, []Held{{1, 1, true, false}, {3, 3, false, false}, {4, 4, false, false}}) {
			t.Errorf("it holds %v", held)
		}
		r.end(1)
		r.expect("3 runs")
		r.cancel()
		r.end(3)
		r.expect("")
	})
}
