package markup

import (
	"cmp"
	"context"
	"math/bits"
	"runtime"
	"slices"
	"sync"
)

// EachCrossing calls found with each pair of segments that conflict.
func (d Drawing) EachCrossing(ctx context.Context, found func(u, v int32) error) error {
	type box struct {
		left, right, low, high int64
		index                  int32
	}
	boxes := make([]box, len(d))
	for i, s := range d {
		boxes[i] = box{min(s.from.x, s.to.x), max(s.from.x, s.to.x), min(s.from.y, s.to.y), max(s.from.y, s.to.y), int32(i)}
	}
	slices.SortFunc(boxes, func(a, b box) int { return cmp.Compare(a.left, b.left) })
	for i, a := range boxes {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, b := range boxes[i+1:] {
			if b.left > a.right {
				break
			}
			if b.low <= a.high && a.low <= b.high && d[a.index].conflicts(d[b.index]) {
				if err := found(a.index, b.index); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// Crossings estimates the number of conflicts, from some pairs that are spread evenly.
func (d Drawing) Crossings() int64 {
	const pairs = 1 << 16
	found := 0
	for i := range uint64(pairs) {
		u, _ := bits.Mul64(i*0xc13fa9a902a6328f, uint64(len(d)))
		v, _ := bits.Mul64(i*0x91e10da5c79e7b1d, uint64(len(d)))
		if u != v && d[u].meets(d[v]) {
			found++
		}
	}
	return int64(float64(found) / pairs * float64(len(d)) * float64(len(d)) / 2)
}

// Matrix returns the conflicts as rows of bits, above the diagonal. It uses all cores.
func (d Drawing) Matrix(ctx context.Context) ([]uint64, error) {
	words := (len(d) + 63) / 64
	threads := runtime.GOMAXPROCS(0)
	matrix := make([]uint64, len(d)*words)
	small := !slices.ContainsFunc(d, func(s segment) bool {
		return max(s.from.x, s.from.y, s.to.x, s.to.y, -s.from.x, -s.from.y, -s.to.x, -s.to.y) >= 1<<29
	})
	var all sync.WaitGroup
	for first := range threads {
		all.Go(func() {
			for u := first; u < len(d) && ctx.Err() == nil; u += threads {
				d.fillRow(matrix[u*words:][:words], u, small)
			}
		})
	}
	all.Wait()
	return matrix, ctx.Err()
}

// fillRow decides most pairs without a branch, if the coordinates are small enough for plain products.
func (d Drawing) fillRow(row []uint64, u int, small bool) {
	s := d[u]
	dx, dy := s.to.x-s.from.x, s.to.y-s.from.y
	for v := u + 1; v < len(d); v++ {
		t := &d[v]
		x, y, ex, ey := t.from.x-s.from.x, t.from.y-s.from.y, t.to.x-t.from.x, t.to.y-t.from.y
		a, c, skew := dx*y-dy*x, ey*x-ex*y, dx*ey-dy*ex
		b, e := a+skew, c-skew
		crosses := uint64((a^b)&(c^e)) >> 63
		if a == 0 || b == 0 || c == 0 || e == 0 || !small {
			crosses = 0
			if s.meets(*t) {
				crosses = 1
			}
		}
		row[v>>6] |= crosses << (v & 63)
	}
}

// meets reports whether any two segments conflict.
func (s segment) meets(t segment) bool {
	touch := func(p, q, r, s int64) bool { return min(max(p, q), max(r, s)) >= max(min(p, q), min(r, s)) }
	return touch(s.from.x, s.to.x, t.from.x, t.to.x) && touch(s.from.y, s.to.y, t.from.y, t.to.y) && s.conflicts(t)
}

// conflicts reports whether two segments whose boxes meet share a point other than
// an end of both.
func (s segment) conflicts(t segment) bool {
	a, b := orientation(s.from, s.to, t.from), orientation(s.from, s.to, t.to)
	if a*b > 0 {
		return false
	}
	c, d := orientation(t.from, t.to, s.from), orientation(t.from, t.to, s.to)
	switch {
	case c*d > 0:
		return false
	case s.from != t.from && s.from != t.to && s.to != t.from && s.to != t.to:
		return true
	case a != 0 || b != 0:
		return false
	}
	// They lie on one line and share an end, so they overlap if their boxes do in more than that.
	overlap := func(p, q, r, s int64) bool { return min(max(p, q), max(r, s)) > max(min(p, q), min(r, s)) }
	return overlap(s.from.x, s.to.x, t.from.x, t.to.x) || overlap(s.from.y, s.to.y, t.from.y, t.to.y)
}

// orientation returns the sign of the cross product of b−a and c−a, exactly.
func orientation(a, b, c point) int {
	leftHigh, leftLow := multiply(b.x-a.x, c.y-a.y)
	rightHigh, rightLow := multiply(b.y-a.y, c.x-a.x)
	if leftHigh != rightHigh {
		return cmp.Compare(leftHigh, rightHigh)
	}
	return cmp.Compare(leftLow, rightLow)
}

// multiply returns a signed product in 128 bits.
func multiply(a, b int64) (high int64, low uint64) {
	unsigned, low := bits.Mul64(uint64(a), uint64(b))
	return int64(unsigned) - a>>63&b - b>>63&a, low
}
