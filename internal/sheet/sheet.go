// Package sheet lays out a table for readers: on a terminal, in Markdown or in
// LaTeX. Whatever text it is given shows as text.
package sheet

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/colorbase/colorbase/internal/table"
)

// Sheet is a table whose figures are already rounded.
type Sheet struct {
	Caption string
	Columns []Column
	Rows    [][]Cell
}

// Column is a heading. Neighbors with the same Group share a heading above theirs.
type Column struct {
	Group, Name string
	Left        bool // it holds names, not figures
}

// Cell is one entry. The zero Cell shows as a dash.
type Cell struct {
	Text string
	Bold bool
}

// Format is a way to write a sheet.
type Format string

// The formats.
const (
	Plain         Format = "table" // without the caption
	Markdown      Format = "markdown"
	LaTeX         Format = "latex"          // to \input
	LaTeXDocument Format = "latex-document" // to compile by itself
)

// Formats returns all formats.
func Formats() []Format { return []Format{Plain, Markdown, LaTeX, LaTeXDocument} }

// Write prints the sheet.
func (s Sheet) Write(w io.Writer, format Format) error {
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	switch format {
	case Markdown:
		s.writeMarkdown(out)
	case LaTeX:
		s.writeLaTeX(out)
	case LaTeXDocument:
		s.writeLaTeXDocument(out)
	default:
		return s.plain().Write(w, table.Plain)
	}
	return out.Flush()
}

// heading names a column on one line.
func (c Column) heading() string { return strings.TrimSpace(c.Group + " " + c.Name) }

// plain names a group only at its first column, to keep the rest narrow. Figures
// go in as padded text, since a table would round numbers its own way.
func (s Sheet) plain() *table.Table {
	t := &table.Table{Rows: make([][]table.Cell, len(s.Rows))}
	for i, c := range s.Columns {
		if i > 0 && c.Group == s.Columns[i-1].Group {
			c.Group = ""
		}
		width := 0
		if !c.Left {
			width = utf8.RuneCountInString(c.heading())
			for _, row := range s.Rows {
				width = max(width, utf8.RuneCountInString(row[i].Text))
			}
		}
		t.Columns = append(t.Columns, fmt.Sprintf("%*s", width, c.heading()))
		for r, row := range s.Rows {
			t.Rows[r] = append(t.Rows[r], table.Text(fmt.Sprintf("%*s", width, cmp.Or(row[i].Text, "-"))))
		}
	}
	return t
}
