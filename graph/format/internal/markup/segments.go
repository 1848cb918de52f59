package markup

import (
	"errors"
	"fmt"
	"strconv"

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
