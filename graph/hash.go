package graph

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
)

// Hash returns the identity of the graph: the SHA-256, in lowercase hex, of
// "n\n" followed by "u v\n" for each edge in canonical order, counted from 1.
func (g *Graph) Hash() string {
	const flushAt = 64 << 10
	sum := sha256.New()
	text := append(strconv.AppendInt(nil, int64(g.Vertices()), 10), '\n')
	var prefix []byte
	for u := range int32(g.Vertices()) {
		prefix = append(strconv.AppendInt(prefix[:0], int64(u)+1, 10), ' ')
		for _, v := range g.above(u) {
			text = append(strconv.AppendInt(append(text, prefix...), int64(v)+1, 10), '\n')
			if len(text) >= flushAt {
				sum.Write(text)
				text = text[:0]
			}
		}
	}
	sum.Write(text)
	return hex.EncodeToString(sum.Sum(nil))
}
