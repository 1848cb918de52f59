package format

import "hash/maphash"

// labelIndex numbers labels in order of first appearance. A large file looks
// up two labels for each edge, and that time is all cache misses: three a look-up
// in a Go map. Here a short label lies in its slot, which makes it one.
type labelIndex struct {
	labels []string
	slots  []labelSlot // open addressing; a power of two of them, at most 5/8 full
	seed   maphash.Seed
}

type labelSlot struct {
	key  labelKey
	next int32 // the label's number plus one; 0 in a free slot
}

// labelKey is a label's length, at most 255, and then its last bytes, which
// tell apart more labels than the first do.
type labelKey [20]byte

func keyOf[T string | []byte](label T) (key labelKey) {
	key[0] = byte(min(len(label), 255))
	copy(key[1:], label[max(0, len(label)-len(key)+1):])
	return key
}

// find returns the slot that has the label, or the free one where it belongs.
func (x *labelIndex) find(label []byte) *labelSlot {
	key, mask := keyOf(label), uint64(len(x.slots)-1)
	for i := maphash.Bytes(x.seed, label); ; i++ {
		slot := &x.slots[i&mask]
		if slot.next == 0 || slot.key == key && (len(label) < len(key) || x.labels[slot.next-1] == string(label)) {
			return slot
		}
	}
}

func (x *labelIndex) has(label string) bool { return x.slots != nil && x.find([]byte(label)).next != 0 }

// number returns a label's number, and whether it has just been given one.
func (x *labelIndex) number(label []byte) (v int32, added bool) {
	if 8*len(x.labels) >= 5*len(x.slots) {
		x.grow()
	}
	slot := x.find(label)
	if added = slot.next == 0; added {
		x.labels = append(x.labels, string(label))
		*slot = labelSlot{keyOf(label), int32(len(x.labels))}
	}
	return slot.next - 1, added
}

func (x *labelIndex) grow() {
	x.seed, x.slots = maphash.MakeSeed(), make([]labelSlot, max(16, 2*len(x.slots)))
	x.labels = append(make([]string, 0, 5*len(x.slots)/8), x.labels...)
	for v, label := range x.labels {
		*x.find([]byte(label)) = labelSlot{keyOf(label), int32(v + 1)}
	}
}
