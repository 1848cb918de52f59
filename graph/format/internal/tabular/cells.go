package tabular

import (
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The functions here say what a cell is like, for all layouts.

// isAmount reports whether a cell says yes, no or how much. An empty one says no.
func isAmount(cell string) bool {
	_, ok := scan.ReadMark(cell)
	return ok
}

// isMark reports whether a cell says only yes or no.
func isMark(cell string) bool {
	if !scan.IsNumber(cell) {
		return isAmount(cell)
	}
	plain, _ := scan.WholeNumber(cell)
	return plain == "1" || scan.IsZero(cell)
}

func holds(cell string) bool {
	yes, _ := scan.ReadMark(cell)
	return yes
}

func isNo(cell string) bool { return saysNo([]byte(cell)) }

func isFilled(cell string) bool { return cell != "" }

func allAmounts(r scan.Row) bool { return scan.All(r.Cells, isAmount) }

// onlyMarks reports whether the rows hold only yes and no, from some column on.
func onlyMarks(rows []scan.Row, from int) bool {
	return scan.All(rows, func(r scan.Row) bool { return scan.All(r.Cells[min(from, len(r.Cells)):], isMark) })
}

func opensBracket(cell string) bool {
	count := func(brackets string) int {
		return strings.Count(cell, brackets[:1]) - strings.Count(cell, brackets[1:])
	}
	return count("()")+count("[]")+count("{}") > 0
}

// saysNo reports whether a cell is a zero or a word for no. An empty cell is neither.
func saysNo(cell []byte) bool {
	return isZero(cell) || len(cell) <= len("false") && (scan.Is(cell, "no") || scan.Is(cell, "false") || scan.Is(cell, "n"))
}

func isZero[T string | []byte](cell T) bool { return scan.IsNumber(cell) && scan.IsZero(cell) }

// isWord reports whether a cell is text, and neither an amount nor a placeholder.
func isWord(cell string) bool { return !isAmount(cell) && !scan.IsPlaceholder(cell) }

// isArrow also takes an empty cell.
func isArrow(cell string) bool { return strings.Trim(cell, "<->") == "" }

// stemOf returns a label or a heading without its number.
func stemOf(text string) string { return strings.TrimRight(text, "0123456789 _-.#") }

// sharesStem reports whether some cell below differs from a label only in its number.
func sharesStem(label string, below []scan.Row) bool {
	stem := stemOf(label)
	return scan.AnyCell(below, func(cell string) bool { return cell != "" && stemOf(cell) == stem })
}

func cellParts(cell, separators string) (parts []string) {
	for part := range strings.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		part = strings.TrimSpace(part)
		if part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}
