package table

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/rivo/uniseg"

	"github.com/colorbase/colorbase/internal/base/text"
)

// String returns the cell as people read it: rounded, in local time, and safe
// for a terminal.
func (c Cell) String() string {
	switch c.Kind {
	case KindNull:
		return "-"
	case KindFigure:
		return cmp.Or(c.Text, "-")
	case KindBool:
		if c.Text == "true" {
			return "yes"
		}
		return "no"
	case KindTime:
		if moment, err := time.Parse(time.RFC3339Nano, c.Text); err == nil {
			return moment.Local().Format(time.DateTime)
		}
	case KindNumber:
		if x, err := strconv.ParseFloat(c.Text, 64); err == nil && strings.ContainsAny(c.Text, ".e") {
			return rounded(x)
		}
	}
	return text.Terminal(c.Text)
}

// rounded keeps four decimals, or six of a small number, and uses an exponent
// only at the extremes.
func rounded(x float64) string {
	scale := 1e4
	switch size := math.Abs(x); {
	case size < 1e-6 || size >= 1e11:
		return strconv.FormatFloat(x, 'g', 3, 64)
	case size < 0.01:
		scale = 1e6
	}
	return strconv.FormatFloat(math.Round(x*scale)/scale, 'f', -1, 64)
}

func (t *Table) writePlain(w io.Writer) {
	header, rule := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	widths, numeric := make([]int, len(t.Columns)), make([]bool, len(t.Columns))
	for i, column := range t.Columns {
		if i > 0 && column.Group == t.Columns[i-1].Group {
			column.Group = "" // named once, to keep the rest narrow
		}
		header[i] = text.Terminal(column.heading())
		widths[i] = uniseg.StringWidth(header[i])
		numeric[i] = t.numeric(i)
	}
	lines := [][]string{header, rule}
	for _, row := range t.Rows {
		line := make([]string, len(row))
		for i, cell := range row {
			line[i] = cell.String()
			widths[i] = max(widths[i], uniseg.StringWidth(line[i]))
		}
		lines = append(lines, line)
	}
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	for _, line := range lines {
		for i, shown := range line {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(shown))
			line[i] = shown + padding
			if numeric[i] {
				line[i] = padding + shown
			}
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(line, "  "), " "))
	}
}

// WriteRecord is [Table.Write] for a wide row: the plain format gives each
// column that is not NULL a line.
func (t *Table) WriteRecord(w io.Writer, format Format) error {
	if format != Plain {
		return t.Write(w, format)
	}
	width := 0
	for _, column := range t.Columns {
		width = max(width, len(column.Name))
	}
	out := bufio.NewWriter(w)
	for _, row := range t.Rows {
		for i, cell := range row {
			if cell.Kind != KindNull {
				fmt.Fprintf(out, "%-*s  %s\n", width, text.Terminal(t.Columns[i].Name), cell)
			}
		}
	}
	return out.Flush()
}
