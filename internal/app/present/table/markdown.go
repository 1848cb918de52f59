package table

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/colorbase/colorbase/internal/base/text"
)

func (t *Table) writeMarkdown(w io.Writer) {
	line := func(cells []string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
	headings, rules := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		headings[i] = escapeMarkdown(c.heading())
		rules[i] = "---:"
		if !t.numeric(i) {
			rules[i] = ":---"
		}
	}
	line(headings)
	line(rules)
	for _, row := range t.Rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = escapeMarkdown(cell.Text)
			switch {
			case cell.Text == "":
				cells[i] = "–"
			case cell.Bold:
				cells[i] = "**" + cells[i] + "**"
			}
		}
		line(cells)
	}
	if t.Caption != "" {
		fmt.Fprintf(w, "\n%s\n", escapeMarkdown(t.Caption))
	}
}

// escapeMarkdown defuses the inline markup of CommonMark, and GitHub's tables,
// math, emoji and bare links.
func escapeMarkdown(s string) string {
	runes := []rune(text.Terminal(s))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, r := range runes {
		switch {
		case strings.ContainsRune("\\`*[]<>|&~$#@^", r),
			r == '_' && (!inWord(i-1) || !inWord(i+1)),
			r == ':' && i+1 < len(runes) && runes[i+1] != ' ',
			r == '.' && strings.EqualFold(string(runes[max(0, i-3):i]), "www"):
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
