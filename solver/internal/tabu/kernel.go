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
	if p.adjacent != nil {
		return p.spreadByWords(v, c, step, p.joined[:0])
	}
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
	if p.adjacent != nil {
		return len(p.spreadByWords(v, from, -1, p.left[:0])), len(p.spreadByWords(v, to, +1, p.joined[:0]))
	}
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

// spreadByWords spreads eight cells at a time, and appends the neighbors of color
// c to found. No cell carries into the next: a count is never lowered from 0.
func (p *packed) spreadByWords(v, c int32, step int8, found []int32) []int32 {
	column, class := p.columns[int(c)*p.height:], p.classes[int(c)*p.words:]
	var seen uint64
	for w, neighbors := range p.adjacent[int(v)*p.words:][:p.words] {
		for hits := neighbors & class[w]; hits != 0; hits &= hits - 1 {
			found = append(found, int32(w*64+bits.TrailingZeros64(hits)))
		}
		cells := (*[64]byte)(column[w*64:])
		for i := 0; i <= 56; i += 8 {
			eight := binary.LittleEndian.Uint64(cells[i:]) + uint64(step)*bitsToBytes[byte(neighbors>>i)]
			binary.LittleEndian.PutUint64(cells[i:], eight)
			seen |= eight
		}
	}
	p.overflowed = p.overflowed || seen&(tooMany*eachByte) != 0
	return found
}

// bitsToBytes gives each bit of its index a byte.
var bitsToBytes = func() (table [256]uint64) {
	for i := 1; i < len(table); i++ {
		table[i] = table[i>>1]<<8 | uint64(i&1)
	}
	return table
}()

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
	rows := p.rows[:blocks*block]
	lowest, ties := byte(valueMask), p.ties[:0]
	for at := 0; ; {
		at += skipHigh(rows[at:], lowest, limit)
		if at == len(rows) {
			break
		}
		for end := at + 32; at < end; at += 8 {
			word := binary.LittleEndian.Uint64(rows[at:])
			for low := lowCells(word, lent(lowest+1), lent(limit)) & tops; low != 0; low &= low - 1 {
				cell := at + bits.TrailingZeros64(low)/8
				if value := rows[cell] & valueMask; value < lowest {
					lowest = value
					ties = append(ties[:0], cell)
				} else if value == lowest {
					ties = append(ties, cell)
				}
			}
		}
	}
	p.ties = ties
	if len(ties) == 0 {
		return -1
	}
	return ties[uint64(draw)*uint64(len(ties))>>32]
}

const tops = barred * eachByte

// lent returns a word from whose bytes a value can be subtracted, leaving the top
// bit set just where the value is below limit.
func lent(limit byte) uint64 { return uint64(limit+valueMask) * eachByte }

// lowCells sets the top bit of those of eight cells that are below one lent limit
// and, if barred, below another too.
func lowCells(word, limit, barredLimit uint64) uint64 {
	values := word &^ tops
	return (limit - values) &^ (word &^ (barredLimit - values))
}

// skipHigh returns the start of the first 32 cells among which a move is worth
// at most lowest, or the length of cells.
func skipHigh(cells []byte, lowest, limit byte) int {
	free, tabu := lent(lowest+1), lent(limit)
	rest := cells
	for ; len(rest) >= 32; rest = rest[32:] {
		low := lowCells(binary.LittleEndian.Uint64(rest), free, tabu) |
			lowCells(binary.LittleEndian.Uint64(rest[8:]), free, tabu) |
			lowCells(binary.LittleEndian.Uint64(rest[16:]), free, tabu) |
			lowCells(binary.LittleEndian.Uint64(rest[24:]), free, tabu)
		if low&tops != 0 {
			break
		}
	}
	return len(cells) - len(rest)
}

// divide returns n/d, given ⌈2⁶⁴/d⌉. It is exact while n×d < 2⁶⁴.
func divide(n int, inverse uint64) int {
	quotient, _ := bits.Mul64(uint64(n), inverse)
	return int(quotient)
}
