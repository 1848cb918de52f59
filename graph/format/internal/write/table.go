package write

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// writeEdgeList writes SNAP's form, which other programs read as plain pairs.
func writeEdgeList(out *output) {
	fmt.Fprintf(out, "# Nodes: %d Edges: %d\n# FromNodeId\tToNodeId\n", out.g.Vertices(), out.g.Edges())
	out.rows('\t', func(v int32) {
		label := strconv.Itoa(int(v) + 1)
		if out.labels != nil {
			label = out.labels[v]
		}
		fmt.Fprintf(out, "%s%q\n", scan.VertexComment, label)
	})
}

func writeDelimited(out *output, delimiter byte) {
	fmt.Fprintf(out, "source%ctarget\n", delimiter)
	out.rows(delimiter, func(v int32) {
		out.vertex(v)
		fmt.Fprintf(out, "%c\n", delimiter)
	})
}

// rows writes an edge a row, in an order that gives a reader the same numbering.
// It calls alone for each vertex that needs a row of its own for that: an
// isolated one, and among text labels one that no edge would bring in at its turn.
func (out *output) rows(delimiter byte, alone func(v int32)) {
	byAppearance := slices.ContainsFunc(out.labels, func(label string) bool { return !scan.IsWhole(label) })
	n := int32(out.g.Vertices())
	for v := range n {
		earlier := below(out.g, v)
		startsNextRow := v+1 < n && out.g.Degree(v+1) > 0 && out.g.Neighbors(v + 1)[0] == v
		if out.g.Degree(v) == 0 || byAppearance && len(earlier) == 0 && !startsNextRow {
			alone(v)
		}
		for _, u := range earlier {
			out.vertex(u)
			out.putByte(delimiter)
			out.vertex(v)
			out.putByte('\n')
		}
	}
}
