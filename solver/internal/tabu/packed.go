package tabu

import (
	"encoding/binary"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// The layout of a packed cell.
const (
	barred    = 0x80 // the move is tabu, or is to the vertex's own color
	valueMask = 0x7f
	tooMany   = 0x40 // the first count that a column cannot hold
	zeroScore = 0x40 // how a row writes a score of 0
	filler    = 0xff // a cell of rows that is no move

	block    = 128 // pick reads rows in blocks of this many cells
	eachByte = 0x0101010101010101
)

// packed is the fast table. It keeps every count twice over, in bytes:
//
//   - columns has a run of cells for each color, so a move changes two runs, 64
//     vertices at a time, under the mask of the mover's row of adjacency bits.
//   - rows has a run of scores for each listed vertex, with no gaps between
//     them, so the best move is the least byte of one short array.
//
// A ban is the top bit of a cell, which a timing wheel clears when it ends.
type packed struct {
	*board
	columns []byte // at c*height+v, the count and the barred bit
	height  int
	rows    []byte // at slot*width+c, the same cell plus the slot's bias
	width   int    // k, rounded up to whole words
	bias    []byte // for each slot, zeroScore less the vertex's own count
	inverse uint64 // ⌈2⁶⁴/width⌉, to divide by

	adjacent []uint64 // the graph's bits, or nil to walk its lists
	classes  []uint64 // for each color, its vertices as bits
	words    int

	bans       wheel
	overflowed bool // a count has reached tooMany

	// Scratch space of the kernels.
	left, joined []int32
	ties         []int
	hits         []uint64
	tieTotals    []uint32
}

// count fills the columns from the colors. It reports false if it was stopped
// or the counts do not fit.
func (p *packed) count(stop meter.Stop) bool {
	p.allocate()
	for v := range int32(len(p.color)) {
		c := p.color[v]
		if c == Uncolored {
			continue
		}
		p.spread(v, c, +1)
		if p.overflowed || stop.At(int(v)) {
			p.overflowed = false
			return false
		}
		*p.cell(v, c) |= barred
	}
	for v, c := range p.color {
		if c != Uncolored {
			p.toggle(int32(v), c)
		}
	}
	return true
}

func (p *packed) allocate() {
	n := len(p.color)
	p.words = p.g.Words()
	p.height = (p.words | 1) * 64 // odd, so that a vertex's cells fall in different cache sets
	p.width = (p.k + 7) &^ 7
	p.inverse = ^uint64(0)/uint64(p.width) + 1
	p.columns = resize(p.columns, p.width*p.height)
	clear(p.columns[:p.k*p.height])
	fill(p.columns[p.k*p.height:], barred|(tooMany-1))
	p.rows = resize(p.rows, (n*p.width/block+1)*block)
	p.bias = resize(p.bias, n)
	// Eight cells at a time beat a list only where one pair in six is an edge.
	if p.kernel != portableKernel || p.g.Arcs > n*n/6 {
		p.adjacent = p.g.Bits()
	}
	p.classes = resize(p.classes, p.k*p.words)
	clear(p.classes)
	p.bans.reset(p.longestTenure())
	p.left, p.joined = resize(p.left, n), resize(p.joined, n)
	p.hits = resize(p.hits, 2*(p.words+1))
	p.tieTotals = resize(p.tieTotals, len(p.rows)/block)
}

// fillRows fills the rows from the columns and the list.
func (p *packed) fillRows() {
	fill(p.rows[len(p.list)*p.width:], filler)
	for slot, v := range p.list {
		p.bias[slot] = zeroScore - byte(p.own(v))
		p.gather(slot)
	}
}

func (p *packed) cell(v, c int32) *byte { return &p.columns[int(c)*p.height+int(v)] }

func (p *packed) row(slot int) []byte { return p.rows[slot*p.width:][:p.width] }

// own returns the number of neighbors that share the color of v.
func (p *packed) own(v int32) int {
	if p.color[v] == Uncolored {
		return 0
	}
	return int(*p.cell(v, p.color[v]) & valueMask)
}

// toggle puts v into class c or takes it out.
func (p *packed) toggle(v, c int32) { p.classes[int(c)*p.words+int(v>>6)] ^= 1 << (v & 63) }

func (p *packed) pick(aspiration int, draw uint32) (move, bool) {
	p.endBans()
	blocks := len(p.list)*p.width/block + 1
	at := p.least(blocks, byte(max(0, zeroScore+aspiration)), draw)
	if at < 0 {
		return move{}, false
	}
	slot := divide(at, p.inverse)
	return move{p.list[slot], int32(at - slot*p.width), int(p.rows[at]&valueMask) - zeroScore}, true
}

// endBans clears the bans that lasted until the tick before this.
func (p *packed) endBans() {
	for at := p.bans.take(p.now - 1); at != 0; {
		var v, c int32
		v, c, at = p.bans.release(at)
		if c == lifted {
			continue
		}
		*p.cell(v, c) &^= barred
		// A vertex that is not listed clears no bit of row 0. A branch would be
		// mispredicted half the time.
		slot := p.slot[v]
		unlisted := slot >> 31
		p.rows[int(slot&^unlisted)*p.width+int(c)] &^= barred &^ byte(unlisted)
	}
}

// take gives v the color c, and bars that cell for as long as it has it.
func (p *packed) take(v, c int32) {
	p.setColor(v, c)
	p.toggle(v, c)
	cell := p.cell(v, c)
	if *cell >= barred {
		p.bans.lift(v, c)
	}
	*cell |= barred
}

func (p *packed) recolor(v, c int32, tenure int) {
	from, own := p.color[v], *p.cell(v, c)&valueMask
	left, joined := p.shift(v, from, c)
	p.take(v, c)
	p.refresh(from, c)
	p.toggle(v, from)
	p.bans.add(v, from, p.now+int64(tenure))

	p.rebias(v, own)
	for _, u := range p.left[:left] {
		p.rebias(u, *p.cell(u, from)&valueMask)
	}
	for _, u := range p.joined[:joined] {
		if own := *p.cell(u, c) & valueMask; own == 1 {
			p.enter(u, 1)
		} else {
			p.rebias(u, own)
		}
	}
}

func (p *packed) place(v, c int32, tenure int) {
	evicted := p.spread(v, c, +1)
	p.leave(v)
	kept := len(p.list)
	for _, u := range evicted {
		p.setColor(u, Uncolored)
		p.enlist(u)
	}
	for slot := kept; slot < len(p.list); slot++ {
		u := p.list[slot]
		p.spread(u, c, -1)
		p.toggle(u, c)
		p.bans.add(u, c, p.now+int64(tenure))
		p.bias[slot] = zeroScore
		p.gather(slot)
	}
	p.take(v, c)
	p.refresh(c, c)
}

// rebias brings the row of a listed vertex in line with its own count, and
// takes it off the list if that is 0.
func (p *packed) rebias(v int32, own byte) {
	if own == 0 {
		p.leave(v)
		return
	}
	slot := int(p.slot[v])
	bias := zeroScore - own
	change := (uint64(bias) - uint64(p.bias[slot])) * eachByte
	if change == 0 {
		return
	}
	p.bias[slot] = bias
	for row := p.row(slot); len(row) >= 8; row = row[8:] {
		binary.LittleEndian.PutUint64(row, binary.LittleEndian.Uint64(row)+change)
	}
}

func (p *packed) enter(v int32, own byte) {
	slot := len(p.list)
	p.enlist(v)
	p.bias[slot] = zeroScore - own
	p.gather(slot)
}

func (p *packed) leave(v int32) {
	slot, last := int(p.slot[v]), len(p.list)-1
	p.delist(v)
	p.bias[slot] = p.bias[last]
	to, from := p.row(slot), p.row(last)
	for ; len(to) >= 8 && len(from) >= 8; to, from = to[8:], from[8:] {
		binary.LittleEndian.PutUint64(to, binary.LittleEndian.Uint64(from))
		binary.LittleEndian.PutUint64(from, filler*eachByte)
	}
}

func fill(cells []byte, value byte) {
	if len(cells) == 0 {
		return
	}
	cells[0] = value
	for done := 1; done < len(cells); done *= 2 {
		copy(cells[done:], cells[:done])
	}
}
