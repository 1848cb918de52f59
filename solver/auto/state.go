package auto

import (
	"hash/crc32"
	"math"
	"slices"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/symmetry"
)

// state is what a run leaves to the next. None of it is a result: wrong values only
// waste time.
type state struct {
	Floor, Level int
	Part         uint32 // tells the focus from other parts
	Leader       string
	Idle         float64 // the clock since the best last fell
	Clique       []int32
	Members      []standing
}

// standing is a member's part in the state.
type standing struct {
	Name             string
	Lag, Gap, Credit float64 // the lag is of its due behind the clock
	Done             bool    // it has nothing left to try at this floor and level
	Stale, Needs     int64
	Leads            []symmetry.Lead
	Memories         descent.Pool
}

func (on *part) mark() uint32 {
	var mark uint32
	for _, v := range on.vertices {
		mark = crc32.Update(mark, crc32.IEEETable, []byte{byte(v), byte(v >> 8), byte(v >> 16), byte(v >> 24)})
	}
	return mark
}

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
	if newest.Level == p.level {
		p.improved -= within(newest.Idle, 0, 1<<60)
	}
	standings := slices.Clone(newest.Members)
	for _, m := range p.members {
		for _, earlier := range states {
			for _, was := range earlier.Members {
				if was.Name == m.name && earlier.Part == mark {
					m.memories = append(m.memories, was.Memories...)
				}
			}
		}
		m.memories = m.memories.Best(p.mostMemories())
		if i := slices.IndexFunc(standings, func(was standing) bool { return was.Name == m.name }); i >= 0 {
			p.reinstate(m, standings[i], newest)
			standings = slices.Delete(standings, i, i+1)
		}
	}
}

func (p *portfolio) mostMemories() int { return min(max(2, p.search.Threads()), 8) }

func (p *portfolio) reinstate(m *member, was standing, then state) {
	m.credit, m.leads = within(was.Credit, 0, 1), was.Leads
	if then.Level == p.level {
		m.gap = within(was.Gap, 0, math.MaxInt32)
	}
	if then.Floor != p.search.Floor() || then.Level != p.level && (m.method.task == nil || m.renews) {
		return
	}
	done := was.Done && m.search == nil // a search on a part always has more to try
	m.due, m.retired, m.exhausted = p.clock-within(was.Lag, -1<<40, 1<<50), done, done
	m.stale, m.needs = min(max(was.Stale, 0), 1<<60), min(max(was.Needs, 0), 1<<60)
	if done {
		m.level = p.level
	}
	// A proof cannot be paused between runs, so it waits until it is owed a longer try.
	p.follow()
	m.retired = m.retired || m.method.task != nil && m.needs > 0 && (p.clock-m.due)*m.prior < float64(m.needs)
}

// keep is called once no thread has a turn, and the tasks have ended.
func (p *portfolio) keep() {
	if p.focus == nil || !p.search.Resumable() {
		return
	}
	kept := state{Floor: p.search.Floor(), Level: p.level, Part: p.focus.mark(), Leader: p.leader, Idle: p.clock - p.improved, Clique: p.prepared.Clique()}
	miss := 0.0
	for _, m := range p.members {
		now := standing{Name: m.name, Lag: p.clock - m.due, Gap: m.gap, Credit: m.credit, Done: m.exhausted && !m.cramped, Stale: m.stale, Needs: m.needs, Leads: m.leads}
		for _, s := range m.searches {
			if memory, ok := descent.Keep(s.Search); ok {
				now.Memories = append(now.Memories, memory)
			}
		}
		now.Memories = append(now.Memories, m.memories...).Best(p.mostMemories())
		if m.paused != nil && !m.renews {
			now.Needs += 2 * m.tried
		}
		if len(now.Memories) > 0 && now.Memories[0].Weighs() { // there is no room for more
			now.Memories = now.Memories[:1]
		}
		kept.Members = append(kept.Members, now)
		if m.gap > 0 && (miss == 0 || m.gap < miss) {
			miss = m.gap
		}
	}
	if !solver.Keep(p.search, kept, int(math.Round(miss))) {
		for i := range kept.Members {
			kept.Members[i].Memories = nil
		}
		solver.Keep(p.search, kept, int(math.Round(miss)))
	}
}
