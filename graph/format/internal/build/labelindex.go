package build

import (
	"encoding/binary"
	"hash/maphash"
	"slices"
)

// labelIndex numbers labels in order of first appearance. A large file looks
// up two labels for each edge, and that time is all cache misses: three a look-up
// in a Go map. Here a short label lies in its slot, which makes it one.
type labelIndex struct {
	labels []string
	slots  []labelSlot // open addressing; a power of two of them, at most 5/8 full
	// fetched is written only so that the loads of fetch are not optimized away.
	fetched int32
}

// labelSlot holds a label's length and its last keyBytes bytes, which tell apart
// more labels than the first do.
type labelSlot struct {
	low, high uint64
	length    int32
	next      int32 // the label's number plus one; 0 in a free slot
}

const keyBytes = 16

func keyOf(label []byte) (low, high uint64) {
	if n := len(label); n >= 8 {
		return binary.LittleEndian.Uint64(label[max(0, n-keyBytes):]), binary.LittleEndian.Uint64(label[n-8:])
	}
	for _, b := range label {
		low = low<<8 | uint64(b)
	}
	return low, 0
}

var labelSeed = maphash.MakeSeed()

func (*labelIndex) hash(label []byte) uint64 { return maphash.Bytes(labelSeed, label) }

// fetch brings the slots for some hashes into the cache.
func (x *labelIndex) fetch(hashes []uint64) {
	mask := uint64(len(x.slots) - 1)
	var sum int32
	for _, hash := range hashes {
		sum += int32(x.slots[hash&mask].low) + x.slots[(hash+1)&mask].next
	}
	x.fetched = sum
}

// find returns the slot that has the label, or the free one where it belongs.
func (x *labelIndex) find(label []byte, hash uint64) *labelSlot {
	low, high := keyOf(label)
	for mask := uint64(len(x.slots) - 1); ; hash++ {
		slot := &x.slots[hash&mask]
		if slot.next == 0 || slot.low == low && slot.high == high && slot.length == int32(len(label)) &&
			(len(label) <= keyBytes || x.labels[slot.next-1] == string(label)) {
			return slot
		}
	}
}

func (s *labelSlot) set(label []byte, v int) {
	s.low, s.high = keyOf(label)
	s.length = int32(len(label))
	s.next = int32(v + 1)
}

// Has reports whether a label has a number.
func (x *labelIndex) Has(label string) bool {
	return x.slots != nil && x.find([]byte(label), x.hash([]byte(label))).next != 0
}

// number returns a label's number, and whether it has just been given one.
func (x *labelIndex) number(label []byte, hash uint64) (v int32, added bool) {
	if 8*len(x.labels) >= 5*len(x.slots) {
		x.grow()
	}
	slot := x.find(label, hash)
	added = slot.next == 0
	if added {
		slot.set(label, len(x.labels))
		x.labels = append(x.labels, string(label))
	}
	return slot.next - 1, added
}

func (x *labelIndex) grow() {
	x.slots = make([]labelSlot, max(16, 2*len(x.slots)))
	x.labels = append(make([]string, 0, 5*len(x.slots)/8), x.labels...)
	var hashes [256]uint64
	v := 0
	for chunk := range slices.Chunk(x.labels, len(hashes)) {
		for i, label := range chunk {
			hashes[i] = x.hash([]byte(label))
		}
		x.fetch(hashes[:len(chunk)])
		for i, label := range chunk {
			x.find([]byte(label), hashes[i]).set([]byte(label), v)
			v++
		}
	}
}
