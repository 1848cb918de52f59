package auto

import (
	"math/rand/v2"

	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

const (
	// leastNearness keeps a member that lags from being starved: it may only
	// have had a bad start, and the next number of colors may suit it.
	leastNearness = 1.0 / 16
	// crowding is the work that a member must be owed for each thread that it
	// has, to be given another. One long search is worth more than two short.
	crowding = 16 * meter.Slice
)

// member is one method in the portfolio, with its claim on the budget.
type member struct {
	*method
	task
	seeds           *rand.Rand
	prior, patience float64 // as the method gives them now
	stale           int64   // its work since it last gained

	searches []*search
	running  int
	retired  bool
	// exhausted says that it has retired with nothing left to try.
	exhausted bool
	memories  descent.Pool // for the searches that it has yet to start

	due    float64 // its work so far, each piece divided by its weight at the time
	gap    float64 // a moving mean of its misses at the present number of colors, or 0
	credit float64 // its part in the recent improvements, from 0 to 1
}

type search struct {
	descent.Search
	busy    bool
	release func()
}

// missed books how near a turn came. The latest turns count, not the nearest:
// every search begins near, from the incumbent, and only some stay there.
func (m *member) missed(gap int) {
	if m.gap == 0 {
		m.gap = float64(gap)
	}
	m.gap += float64((float64(gap) - m.gap) / 4)
}

// roster shares work among members in proportion to their weights, by stride
// scheduling: the turn goes to whichever is least in debt.
type roster []*member

// weight returns the member's prior, raised by its recent improvements, and
// lowered by the square of how much further off it is than the nearest member.
func (r roster) weight(m *member) float64 {
	nearness := 1.0
	if m.gap > 0 {
		nearest := m.gap
		for _, other := range r {
			if other.gap > 0 {
				nearest = min(nearest, other.gap)
			}
		}
		nearness = nearest * nearest / (m.gap * m.gap)
	}
	return (m.prior + m.credit) * max(nearness, leastNearness, m.patience)
}

// next returns the member whose turn it is, or nil if none can take one.
func (r roster) next() *member {
	var first *member
	var earliest float64
	for _, m := range r {
		if m.retired || m.running > 0 && (m.search == nil || m.once) {
			continue
		}
		due := m.due
		if m.running > 0 {
			due += float64(m.running*crowding) / r.weight(m)
		}
		if first == nil || due < earliest {
			first, earliest = m, due
		}
	}
	return first
}

// charge books a turn's work.
func (r roster) charge(m *member, work int64) { m.due += float64(work) / r.weight(m) }

// reward books an improvement. It halves the credit for those before it.
func (r roster) reward(winner *member) {
	for _, m := range r {
		m.credit /= 2
		m.gap = 0
	}
	winner.credit += 0.5
}
