package twosdp

import (
	"math"

	"github.com/colorbase/colorbase/graph"
)

// piercingRounding is the paper's second rounding: the fewest cuts of the circle
// that separate every adjacent pair. It is exact, and linear in the vertices.
//
// It works on ranks, the places of the vertices in order of angle. Ranks from n
// up stand for a second lap. Cuts fall only between distinct angles.
type piercingRounding struct {
	coloring graph.Coloring // classes are numbered around the circle from 0
	ranked   []uint64       // angle above vertex, ascending
	spare    []uint64
	// span[i] is the length of the longest run of ranks from i that holds no edge
	// and ends between distinct angles.
	span  []int32
	first int // the latest rounding's first cut is before this rank
}

func newPiercingRounding(g *graph.Graph) *piercingRounding {
	n := g.Vertices()
	return &piercingRounding{
		coloring: make(graph.Coloring, n),
		ranked:   make([]uint64, n),
		spare:    make([]uint64, n),
		span:     make([]int32, n),
	}
}

// round colors a measured circle and returns the number of colors. It reports
// false if the circle's pacer stopped it.
func (r *piercingRounding) round(c *circle) (colors int, done bool) {
	n := len(c.angles)
	if c.graph.Edges() == 0 {
		clear(r.coloring)
		return min(n, 1), true
	}
	if !r.rank(c) || !r.findSpans(c) {
		return 0, false
	}
	first := r.bestFirstCut()
	r.first = first
	for cut := first; cut < first+n; colors++ {
		end := min(cut+int(r.span[r.wrap(cut)]), first+n)
		for ; cut < end; cut++ {
			r.coloring[int32(r.ranked[r.wrap(cut)])] = int32(colors)
		}
	}
	return colors, true
}

// cuts returns where the latest rounding cut the circle of a graph with edges: midway between two vertices.
func (r *piercingRounding) cuts() []angle {
	var cuts []angle
	n := len(r.ranked)
	for cut := r.first; cut < r.first+n; cut += int(r.span[r.wrap(cut)]) {
		before, after := angle(r.position(r.wrap(cut)+n-1)), angle(r.position(r.wrap(cut)))
		cuts = append(cuts, before+(after-before)/2)
	}
	return cuts
}

func (r *piercingRounding) wrap(rank int) int {
	if rank >= len(r.ranked) {
		return rank - len(r.ranked)
	}
	return rank
}

// position returns the angle at a rank, with a turn added in the second lap.
func (r *piercingRounding) position(rank int) uint64 {
	if rank >= len(r.ranked) {
		return r.ranked[rank-len(r.ranked)]>>32 + fullCircle
	}
	return r.ranked[rank] >> 32
}

// rank sorts the vertices by angle, a byte at a time.
func (r *piercingRounding) rank(c *circle) bool {
	var counts [4][256]int32
	for v, a := range c.angles {
		r.ranked[v] = uint64(a)<<32 | uint64(v)
		counts[0][byte(a)]++
		counts[1][byte(a>>8)]++
		counts[2][byte(a>>16)]++
		counts[3][byte(a>>24)]++
	}
	for digit := range counts {
		next, total := &counts[digit], int32(0)
		for i, count := range next {
			next[i] = total
			total += count
		}
		shift := uint(32+8*digit) & 63
		for _, key := range r.ranked {
			r.spare[next[byte(key>>shift)]] = key
			next[byte(key>>shift)]++
		}
		r.ranked, r.spare = r.spare, r.ranked
		if !c.pacer.spend(len(r.ranked)) {
			return false
		}
	}
	return true
}

// findSpans fills span. A run from some rank ends at the earliest end of an arc
// that starts there or later, and only the arc from each vertex to its next
// neighbor can be that one.
func (r *piercingRounding) findSpans(c *circle) bool {
	n, arcEnds := len(r.ranked), r.spare
	earliest := uint64(math.MaxUint64)
	for rank, key := range r.ranked {
		arcEnds[rank] = math.MaxUint64
		if v := int32(key); c.graph.Degree(v) > 0 {
			arcEnds[rank] = key>>32 + uint64(c.ahead[v])
			earliest = min(earliest, arcEnds[rank]+fullCircle)
		}
		if !c.pacer.spend(1) {
			return false
		}
	}
	end := 2*n - 1
	for rank := n - 1; rank >= 0; rank-- {
		earliest = min(earliest, arcEnds[rank])
		for r.position(end-1) >= earliest {
			end--
		}
		r.span[rank] = int32(min(end-rank, n))
	}
	return c.pacer.spend(n)
}

// bestFirstCut returns a rank before which some optimal solution cuts. Given one
// cut, putting off each next one is optimal. Every solution cuts inside or at
// the end of the shortest span, so those places are tried; each try takes
// strides at least that long, which makes all of them together linear.
func (r *piercingRounding) bestFirstCut() int {
	n, shortest := len(r.span), 0
	for rank, span := range r.span {
		if span < r.span[shortest] {
			shortest = rank
		}
	}
	best, fewest := 0, math.MaxInt
	for offset := range int(r.span[shortest]) {
		first := r.wrap(shortest + 1 + offset)
		if r.ranked[first]>>32 == r.ranked[r.wrap(first+n-1)]>>32 {
			continue
		}
		cuts := 0
		for cut := first; cut < first+n; cut += int(r.span[r.wrap(cut)]) {
			cuts++
		}
		if cuts < fewest {
			best, fewest = first, cuts
		}
	}
	return best
}
