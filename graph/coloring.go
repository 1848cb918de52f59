package graph

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
)

// Coloring gives each vertex a color, which is a number from 0.
type Coloring []int32

// Colors returns the number of distinct colors.
func (c Coloring) Colors() int {
	if len(c) == 0 {
		return 0
	}
	return int(slices.Max(c.Canonical())) + 1
}

// Canonical returns a copy with the colors renamed 0, 1, 2… in order of first
// use. Two colorings with the same classes have the same canonical form.
func (c Coloring) Canonical() Coloring {
	renamed := make(Coloring, len(c))
	dense := make([]int32, len(c)) // new color + 1, for the usual small colors
	sparse := map[int32]int32{}    // the same for all others
	var used int32
	for v, color := range c {
		if color >= 0 && int(color) < len(dense) {
			if dense[color] == 0 {
				used++
				dense[color] = used
			}
			renamed[v] = dense[color] - 1
			continue
		}
		if sparse[color] == 0 {
			used++
			sparse[color] = used
		}
		renamed[v] = sparse[color] - 1
	}
	return renamed
}

// Hash returns the SHA-256, in lowercase hex, of the canonical form as
// big-endian 32-bit integers.
func (c Coloring) Hash() string {
	raw := make([]byte, 0, 4*len(c))
	for _, color := range c.Canonical() {
		raw = binary.BigEndian.AppendUint32(raw, uint32(color))
	}
	sum := sha256.Sum256(raw)
	return hex.EncodeToString(sum[:])
}

// ConflictError says that a coloring gives both ends of some edges one color.
type ConflictError struct {
	Conflicts int  // the number of such edges
	Example   Edge // the first of them in canonical order
}

func (e *ConflictError) Error() string {
	noun := "edges"
	if e.Conflicts == 1 {
		noun = "edge"
	}
	return fmt.Sprintf("improper coloring: %d conflicting %s, for example between vertices %d and %d",
		e.Conflicts, noun, e.Example.U+1, e.Example.V+1)
}

// Verify returns nil if c is a proper coloring of g. For a coloring that is
// complete but improper, the error is a [*ConflictError].
func (g *Graph) Verify(c Coloring) error {
	if len(c) != g.Vertices() {
		return fmt.Errorf("the coloring has %d entries for %d vertices", len(c), g.Vertices())
	}
	var conflict ConflictError
	for u, color := range c {
		if color < 0 {
			return fmt.Errorf("vertex %d has no color", u+1)
		}
		for _, v := range g.above(int32(u)) {
			if c[v] != color {
				continue
			}
			if conflict.Conflicts == 0 {
				conflict.Example = Edge{int32(u), v}
			}
			conflict.Conflicts++
		}
	}
	if conflict.Conflicts > 0 {
		return &conflict
	}
	return nil
}
