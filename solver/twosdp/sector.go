package twosdp

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// sectorRounding is the paper's first rounding: ⌈2π/β⌉ equal sectors.
type sectorRounding struct {
	coloring graph.Coloring
	used     []bool
	sectors  int // of the latest rounding, the empty ones too
}

func newSectorRounding(g *graph.Graph) *sectorRounding {
	// After a sweep β is at least π/Δ, less a rounding error.
	return &sectorRounding{coloring: make(graph.Coloring, g.Vertices()), used: make([]bool, 2*g.MaxDegree()+1)}
}

// round colors a measured circle, and returns the number of sectors that hold
// a vertex. A graph without edges has one sector.
func (r *sectorRounding) round(c *circle) int {
	sectors := uint64(1)
	if c.graph.Edges() > 0 {
		sectors = (fullCircle-1)/uint64(c.beta) + 1
	}
	// Evenly spaced angles fall short of their β only because they are whole numbers.
	if fewer := sectors - 1; fewer > 1 && uint64(c.beta) == fullCircle/fewer &&
		!slices.ContainsFunc(c.angles, func(a angle) bool { return a != middle(uint64(a)*fewer>>32, fewer) }) {
		sectors = fewer
	}
	r.sectors = int(sectors)
	for v, a := range c.angles {
		r.coloring[v] = int32(uint64(a) * sectors >> 32)
	}
	if sectors > uint64(len(r.used)) {
		r.coloring = r.coloring.Canonical()
		return r.coloring.Colors()
	}
	used, colors := r.used[:sectors], 0
	clear(used)
	for _, sector := range r.coloring {
		if !used[sector] {
			used[sector] = true
			colors++
		}
	}
	return colors
}
