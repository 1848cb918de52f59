// Package table holds rows of typed values and prints them for terminals,
// papers, spreadsheets and programs. Whatever text it is given shows as text.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Kind says how the text of a cell is to be read.
type Kind int

// The kinds of cell. The zero Cell is NULL.
const (
	KindNull   Kind = iota
	KindText        // users' text, escaped for each format
	KindNumber      // a decimal number, or NaN or Infinity
	KindFigure      // a number already written for readers, or "" for none
	KindBool        // true or false
	KindTime        // RFC 3339
	KindJSON        // a JSON document; arrays take this form too
)

// Cell is one value.
type Cell struct {
	Kind Kind
	Text string
	Bold bool // in Markdown and LaTeX
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{Kind: KindText, Text: s} }

// Int returns a cell with a whole number.
func Int[T ~int | ~int32 | ~int64](n T) Cell {
	return Cell{Kind: KindNumber, Text: strconv.FormatInt(int64(n), 10)}
}

// Float returns a cell with a number.
func Float(x float64) Cell { return Cell{Kind: KindNumber, Text: strconv.FormatFloat(x, 'g', -1, 64)} }

// Figure returns a cell with a number that no format rounds again.
func Figure(s string) Cell { return Cell{Kind: KindFigure, Text: s} }

// Known returns a cell with a figure, or NULL for the 0 that stands for none.
func Known[T int | float64](figure T) Cell {
	if figure == 0 {
		return Cell{}
	}
	return Cell{Kind: KindNumber, Text: fmt.Sprint(figure)}
}

// Bool returns a cell with a truth value.
func Bool(b bool) Cell { return Cell{Kind: KindBool, Text: strconv.FormatBool(b)} }

// Time returns a cell with a moment, or NULL for the zero time.
func Time(t time.Time) Cell {
	if t.IsZero() {
		return Cell{}
	}
	return Cell{Kind: KindTime, Text: t.UTC().Format(time.RFC3339Nano)}
}

// Maybe returns the cell of a value, or NULL for nil.
func Maybe[T int | string | time.Time](value *T, as func(T) Cell) Cell {
	if value == nil {
		return Cell{}
	}
	return as(*value)
}

// Table is a list of rows, each with a cell for each column.
type Table struct {
	Caption string // in Markdown and LaTeX
	Label   string // in LaTeX, which takes it as it is
	Columns []Column
	Rows    [][]Cell
	Footer  int // how many of the last rows sum up the others
}

// Column is a heading. Neighbors with the same Group share a heading above theirs.
type Column struct{ Group, Name string }

// heading names a column on one line.
func (c Column) heading() string { return strings.TrimSpace(c.Group + " " + c.Name) }

// New returns an empty table.
func New(columns ...string) *Table { return new(Table).Group("", columns...) }

// Group appends columns under a common heading, and returns t.
func (t *Table) Group(group string, columns ...string) *Table {
	for _, name := range columns {
		t.Columns = append(t.Columns, Column{group, name})
	}
	return t
}

// numeric reports whether a column holds numbers, which align to the right.
func (t *Table) numeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].Kind == KindNumber || row[column].Kind == KindFigure })
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Only returns a table with just the named columns, which t must have.
func (t *Table) Only(columns ...string) *Table {
	narrow := New(columns...)
	for _, row := range t.Rows {
		cells := make([]Cell, len(columns))
		for i, column := range columns {
			cells[i] = row[slices.Index(t.Columns, Column{Name: column})]
		}
		narrow.Add(cells...)
	}
	return narrow
}
