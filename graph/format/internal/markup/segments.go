package markup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// segment joins two points of the plane.
type segment struct{ from, to point }

type point struct{ x, y int64 }

// mostCoordinate keeps the products of differences within 128 bits.
const mostCoordinate = 1 << 53

// Drawing is the segments of a CG:SHOP 2022 instance.
type Drawing []segment

// ParseSegments reads an instance of up to most points and segments. The colorings
// and cliques that some files carry are passed over.
func ParseSegments(m Text, most int64) (Drawing, error) {
	l := m.lex(false)
	var x, y, from, to []int64
	declared := int64(-1)
	l.each(func() {
		switch l.key() {
		case "m":
			plain, _ := scan.WholeNumber(l.value().Text)
			declared, _ = scan.Natural(plain)
		case "x":
			x = l.integers(most)
		case "y":
			y = l.integers(most)
		case "edge_i":
			from = l.integers(most)
		case "edge_j":
			to = l.integers(most)
		default:
			l.skip()
		}
	})
	switch {
	case l.err != nil:
		return nil, l.err
	case l.kind != 0:
		return nil, errors.New("text follows the CG:SHOP instance")
	case len(x) != len(y) || len(from) != len(to) || len(from) == 0 || declared >= 0 && declared != int64(len(from)):
		return nil, fmt.Errorf(`a CG:SHOP instance has as many "x" as "y", and "m" each of "edge_i" and "edge_j"; this has %d, %d, %d and %d`,
			len(x), len(y), len(from), len(to))
	}
	segments := make(Drawing, len(from))
	for k, i := range from {
		j := to[k]
		if min(i, j) < 0 || max(i, j) >= int64(len(x)) {
			return nil, fmt.Errorf("segment %d ends outside the points 0 to %d", k, len(x)-1)
		}
		segments[k] = segment{point{x[i], y[i]}, point{x[j], y[j]}}
	}
	return segments, nil
}

func (l *lexer) integers(most int64) (numbers []int64) {
	l.each(func() {
		plain, _ := scan.WholeNumber(l.text)
		n, err := strconv.ParseInt(plain, 10, 64)
		if err != nil || n > mostCoordinate || n < -mostCoordinate {
			l.fail(fmt.Errorf("expected a whole number of up to 15 digits, found %s: crossings are decided exactly", intake.Excerpt(l.text)))
		} else if int64(len(numbers)) >= 2*most {
			l.fail(intake.OverLimit("the number of points or segments is", most, "vertices"))
		}
		numbers = append(numbers, n)
		l.next()
	})
	return numbers
}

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
