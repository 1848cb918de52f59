package solution

import (
	"regexp"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

const gutter = "  " // between the columns of a ruled table

var (
	ruleLine = regexp.MustCompile(`^[^\n]*\n(-+(?:  -+)+)\n`)
	wideGap  = regexp.MustCompile(`  +`)
)

// ruledToTSV turns a table as the color command prints it into TSV, by its rule.
func ruledToTSV(text []byte) []byte {
	match := ruleLine.FindSubmatch(text)
	if match == nil {
		return text
	}
	rule := string(match[1])
	columns := strings.Split(rule, gutter)
	var out []byte
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSuffix(line, "\n")
		if line == rule {
			line = ""
		}
		cells := cutAt(columns, line)
		if cells == nil { // an edit has put the line out of step
			cells = wideGap.Split(strings.TrimSpace(line), -1)
		}
		for i, cell := range cells {
			if cell != "" && len(cells) > 1 {
				cells[i] = scan.QuoteCell(cell)
			}
		}
		out = append(append(out, strings.Join(cells, "\t")...), '\n')
	}
	return out
}

// cutAt cuts a line into cells as wide on a terminal as the columns of a rule, but for
// the last, which takes the rest. It returns nil if the line does not keep to them.
func cutAt(columns []string, line string) (cells []string) {
	for _, column := range columns[:len(columns)-1] {
		rest := line
		for width, state := 0, -1; width < len(column) && rest != ""; {
			var step int
			_, rest, step, state = uniseg.FirstGraphemeClusterInString(rest, state)
			width += step
		}
		if !strings.HasPrefix(rest, gutter) {
			return nil
		}
		cells = append(cells, strings.Trim(line[:len(line)-len(rest)], " "))
		line = rest[len(gutter):]
	}
	return append(cells, strings.Trim(line, " "))
}
