package extract

import "slices"

// harvest keeps the largest of the distinct sets that the walks have met.
type harvest struct {
	bySize [][][]int32
	known  map[uint64]struct{}
	quota  int
	count  int
	least  int // the size from which a set is worth keeping
}

func newHarvest(quota int) *harvest { return &harvest{known: map[uint64]struct{}{}, quota: quota} }

func keyOf(set []int32) (key uint64) {
	for _, v := range set {
		key += mix(uint64(v) + 1)
	}
	return key
}

// add keeps the set itself.
func (h *harvest) add(set []int32) {
	key := keyOf(set)
	if _, known := h.known[key]; known || len(set) < h.least {
		return
	}
	for len(h.bySize) <= len(set) {
		h.bySize = append(h.bySize, nil)
	}
	h.known[key] = struct{}{}
	h.bySize[len(set)] = append(h.bySize[len(set)], set)
	h.count++
	if h.count < h.quota {
		return
	}
	smallest := 0
	for len(h.bySize[smallest]) == 0 {
		smallest++
	}
	h.least = smallest + 1
	if h.count > h.quota {
		h.bySize[smallest] = h.bySize[smallest][1:]
		h.count--
	}
}

// sets returns them all, except that those of a size that was cut short must not outnumber the larger ones by much.
func (h *harvest) sets() (sets [][]int32) {
	for size, own := range slices.Backward(h.bySize) {
		if size < h.least && len(sets) > 0 {
			own = own[:min(len(own), max(2000, len(sets)/2))]
		}
		sets = append(sets, own...)
	}
	return sets
}
