package tabu

import "math/bits"

// wheel is a timing wheel of bans: a list for each tick that some last until.
type wheel struct {
	heads   []int32 // by tick, modulo the length
	entries []entry // entry 0 ends a list
	unused  int32
}

type entry struct{ vertex, color, next int32 }

// lifted is the color of a ban that has ended early.
const lifted = -1

// reset empties the wheel, and makes room for bans of up to longest ticks.
func (w *wheel) reset(longest int) {
	w.heads = resize(w.heads, 1<<bits.Len(uint(longest+1)))
	clear(w.heads)
	w.entries = append(w.entries[:0], entry{})
	w.unused = 0
}

func (w *wheel) head(tick int64) *int32 { return &w.heads[int(tick)&(len(w.heads)-1)] }

func (w *wheel) add(v, c int32, tick int64) {
	if w.unused == 0 {
		w.unused = int32(len(w.entries))
		w.entries = append(w.entries, entry{})
	}
	at, head := w.unused, w.head(tick)
	w.unused = w.entries[at].next
	w.entries[at], *head = entry{v, c, *head}, at
}

// take removes the list of a tick and returns its first entry. Each entry must
// then be released.
func (w *wheel) take(tick int64) int32 {
	head := w.head(tick)
	first := *head
	*head = 0
	return first
}

func (w *wheel) release(at int32) (v, c, next int32) {
	e := &w.entries[at]
	next, e.next, w.unused = e.next, w.unused, at
	return e.vertex, e.color, next
}

// lift ends the ban of v from color c. It is slow, and needed only on aspiration.
// An unused entry that matches too comes to no harm.
func (w *wheel) lift(v, c int32) {
	for i := range w.entries {
		if e := &w.entries[i]; e.vertex == v && e.color == c {
			e.color = lifted
		}
	}
}

// each visits the bans that last until the given tick or later.
func (w *wheel) each(from int64, visit func(v, c int32, until int64)) {
	for tick := from; tick < from+int64(len(w.heads)); tick++ {
		for at := *w.head(tick); at != 0; at = w.entries[at].next {
			if e := w.entries[at]; e.color != lifted {
				visit(e.vertex, e.color, tick)
			}
		}
	}
}
