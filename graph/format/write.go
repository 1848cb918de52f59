package format

import (
	"bufio"
	"fmt"
	"io"

	"github.com/colorbase/colorbase/graph"
)

// WriteGraph writes g in format f. Labels is nil or has an entry for each vertex.
func WriteGraph(w io.Writer, g *graph.Graph, labels []string, f Format) error {
	if f != DIMACS {
		return fmt.Errorf("cannot write the format %q", f)
	}
	out := bufio.NewWriter(w)
	for v, label := range labels {
		fmt.Fprintf(out, "c label %d %q\n", v+1, label)
	}
	fmt.Fprintf(out, "p edge %d %d\n", g.Vertices(), g.Edges())
	for u, v := range g.AllEdges() {
		fmt.Fprintf(out, "e %d %d\n", u+1, v+1)
	}
	return out.Flush()
}
