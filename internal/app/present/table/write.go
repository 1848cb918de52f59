package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/colorbase/colorbase/internal/base/text"
)

// Format is a way to print a table. A *Format can be the value of a flag.
type Format string

// The formats.
const (
	Plain Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"

	Markdown      Format = "markdown"
	LaTeX         Format = "latex"          // to \input
	LaTeXDocument Format = "latex-document" // to compile by itself
)

func (f *Format) String() string { return string(*f) }

// Type names the values in a flag's help.
func (*Format) Type() string { return "table|csv|json" }

// Set takes the name of a format that every command has.
func (f *Format) Set(name string) error {
	switch format := Format(strings.ToLower(name)); format {
	case Plain, CSV, JSON:
		*f = format
		return nil
	}
	return fmt.Errorf("choose from %s, %s and %s", Plain, CSV, JSON)
}

// Write prints the table. Only the plain format rounds numbers and times.
func (t *Table) Write(w io.Writer, format Format) error {
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	switch format {
	case CSV:
		t.writeCSV(out)
	case JSON:
		t.writeJSON(out)
	case Markdown:
		t.writeMarkdown(out)
	case LaTeX:
		t.writeLaTeX(out)
	case LaTeXDocument:
		t.writeLaTeXDocument(out)
	default:
		t.writePlain(out)
	}
	return out.Flush()
}

func (t *Table) writeCSV(w io.Writer) {
	out := csv.NewWriter(w)
	defer out.Flush()
	record := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		record[i] = csvText(column.Name)
	}
	_ = out.Write(record)
	for _, row := range t.Rows {
		for i, cell := range row {
			record[i] = cell.Text
			if cell.Kind != KindNumber {
				record[i] = csvText(cell.Text)
			}
		}
		_ = out.Write(record)
	}
}

// csvText defuses formulas, and escapes too, as CSV is often printed.
func csvText(s string) string { return text.CSVCell(text.TerminalLines(s)) }

func (t *Table) writeJSON(w io.Writer) {
	keys, taken := make([]string, len(t.Columns)), map[string]bool{}
	for i, column := range t.Columns {
		key := column.Name
		for n := 2; taken[key]; n++ {
			key = fmt.Sprintf("%s_%d", column.Name, n)
		}
		keys[i] = quoteJSON(key)
		taken[key] = true
	}
	fmt.Fprint(w, "[")
	members := make([]string, len(keys))
	for r, row := range t.Rows {
		for i, cell := range row {
			members[i] = keys[i] + ": " + cell.json()
		}
		if r > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprintf(w, "\n  {%s}", escapeControls(strings.Join(members, ", ")))
	}
	if len(t.Rows) > 0 {
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "]")
}

func (c Cell) json() string {
	switch {
	case c.Kind == KindNull:
		return "null"
	case c.Kind != KindText && c.Kind != KindTime && json.Valid([]byte(c.Text)):
		return c.Text
	}
	return quoteJSON(c.Text)
}

func quoteJSON(s string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}

// escapeControls escapes what JSON allows in a string but a terminal obeys.
func escapeControls(document string) string {
	var out strings.Builder
	for _, r := range document {
		if r >= 0x7f && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
