// Package pgarray moves vertices and colors between Go, where they count from
// 0, and integer[] columns, where they count from 1.
package pgarray

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgtype"
)

// FromOne returns the values as SQL counts them, and nil for nil.
func FromOne(values []int32) []int32 {
	if values == nil {
		return nil
	}
	shifted := make([]int32, len(values))
	for i, value := range values {
		shifted[i] = value + 1
	}
	return shifted
}

// FromZero scans array_send(column) into values as Go counts them, and NULL
// into nil. It reuses the slice, and is many times as fast as pgx's scanning
// element by element, which would dominate the loading of a graph.
type FromZero []int32

var _ pgtype.BytesScanner = (*FromZero)(nil)

// ScanBytes implements [pgtype.BytesScanner].
func (a *FromZero) ScanBytes(wire []byte) error {
	// The header has the number of dimensions, a flag for NULLs and the element
	// type, then a length and a lower bound for each dimension. Each element
	// has its size before its value.
	const emptyHeader, header, element = 12, 20, 8
	*a = (*a)[:0]
	if wire == nil {
		*a = nil
	}
	if wire == nil || len(wire) == emptyHeader {
		return nil
	}
	word := func(i int) uint32 { return binary.BigEndian.Uint32(wire[4*i:]) }
	if len(wire) < header || word(0) != 1 || word(1) != 0 || word(2) != pgtype.Int4OID {
		return errors.New("not a one-dimensional integer array without NULLs")
	}
	if len(wire) != header+element*int(word(3)) {
		return fmt.Errorf("%d bytes for an array of %d integers", len(wire), word(3))
	}
	for rest := wire[header:]; len(rest) > 0; rest = rest[element:] {
		*a = append(*a, int32(binary.BigEndian.Uint32(rest[4:]))-1)
	}
	return nil
}

// Recast converts between angles and the signed integers that store them, bit for bit. It keeps nil.
func Recast[To, From int32 | uint32](from []From) []To {
	if from == nil {
		return nil
	}
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = To(value)
	}
	return to
}
