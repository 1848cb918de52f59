package build

import (
	"github.com/colorbase/colorbase/graph"
)

// repeats keeps the memory of a builder in step with its distinct edges. Looking
// up every edge would slow every file, so it counts those whose hash falls into a
// small range, and drops the repeats only when they are most of what is held.
type repeats struct {
	sampled               map[uint64]struct{}
	seen                  int // chunks that the sample covers
	dropped, droppedLoops int64
}

func edgeKey(e graph.Edge) uint64 { return uint64(min(e.U, e.V))<<32 | uint64(max(e.U, e.V)) }

// fewEdges are held with all their repeats.
const fewEdges = 1 << 21

// mostlyRepeats reports whether under a third of the held edges are distinct.
func (r *repeats) mostlyRepeats(chunks [][]graph.Edge, held int64) bool {
	const sampleBits, mixer = 10, 0x9e3779b97f4a7c15
	if held < fewEdges {
		return false
	}
	if r.sampled == nil {
		r.sampled = map[uint64]struct{}{}
	}
	for ; r.seen < len(chunks); r.seen++ {
		for _, e := range chunks[r.seen] {
			// The sum and the product ignore direction, with no branch to mispredict.
			if u, v := uint64(e.U), uint64(e.V); (u*v<<20+u+v)*mixer>>(64-sampleBits) == 1 {
				r.sampled[edgeKey(e)] = struct{}{}
			}
		}
	}
	// What the last drop kept is distinct for sure, however the sample fell.
	return held > 3*max(int64(len(r.sampled))<<sampleBits, int64(len(chunks[0])))
}

// drop returns one chunk with the first listing of each edge. Their order numbers the labels.
func (r *repeats) drop(chunks [][]graph.Edge) [][]graph.Edge {
	var kept []graph.Edge
	known := map[uint64]struct{}{}
	for _, chunk := range chunks {
		for _, e := range chunk {
			if _, repeat := known[edgeKey(e)]; !repeat {
				known[edgeKey(e)] = struct{}{}
				kept = append(kept, e)
				continue
			}
			r.dropped++
			if e.U == e.V {
				r.droppedLoops++
			}
		}
	}
	r.seen = 1
	return [][]graph.Edge{kept}
}
