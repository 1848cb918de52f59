// Package table holds rows of typed values and prints them for people, for
// spreadsheets and for programs.
package table

import (
	"slices"
	"strconv"
	"time"
)

// Kind says how the text of a cell is to be read.
type Kind int

// The kinds of cell. The zero Cell is NULL.
const (
	KindNull   Kind = iota
	KindText        // users' text, escaped for each format
	KindNumber      // a decimal number, or NaN or Infinity
	KindBool        // true or false
	KindTime        // RFC 3339
	KindJSON        // a JSON document; arrays take this form too
)

// Cell is one value.
type Cell struct {
	Kind Kind
	Text string
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{KindText, s} }

// Int returns a cell with a whole number.
func Int[T ~int | ~int32 | ~int64](n T) Cell {
	return Cell{KindNumber, strconv.FormatInt(int64(n), 10)}
}

// Float returns a cell with a number.
func Float(x float64) Cell { return Cell{KindNumber, strconv.FormatFloat(x, 'g', -1, 64)} }

// Bool returns a cell with a truth value.
func Bool(b bool) Cell { return Cell{KindBool, strconv.FormatBool(b)} }

// Time returns a cell with a moment, or NULL for the zero time.
func Time(t time.Time) Cell {
	if t.IsZero() {
		return Cell{}
	}
	return Cell{KindTime, t.UTC().Format(time.RFC3339Nano)}
}

// Table is a list of rows, each with a cell for each column.
type Table struct {
	Columns []string
	Rows    [][]Cell
}

// New returns an empty table.
func New(columns ...string) *Table { return &Table{Columns: columns} }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Only returns a table with just the named columns, which t must have.
func (t *Table) Only(columns ...string) *Table {
	narrow := New(columns...)
	for _, row := range t.Rows {
		cells := make([]Cell, len(columns))
		for i, column := range columns {
			cells[i] = row[slices.Index(t.Columns, column)]
		}
		narrow.Add(cells...)
	}
	return narrow
}
