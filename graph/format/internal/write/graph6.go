package write

import (
	"math/bits"
	"slices"
)

// sixBitWriter packs bits into characters, most significant first.
type sixBitWriter struct {
	out  *output
	held uint64
	have int
}

func (w *sixBitWriter) write(value uint64, width int) {
	w.held = w.held<<width | value
	w.have += width
	for w.have >= 6 {
		w.have -= 6
		w.out.putByte('?' + byte(w.held>>w.have&63))
	}
}

func (w *sixBitWriter) order(n int) {
	switch {
	case n <= 62:
		w.write(uint64(n), 6)
	case n <= 258047:
		w.write(63<<18|uint64(n), 24)
	default:
		w.write(4095<<36|uint64(n), 48)
	}
}

func (w *sixBitWriter) zeros(count int) {
	for ; count > 0; count -= 48 {
		w.write(0, min(count, 48))
	}
}

// missing returns the number of bits that would complete the last character.
func (w *sixBitWriter) missing() int { return (6 - w.have) % 6 }

func writeGraph6(out *output) {
	w := sixBitWriter{out: out}
	w.order(out.g.Vertices())
	for v := range int32(out.g.Vertices()) {
		var next int32
		for _, u := range below(out.g, v) {
			w.zeros(int(u - next))
			w.write(1, 1)
			next = u + 1
		}
		w.zeros(int(v - next))
	}
	w.zeros(w.missing())
	out.putByte('\n')
}

func writeSparse6(out *output) {
	out.putByte(':')
	n := out.g.Vertices()
	w := sixBitWriter{out: out}
	w.order(n)
	width := bits.Len(uint(max(n, 1) - 1))
	var current int32
	for v := range int32(n) {
		for _, u := range below(out.g, v) {
			var advance uint64
			if v == current+1 {
				advance = 1
			} else if v > current {
				w.write(1<<width|uint64(v), width+1)
			}
			w.write(advance<<width|uint64(u), width+1)
			current = v
		}
	}
	// Here padding of all ones would read as a loop at the last vertex.
	if slices.Contains([]int{2, 4, 8, 16}, n) && int(current) == n-2 && w.missing() > width {
		w.write(0, 1)
	}
	w.write(1<<w.missing()-1, w.missing())
	out.putByte('\n')
}
