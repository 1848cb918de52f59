package auto

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// state is what a run leaves to the next. None of it is a result: wrong values only
// waste time.
type state struct {
	LowerBound, Colors int
	Part               [2]int // the first vertex and the size of the focus, which tell it from other parts
	Leader             string
	Idle               float64 // the clock since the best last fell
	Clique             []int32
	Members            []memberState
}

// memberState is a member's part in the state.
type memberState struct {
	Name              string
	Lag, Miss, Credit float64 // the lag is of its due behind the clock
	Done              bool    // it has nothing left to try at this bound and these colors
	SinceGain, Needs  int64
	Leads             []symmetry.Lead
	Memories          descent.Pool
}

func (on *part) mark() [2]int { return [2]int{int(on.vertices[0]), len(on.vertices)} }

// within also makes low of a NaN.
func within(x, low, high float64) float64 {
	if x >= low {
		return min(x, high)
	}
	return low
}

// recall acts once there is a focus. The shares are those of the newest state, and
// each member goes on from the best that any of them has learned.
func (p *portfolio) recall(states []state) {
	if len(states) == 0 {
		return
	}
	newest, mark := states[0], p.focus.mark()
	p.leader = newest.Leader
	if newest.Colors == p.colors {
		p.improved -= within(newest.Idle, 0, 1<<60)
	}
	unused := slices.Clone(newest.Members)
	for _, m := range p.members {
		for _, earlier := range states {
			for _, was := range earlier.Members {
				if was.Name == m.name && earlier.Part == mark {
					m.memories = append(m.memories, was.Memories...)
				}
			}
		}
		m.memories = m.memories.Best(p.mostMemories())
		if i := slices.IndexFunc(unused, func(was memberState) bool { return was.Name == m.name }); i >= 0 {
			p.reinstate(m, unused[i], newest)
			unused = slices.Delete(unused, i, i+1)
		}
	}
}

func (p *portfolio) mostMemories() int { return min(max(2, p.search.Threads()), 8) }

func (p *portfolio) reinstate(m *member, was memberState, then state) {
	m.credit, m.leads = within(was.Credit, 0, 1), was.Leads
	if then.Colors == p.colors {
		m.miss = within(was.Miss, 0, math.MaxInt32)
	}
	if then.LowerBound != p.search.Floor() || then.Colors != p.colors && (m.method.task == nil || m.renews) {
		return
	}
	done := was.Done && m.search == nil // a search on a part always has more to try
	m.due, m.retired, m.exhausted = p.clock-within(was.Lag, -1<<40, 1<<50), done, done
	m.sinceGain, m.needs = min(max(was.SinceGain, 0), 1<<60), min(max(was.Needs, 0), 1<<60)
	if done {
		m.startColors = p.colors
	}
	// A proof cannot be paused between runs, so it waits until it is owed a longer try.
	p.setPriors()
	m.retired = m.retired || m.method.task != nil && m.needs > 0 && (p.clock-m.due)*m.prior < float64(m.needs)
}

// keep is called once no thread has a slice, and the tasks have ended.
func (p *portfolio) keep() {
	if p.focus == nil || !p.search.Resumable() {
		return
	}
	kept := state{
		LowerBound: p.search.Floor(), Colors: p.colors, Part: p.focus.mark(),
		Leader: p.leader, Idle: p.clock - p.improved, Clique: p.prepared.Clique(),
	}
	for _, m := range p.members {
		kept.Members = append(kept.Members, p.stateOf(m))
	}
	miss := int(math.Round(p.members.leastMiss()))
	if !solver.Keep(p.search, kept, miss) {
		for i := range kept.Members {
			kept.Members[i].Memories = nil
		}
		solver.Keep(p.search, kept, miss)
	}
}

func (p *portfolio) stateOf(m *member) memberState {
	now := memberState{
		Name: m.name, Lag: p.clock - m.due, Miss: m.miss, Credit: m.credit,
		Done: m.exhausted && !m.outOfMemory, SinceGain: m.sinceGain, Needs: m.needs, Leads: m.leads,
	}
	if m.paused != nil && !m.renews {
		now.Needs += 2 * m.tried
	}
	for _, s := range m.searches {
		now.Memories = now.Memories.With(s.Search)
	}
	now.Memories = append(now.Memories, m.memories...).Best(p.mostMemories())
	if len(now.Memories) > 0 && now.Memories[0].Weighs() { // there is no room for more
		now.Memories = now.Memories[:1]
	}
	return now
}
