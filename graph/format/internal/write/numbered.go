package write

import (
	"bytes"
	"fmt"
)

func writeDIMACS(out *output) {
	out.dimacsPreamble()
	for u, v := range out.g.AllEdges() {
		out.put("e ")
		out.pair(u, ' ', v)
	}
}

func (out *output) dimacsPreamble() {
	out.labelComments("c")
	fmt.Fprintf(out, "p edge %d %d\n", out.g.Vertices(), out.g.Edges())
}

func writeDIMACSBinary(out *output) {
	var preamble bytes.Buffer
	inner := newOutput(&preamble, out.g, out.labels)
	inner.dimacsPreamble()
	inner.Flush()
	fmt.Fprintf(out, "%d\n%s", preamble.Len(), &preamble)
	row := make([]byte, out.g.Vertices()/8+1)
	for i := range int32(out.g.Vertices()) {
		clear(row[:i/8+1])
		for _, j := range below(out.g, i) {
			row[j/8] |= 0x80 >> (j % 8)
		}
		out.putBytes(row[:i/8+1])
	}
}

func writeMatrixMarket(out *output) {
	out.put("%%MatrixMarket matrix coordinate pattern symmetric\n")
	out.labelComments("%")
	fmt.Fprintf(out, "%[1]d %[1]d %d\n", out.g.Vertices(), out.g.Edges())
	for u, v := range out.g.AllEdges() {
		out.pair(v, ' ', u)
	}
}

func writeMETIS(out *output) {
	out.labelComments("%")
	fmt.Fprintf(out, "%d %d\n", out.g.Vertices(), out.g.Edges())
	for u := range int32(out.g.Vertices()) {
		for i, v := range out.g.Neighbors(u) {
			if i > 0 {
				out.putByte(' ')
			}
			out.number(v)
		}
		out.putByte('\n')
	}
}
