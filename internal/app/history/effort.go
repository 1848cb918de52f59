package history

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Effort is what each run of a setup was allowed. A limit that is not set is 0.
type Effort struct {
	Threads    int
	Budget     time.Duration
	Iterations int64
	Target     int
}

// String gives the limits, such as "10s, 1 thread".
func (e Effort) String() string {
	var parts []string
	if e.Budget > 0 {
		parts = append(parts, e.Budget.String())
	}
	if e.Iterations > 0 {
		parts = append(parts, fmt.Sprintf("%d iterations", e.Iterations))
	}
	if e.Target > 0 {
		parts = append(parts, fmt.Sprintf("target %d", e.Target))
	}
	if e.Threads == 1 {
		return strings.Join(append(parts, "1 thread"), ", ")
	}
	return strings.Join(append(parts, fmt.Sprintf("%d threads", e.Threads)), ", ")
}

func (e Effort) allows(other Effort) bool {
	return other == Effort{
		cmp.Or(e.Threads, other.Threads), cmp.Or(e.Budget, other.Budget),
		cmp.Or(e.Iterations, other.Iterations), cmp.Or(e.Target, other.Target),
	}
}

// Efforts returns the efforts of some setups, that of the largest comparison first.
func Efforts(setups []Setup) []Effort { return rankEfforts(setups, false) }

func rankEfforts(setups []Setup, rivals bool) (efforts []Effort) {
	sizes := map[Effort]size{}
	for _, s := range setups {
		if _, seen := sizes[s.Effort]; !seen {
			efforts = append(efforts, s.Effort)
			sizes[s.Effort] = largest(at(setups, s.Effort), rivals)
		}
	}
	slices.SortStableFunc(efforts, func(a, b Effort) int { return sizes[b].compare(sizes[a], rivals) })
	return efforts
}

// DescribeEfforts lists efforts for a message.
func DescribeEfforts(efforts []Effort) string {
	const most = 5
	var parts []string
	for _, e := range efforts[:min(most, len(efforts))] {
		parts = append(parts, e.String())
	}
	if len(efforts) > most {
		parts = append(parts, fmt.Sprintf("%d more", len(efforts)-most))
	}
	return strings.Join(parts, "; ")
}
