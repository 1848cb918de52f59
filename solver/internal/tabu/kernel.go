package tabu

import (
	"encoding/binary"
	"math/bits"
)

// kernel names the code that a search runs on. Later ones are faster.
type kernel int

const (
	plainKernel    kernel = iota // the plain table
	portableKernel               // the packed table, by the loops of this file
	avx2Kernel
	avx512Kernel
)

// spreadPortable adds step to the count for color c of each neighbor of v, and
// notes an overflow. It returns the neighbors of that color, ascending, in joined.
func (p *packed) spreadPortable(v, c int32, step int8) []int32 {
	column, color := p.columns[int(c)*p.height:][:len(p.color)], p.color
	found := p.joined[:0]
	var seen byte
	for _, u := range p.g.Rows[v] {
		column[u] += byte(step)
		seen |= column[u]
		if color[u] == c {
			found = append(found, u)
		}
	}
	p.overflowed = p.overflowed || seen&tooMany != 0
	return found
}

// shiftPortable spreads -1 for one color and +1 for another. It lists the
// neighbors of those colors, ascending, in left and joined, and returns how many.
func (p *packed) shiftPortable(v, from, to int32) (left, joined int) {
	color := p.color
	lowered, raised := p.columns[int(from)*p.height:][:len(color)], p.columns[int(to)*p.height:][:len(color)]
	var seen byte
	for _, u := range p.g.Rows[v] {
		lowered[u]--
		raised[u]++
		seen |= raised[u]
		switch color[u] {
		case from:
			p.left[left] = u
			left++
		case to:
			p.joined[joined] = u
			joined++
		}
	}
	p.overflowed = p.overflowed || seen&tooMany != 0
	return left, joined
}

// gatherPortable fills the row of a slot from the columns.
func (p *packed) gatherPortable(slot int) {
	row, cells, bias := p.row(slot), p.columns[p.list[slot]:], p.bias[slot]
	for c := range row {
		row[c] = cells[c*p.height] + bias
	}
}

// refreshPortable copies two columns, or one given twice, to the rows.
func (p *packed) refreshPortable(a, b int32) {
	columnA, columnB := p.columns[int(a)*p.height:], p.columns[int(b)*p.height:]
	for slot, v := range p.list {
		row := p.rows[slot*p.width:]
		row[a] = columnA[v] + p.bias[slot]
		row[b] = columnB[v] + p.bias[slot]
	}
}

// leastPortable returns the index of a least cell in the first blocks of rows,
// or -1. A barred cell counts, without its bit, only if its value is below limit.
// Of the ties it takes the one at draw/2³² of the way.
func (p *packed) leastPortable(blocks int, limit byte, draw uint32) int {
	const tops = barred * eachByte
	rows := p.rows[:blocks*block]
	lowest, ties := byte(valueMask), p.ties[:0]
	for first := 0; first < len(rows); first += 8 {
		// With the top bit lent to each byte, it survives the subtraction of a
		// value that is no greater.
		word := binary.LittleEndian.Uint64(rows[first:])
		low := (uint64(lowest|barred)*eachByte - word&^tops) & tops
		for ; low != 0; low &= low - 1 {
			at := first + bits.TrailingZeros64(low)/8
			value := rows[at] & valueMask
			if value > lowest || rows[at] >= barred && value >= limit {
				continue
			}
			if value < lowest {
				lowest, ties = value, ties[:0]
			}
			ties = append(ties, at)
		}
	}
	p.ties = ties
	if len(ties) == 0 {
		return -1
	}
	return ties[uint64(draw)*uint64(len(ties))>>32]
}

// divide returns n/d, given ⌈2⁶⁴/d⌉. It is exact while n×d < 2⁶⁴.
func divide(n int, inverse uint64) int {
	quotient, _ := bits.Mul64(uint64(n), inverse)
	return int(quotient)
}
