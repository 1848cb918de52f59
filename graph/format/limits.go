package format

import (
	"cmp"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/colorbase/colorbase/graph"
)

// Limits bounds what one file may ask of the machine. A zero field means its
// default. A size that a file declares is checked before anything is allocated
// for it.
type Limits struct {
	Vertices          int64 // of one graph
	Edges             int64 // of one graph, as listed: repeats and loops count
	LineBytes         int64 // of one line, quoted field or XML token
	DecompressedBytes int64 // of a compressed file
	XMLDepth          int64 // of nested GraphML elements
}

// DefaultLimits returns limits that are well above real use.
func DefaultLimits() Limits {
	return Limits{
		Vertices:          100_000_000,
		Edges:             1_000_000_000,
		LineBytes:         64 << 20,
		DecompressedBytes: 32 << 30,
		XMLDepth:          100,
	}
}

func (l Limits) withDefaults() Limits {
	d := DefaultLimits()
	return Limits{
		Vertices:          min(cmp.Or(l.Vertices, d.Vertices), graph.MaxVertices),
		Edges:             cmp.Or(l.Edges, d.Edges),
		LineBytes:         cmp.Or(l.LineBytes, d.LineBytes),
		DecompressedBytes: cmp.Or(l.DecompressedBytes, d.DecompressedBytes),
		XMLDepth:          cmp.Or(l.XMLDepth, d.XMLDepth),
	}
}

// checkSize refuses a graph with too many vertices or edges.
func (l Limits) checkSize(vertices, edges int64) error {
	if vertices > l.Vertices {
		return overLimit(count(vertices, "vertex")+" are", l.Vertices, "vertices")
	}
	if edges > l.Edges {
		return overLimit(count(edges, "edge")+" are", l.Edges, "edges")
	}
	return nil
}

// overLimit words a refusal. The key is the limit's name in the configuration.
func overLimit(subject string, limit int64, key string) error {
	return fmt.Errorf("%s over the limit of %s: if the file is right, raise %s under [limits] in the configuration",
		subject, humanize.Comma(limit), key)
}
