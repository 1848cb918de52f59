package format

import (
	"cmp"
	"context"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// Limits bounds what one file may ask of the machine. A zero field means its
// default. A size that a file declares is checked before anything is allocated
// for it.
type Limits struct {
	Vertices          int64 // of one graph
	Edges             int64 // of one graph, as listed: repeats and loops count
	LineBytes         int64 // of one line, quoted field or XML token
	DecompressedBytes int64 // of a compressed file
	XMLDepth          int64 // of nested XML elements or brackets
	Cells             int64 // of one row
	Graphs            int64 // of one file
	// Memory, if set, refuses a graph that cannot be colored in so many bytes, on Threads or on one.
	Memory  int64
	Threads int
}

// DefaultLimits returns limits that are well above real use.
func DefaultLimits() Limits {
	return Limits{
		Vertices:          100_000_000,
		Edges:             1_000_000_000,
		LineBytes:         64 << 20,
		DecompressedBytes: 32 << 30,
		XMLDepth:          100,
		Cells:             4_000_000,
		Graphs:            1_000_000,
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
		Cells:             cmp.Or(l.Cells, d.Cells),
		Graphs:            cmp.Or(l.Graphs, d.Graphs),
		Memory:            l.Memory,
		Threads:           max(l.Threads, 1),
	}
}

// opener returns what unpacks a file within the limits.
func (l Limits) opener(ctx context.Context, encoding, sheet string) *intake.Opener {
	return &intake.Opener{
		Ctx: ctx, Encoding: encoding, Sheet: sheet, LineBytes: l.LineBytes, Cells: l.Cells, Decompressed: l.DecompressedBytes,
		AnyRatio: l.DecompressedBytes > DefaultLimits().DecompressedBytes,
	}
}
