package auto

import (
	"cmp"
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
	seeds              *rand.Rand
	prior, minNearness float64 // as the method gives them now
	sinceGain          int64   // its work since it last gained

	searches []*search
	running  int
	retired  bool
	// exhausted says that it has retired with nothing left to try.
	exhausted bool
	memories  descent.Pool // for the searches that it has yet to start

	due    float64 // its work so far, each piece divided by its weight at the time
	miss   float64 // a moving mean of its misses at the present number of colors, or 0
	credit float64 // its part in the recent improvements, from 0 to 1
}

type search struct {
	descent.Search
	busy    bool
	release func()
}

// missed records how near a slice came. The latest slices count, not the nearest:
// every search begins near, from the incumbent, and only some stay there.
func (m *member) missed(miss int) {
	m.miss = cmp.Or(m.miss, float64(miss))
	m.miss += float64((float64(miss) - m.miss) / 4)
}

// roster shares work among members in proportion to their weights, by stride
// scheduling: the next slice goes to whichever is least in debt.
type roster []*member

// leastMiss returns 0 if no member has a miss.
func (r roster) leastMiss() (least float64) {
	for _, m := range r {
		if m.miss > 0 && (least == 0 || m.miss < least) {
			least = m.miss
		}
	}
	return least
}

// weight returns the member's prior, raised by its recent improvements, and
// lowered by the square of how much further off it is than the nearest member.
func (r roster) weight(m *member) float64 {
	nearness := 1.0
	if m.miss > 0 {
		nearest := r.leastMiss()
		nearness = nearest * nearest / (m.miss * m.miss)
	}
	return (m.prior + m.credit) * max(nearness, leastNearness, m.minNearness)
}

// next returns the member that gets the next slice, or nil if none can take one.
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

// charge records a slice's work.
func (r roster) charge(m *member, work int64) { m.due += float64(work) / r.weight(m) }

// reward records an improvement. It halves the credit for those before it.
func (r roster) reward(winner *member) {
	for _, m := range r {
		m.credit /= 2
		m.miss = 0
	}
	winner.credit += 0.5
}
