package build

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Limits are those of package format, with their defaults filled in.
type Limits struct {
	Vertices, Edges, LineBytes, DecompressedBytes, XMLDepth, Cells, Graphs, Memory int64

	Threads int
}

// CheckSize refuses a graph with too many vertices or edges.
func (l Limits) CheckSize(vertices, edges int64) error {
	if max(vertices, edges) >= scan.Saturated {
		return errors.New("the declared count has 18 digits or more, which is beyond any limit: correct it")
	}
	if vertices > l.Vertices {
		return intake.OverLimit(intake.Count(vertices, "vertex")+" are", l.Vertices, "vertices")
	}
	if edges > l.Edges {
		return intake.OverLimit(intake.Count(edges, "edge")+" are", l.Edges, "edges")
	}
	return l.checkMemory(vertices, edges/2) // each may be listed twice
}

// CheckBits is CheckSize for a graph that is built from a matrix of bits. With no list of
// its edges beside it, that takes a third of the memory.
func (l Limits) CheckBits(vertices, edges int64) error {
	counts := l
	counts.Memory = 0
	return cmp.Or(counts.CheckSize(vertices, edges), l.checkMemory(vertices, edges/3))
}

// checkMemory takes the fewest distinct edges that a graph can turn out to have.
func (l Limits) checkMemory(vertices, edges int64) error {
	if l.Memory == 0 {
		return nil
	}
	if err := graph.CheckMemory(vertices, edges, l.Threads, l.Memory); err != nil {
		return fmt.Errorf("%w: if the file is right, raise that limit in the configuration", err)
	}
	return nil
}
