package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	bracketed  = regexp.MustCompile(`(?s)^(?:\[(.*)\]|\{(.*)\}|c?\((\s*['"].*)\)|set\(\))$`)
	quotedID   = regexp.MustCompile(`'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"`)
	dayAndTime = regexp.MustCompile(`^\S+ \d\d?:\d\d`)
	escape     = regexp.MustCompile(`\\(['"\\])`)
)

// findCellLists looks for cells such as ['a', 'b'] and "ART110 BIO120".
func (side *memberSide) findCellLists(other *memberSide, rows []scan.Row) error {
	if side.marks || side.NumericIDs == build.No {
		return nil
	}
	var cells []string
	for _, r := range rows {
		for _, column := range side.columns {
			if cell := r.Cell(column); cell != "" && !scan.IsPlaceholder(cell) {
				cells = append(cells, cell)
			}
		}
	}
	side.parse = bracketParser(cells)
	var err error
	if side.parse == nil && !slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, idSeparators+",") }) {
		err = side.findCodeLists(cells, rows, other.hasRowEach(rows) && !side.wide())
	}
	side.lists = side.parse != nil
	return err
}

// findCodeLists looks for codes with blanks or slashes between them. RowEach says that
// each id of the other side has one row, with one cell of this side.
func (side *memberSide) findCodeLists(cells []string, rows []scan.Row, rowEach bool) error {
	spaced := scan.Where(cells, func(cell string) bool { return len(strings.Fields(cell)) > 1 && !dayAndTime.MatchString(cell) })
	if len(spaced) == 0 {
		slashed := slices.IndexFunc(cells, func(cell string) bool {
			return strings.Contains(cell, "/") && areCodes(cellParts(cell, "/")) && isWord(cell[:1])
		})
		if slashed >= 0 && rowEach && sharesAnyPart(rows, side.columns, "/") {
			return severalDoubt(cells[slashed], "put semicolons between several")
		}
		return nil
	}
	codes, alone, shared := areCodes(spaced), endsStandAlone(spaced, cells), sharesParts(spaced, " ")
	switch {
	case codes && alone && !scan.Thousands.MatchString(spaced[0]), codes && rowEach && (shared || varyInWords(cells)):
		side.parse = strings.Fields
	case rowEach && (alone || shared || codes && !repeats(spaced)):
		return severalDoubt(spaced[0], "put semicolons between several")
	}
	return nil
}

func varyInWords(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return len(strings.Fields(cell)) != len(strings.Fields(cells[0])) })
}

// repeats reports whether each cell comes at least twice, as the name of a team does.
func repeats(cells []string) bool { return 2*len(scan.Distinct(cells)) <= len(cells) }

// bracketParser returns nil unless some cell is a list in brackets. One such as "[TBA]" is not.
func bracketParser(cells []string) func(string) []string {
	separators := ""
	for _, cell := range cells {
		switch inside := insideBrackets(cell); {
		case strings.ContainsAny(inside, ",;"):
			separators = ",;"
		case separators == "" && (quotedID.MatchString(inside) || strings.ContainsAny(inside, " \n") && areCodes([]string{inside})):
			separators = " \n"
		}
	}
	if separators == "" {
		return nil
	}
	return func(cell string) (ids []string) {
		inside := strings.TrimSpace(insideBrackets(cell))
		switch {
		case !bracketed.MatchString(cell):
			return []string{cell}
		case !strings.ContainsAny(inside, `'"`) || strings.Trim(inside[:1], `'"`) != "" && !strings.ContainsAny(inside, `"`):
			return cellParts(inside, separators)
		}
		at := 0
		for _, match := range quotedID.FindAllStringIndex(inside, -1) {
			ids = append(ids, cellParts(inside[at:match[0]], ",; \n")...)
			if id := inside[match[0]+1 : match[1]-1]; id != "" {
				ids = append(ids, escape.ReplaceAllString(id, "$1"))
			}
			at = match[1]
		}
		return append(ids, cellParts(inside[at:], ",; \n")...)
	}
}

func insideBrackets(cell string) string {
	if match := bracketed.FindStringSubmatch(cell); match != nil {
		return match[1] + match[2] + match[3]
	}
	return ""
}

// areCodes reports whether all words have a digit, and either all or none a letter. Those of "CS 101" do not.
func areCodes(cells []string) bool {
	words := strings.Fields(strings.Join(cells, " "))
	return scan.All(words, func(word string) bool { return scan.HasDigit(word) && scan.HasLetter(word) == scan.HasLetter(words[0]) })
}

// endsStandAlone reports whether the last word of some cell is the whole of another.
func endsStandAlone(spaced, cells []string) bool {
	ends := map[string]bool{}
	for _, cell := range spaced {
		words := strings.Fields(cell)
		ends[words[len(words)-1]] = true
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return ends[cell] })
}

// sharesParts reports whether a part of the cells comes in different places. That of names
// such as "Lee, Ann" does not, as a rule.
func sharesParts(cells []string, separators string) bool {
	places := map[string]int{}
	for _, cell := range cells {
		for place, part := range cellParts(cell, separators) {
			if before, seen := places[part]; seen && before != place {
				return true
			}
			places[part] = place
		}
	}
	return false
}
