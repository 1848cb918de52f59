package extract

import (
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// tenure is how many of the vertices that left the set last may not come back.
const tenure = 7

// walk is a tabu search for large independent sets within a region. It keeps no counts: a set
// in a dense graph is so small that a vector kernel tallies its rows anew at each move.
type walk struct {
	rows    []uint64
	words   int
	members []int32
	barred  []int32 // the oldest first
	// masks has four runs of span words: the vertices that may enter, and
	// those of them that have 0, 1 and 2 neighbors in the set.
	masks  []uint64
	span   int
	kernel kernel
	random random
}

func newWalk(rows []uint64, words int, seed uint64) *walk {
	span := (words + 7) &^ 7
	return &walk{rows: rows, words: words, masks: make([]uint64, 4*span), span: span, kernel: fastestKernel(), random: random(seed)}
}

func (w *walk) restart(region []uint64) {
	clear(w.masks)
	copy(w.masks, region)
	w.members, w.barred = w.members[:0], w.barred[:0]
}

// grow adds vertices until no more can enter, and returns the work and the last tally.
// At a stop it gives up on a large set, and the tally's lowest bit stays set.
func (w *walk) grow(stop meter.Stop) (work int64, found int) {
	for {
		work += int64(40 + len(w.members)*w.span/8)
		found = w.tally()
		if found&1 == 0 || len(w.members) > 64 && stop() {
			return work, found
		}
		w.enter(w.pick(1))
	}
}

// swap brings in a vertex that pushes out as few others as any, and now and then one that pushes out more.
func (w *walk) swap(found int) {
	var v int32
	switch jolt := w.random.next()&127 == 0; {
	case found&2 != 0 && !jolt:
		v = w.pick(2)
	case found&4 != 0 && !jolt:
		v = w.pick(3)
	default:
		v = w.pick(0)
	}
	if v >= 0 {
		row, kept := w.rows[int(v)*w.words:], w.members[:0]
		for _, u := range w.members {
			if row[u>>6]>>(u&63)&1 == 0 {
				kept = append(kept, u)
			} else {
				w.barred = append(w.barred, u)
			}
		}
		w.members = kept
		w.enter(v)
	}
	free := max(0, len(w.barred)-tenure)
	if v < 0 {
		free = len(w.barred)
	}
	for _, u := range w.barred[:free] {
		w.masks[u>>6] |= 1 << (u & 63)
	}
	w.barred = slices.Delete(w.barred, 0, free)
}

func (w *walk) enter(v int32) {
	w.members = append(w.members, v)
	w.masks[v>>6] &^= 1 << (v & 63)
}

// pick returns the first vertex of a run of masks from a random place on, or -1.
func (w *walk) pick(run int) int32 {
	mask, draw := w.masks[run*w.span:][:w.words], w.random.next()
	at, rotation := int(draw>>32*uint64(w.words)>>32), int(draw&63)
	for range mask {
		if word := mask[at]; word != 0 {
			return int32(at<<6 + (bits.TrailingZeros64(bits.RotateLeft64(word, -rotation))+rotation)&63)
		}
		at++
		if at == len(mask) {
			at = 0
		}
	}
	return -1
}

// kernel names the code that tallies. Later ones are faster.
type kernel int

const (
	portableKernel kernel = iota
	avx2Kernel
	avx512Kernel
)

// tallyPortable fills the last three runs of masks, and returns a bit for each that has a vertex.
func (w *walk) tallyPortable() (found int) {
	allowed, once, twice, thrice := w.masks[:w.words], w.masks[w.span:][:w.words], w.masks[2*w.span:][:w.words], w.masks[3*w.span:][:w.words]
	clear(w.masks[w.span:])
	for _, v := range w.members {
		for i, word := range w.rows[int(v)*w.words:][:len(allowed)] {
			once[i], twice[i], thrice[i] = once[i]|word, twice[i]|once[i]&word, thrice[i]|twice[i]&word
		}
	}
	var none, one, two uint64
	for i, word := range allowed {
		once[i], twice[i], thrice[i] = word&^once[i], word&once[i]&^twice[i], word&twice[i]&^thrice[i]
		none, one, two = none|once[i], one|twice[i], two|thrice[i]
	}
	return int(min(none, 1) | min(one, 1)<<1 | min(two, 1)<<2)
}

// random is the state of a SplitMix64 generator, which costs less than a call through an interface.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	return mix(uint64(*r))
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
