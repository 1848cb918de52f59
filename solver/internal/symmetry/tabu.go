package symmetry

import (
	"bytes"
	"math"
	"math/rand/v2"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// tabu is TabuCol on the orbits of a quotient.
type tabu struct {
	*quotient
	random *rand.Rand
	// For each orbit and element, the first cells of the neighbors that it shifts.
	reaches [][][]int32

	cells []int32 // of each orbit's color
	// By cell, the neighbors that rule it out. Bytes can be searched fast, and one that
	// wraps around only misleads the search, whose result is verified.
	counts   []byte
	until    []int32 // by cell, the last step at which it is tabu
	clashing []int32 // the cells in conflict
	ties     []int32
}

type scored struct {
	colors    []int32
	conflicts int
}

func newTabu(q *quotient, random *rand.Rand, pace *meter.Pace) *tabu {
	t := &tabu{quotient: q, random: random, cells: make([]int32, len(q.firsts)), counts: make([]byte, len(q.open)), until: make([]int32, len(q.open))}
	for orbit, v := range q.firsts {
		reach := make([][]int32, len(q.images))
		for _, u := range q.Rows[v] {
			if q.orbits[u] != int32(orbit) {
				reach[q.shifts[u]] = append(reach[q.shifts[u]], q.orbits[u]*q.colors)
			}
		}
		t.reaches = append(t.reaches, reach)
		pace.Spend(5 * len(q.Rows[v]))
	}
	return t
}

func (t *tabu) place(orbit, color int32) {
	for element, firsts := range t.reaches[orbit] {
		added := t.counts[t.images[element][color]:]
		for _, first := range firsts {
			added[first]++
		}
	}
	t.cells[orbit] = orbit*t.colors + color
}

// move gives a cell's orbit its color, and returns the cell that the orbit has left.
func (t *tabu) move(cell int32) (left int32) {
	orbit := cell / t.colors
	left, t.cells[orbit] = t.cells[orbit], cell
	for element, firsts := range t.reaches[orbit] {
		added, removed := t.counts[t.images[element][cell%t.colors]:], t.counts[t.images[element][left%t.colors]:]
		for _, first := range firsts {
			added[first]++
			removed[first]--
		}
	}
	return left
}

// load gives each orbit whose color is −1 the one with fewest conflicts.
func (t *tabu) load(colors []int32) {
	clear(t.counts)
	for cell, open := range t.open {
		t.until[cell] = 0
		if !open {
			t.until[cell] = math.MaxInt32
		}
	}
	for orbit, color := range colors {
		if color >= 0 {
			t.place(int32(orbit), color)
		}
	}
	for _, orbit := range t.random.Perm(len(colors)) {
		if colors[orbit] >= 0 {
			continue
		}
		first, start, best := int32(orbit)*t.colors, t.random.Int32N(t.colors), int32(-1)
		for i := range t.colors {
			if cell := first + (start+i)%t.colors; t.open[cell] && (best < 0 || t.counts[cell] < t.counts[best]) {
				best = cell
			}
		}
		t.place(int32(orbit), best-first)
	}
}

// gather lists the best moves that are not tabu. It looks for each change in the
// conflicts in turn, and returns how many rows of counts it has searched.
func (t *tabu) gather(step int32, most int) (rows int) {
	t.ties = t.ties[:0]
	for change := -most; change <= 3 && len(t.ties) == 0; change++ {
		for _, own := range t.clashing {
			wanted, first := int(t.counts[own])+change, own-own%t.colors
			for cell := first; wanted >= 0; cell++ {
				rows++
				at := bytes.IndexByte(t.counts[cell:first+t.colors], byte(wanted))
				if at < 0 {
					break
				}
				cell += int32(at)
				if cell != own && t.until[cell] < step {
					t.ties = append(t.ties, cell)
				}
			}
		}
	}
	return rows
}

// improve searches for the work of some usual steps, and returns the last of the best
// colorings that it meets.
func (t *tabu) improve(start []int32, steps int, pace *meter.Pace) scored {
	t.load(start)
	pace.Spend(t.Arcs/len(t.images) + 3*len(t.counts))
	usual := 50 + len(t.cells)/2 + t.Arcs/len(t.Rows)
	best := scored{start, math.MaxInt}
	for step, end := int32(1), pace.Work+int64(steps)*int64(usual+200); step < 1<<30 && pace.Work < end && !pace.Over; step++ {
		clashing, counts, ends, most := t.clashing[:0], t.counts, 0, 0
		for _, cell := range t.cells {
			if count := int(counts[cell]); count > 0 {
				clashing = append(clashing, cell)
				ends += count
				most = max(most, count)
			}
		}
		t.clashing = clashing
		if (ends+1)/2 <= best.conflicts {
			copy(best.colors, t.cells)
			best.conflicts = (ends + 1) / 2
			if ends == 0 {
				break
			}
		}
		pace.Spend(usual + 8*t.gather(step, most))
		if len(t.ties) > 0 {
			t.until[t.move(t.ties[t.random.IntN(len(t.ties))])] = step + 1 + t.random.Int32N(10) + int32(len(clashing))*3/5
		}
	}
	for orbit := range best.colors {
		best.colors[orbit] %= t.colors
	}
	return best
}
