package tabular

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listStyle is a way to write a vertex and its neighbors on a line.
type listStyle struct {
	marker    string // such as ":" or "->" after the vertex, or ""
	delimiter byte   // between the cells, after any marker
	inner     byte   // between the neighbors if they share the second cell, or 0
	margin    int    // empty cells before the vertex
	caption   string // such as "Vertex " before the vertex, or ""
	linked    bool   // arrows stand between the neighbors
	literal   bool   // words such as "none" are vertices, and do not only fill or end a list
	weighted  bool   // each neighbor has a weight
}

var errUnlikeLists = errors.New("expected a vertex and its neighbors, written as in the other rows")

const weightPattern = `(?:w\w*\s*[=:]?\s*)?-?\d[\d.]*`

var (
	// neighborWeight matches "(1, 5)", and the weights of "1(5)" and "1:5".
	neighborWeight = regexp.MustCompile(`\(\s*([^(),]+),\s*` + weightPattern + `\s*\)|\s*\(` + weightPattern + `\)|:\s*` + weightPattern)
	// A linked list has arrows between its neighbors, and may end in a null.
	listLink = regexp.MustCompile(`\s*(-+>|=>|\s--\s)\s*`)
	listEnd  = regexp.MustCompile(`(^|-+>|=>)\s*(NULL|null|nil|None)$`)
)

// split returns the vertex and then its neighbors, or nothing for a blank line.
func (st listStyle) split(splitter *scan.RowSplitter, line []byte) (cells []string, err error) {
	if scan.IsBlankRow(line) {
		return nil, nil
	}
	if st.marker != "" {
		line, _, _ = bytes.Cut(line, []byte(" # "))
		head, rest, _ := bytes.Cut(line, []byte(st.marker))
		vertex, captioned := strings.CutPrefix(string(bytes.Trim(head, " \t\"'")), st.caption)
		if !captioned || st.caption != "" && bytes.Contains(rest, []byte(st.caption)) || st.weighted && neighborWeight.Match(head) {
			return []string{string(line)}, errUnlikeLists
		}
		cells = []string{vertex}
		line = bytes.Trim(rest, " \t[]{};,")
		if st.linked {
			line = listLink.ReplaceAll(listEnd.ReplaceAll(line, nil), []byte{st.delimiter})
		}
	}
	weights := 0
	if st.weighted {
		weights = len(neighborWeight.FindAllIndex(line, -1))
		line = neighborWeight.ReplaceAll(line, []byte("$1"))
	}
	if err := splitter.Split(line); err != nil {
		return nil, err
	}
	own := splitter.Cells
	if len(own) > st.margin && scan.Filled(own[:st.margin]) == 0 {
		own = own[st.margin:]
	}
	if st.inner != 0 && scan.Filled(own) > 2 {
		return []string{string(line)}, errUnlikeLists
	}
	for i, cell := range own {
		switch {
		case i == 1 && st.inner != 0:
			for _, part := range cellParts(string(bytes.Trim(cell, "[]{}")), string(st.inner)) {
				cells = append(cells, strings.Trim(part, "'"))
			}
		case len(cell) > 0 && st.marker != "":
			cells = append(cells, string(bytes.Trim(cell, "'")))
		case len(cell) > 0 || len(cells) == 0:
			cells = append(cells, string(cell))
		}
	}
	if !st.literal && len(cells) > 1 {
		cells = cells[:1+len(slices.DeleteFunc(cells[1:], fillsList))]
	}
	if st.weighted && weights != len(cells)-1 {
		return cells, errUnlikeLists
	}
	return cells, nil
}

// fillsList reports whether a cell may only pad or end a list.
func fillsList(cell string) bool { return cell == "-1" || scan.IsPlaceholder(cell) }

// listStyles returns those for which the sample has the characters, plainest first.
func listStyles(s *sample) (styles []listStyle) {
	isPair := func(words [][]byte) bool { return len(words) == 2 && !scan.HasText(words) }
	if !s.Sample.Whole && s.Format == "" && scan.All(s.Sample.Words(), isPair) {
		return nil // a long edge list, which need not wait for the trial of each style
	}
	has := func(c byte) bool { return c == scan.Blanks || bytes.IndexByte(s.Sample.Text, c) >= 0 }
	delimiters := scan.Where(scan.Delimiters(), has)
	outer := delimiters
	if s.Delimiter != 0 {
		outer = []byte{s.Delimiter}
	}
	for _, marker := range []string{":", "-->", "->", "=>", "--"} {
		if lines := len(s.Sample.Words()); lines > 0 && 2*bytes.Count(s.Sample.Text, []byte(marker)) >= lines {
			styles = append(styles, markedStyles(s, marker, delimiters)...)
		}
	}
	for _, delimiter := range outer {
		if s.Format != "" && neighborWeight.Match(s.Sample.Head()) {
			styles = append(styles, listStyle{delimiter: delimiter, weighted: true})
		}
		for _, inner := range append([]byte{0}, delimiters...) {
			styles = append(styles, listStyle{delimiter: delimiter, inner: inner, margin: s.margin})
		}
	}
	return styles
}

// markedStyles returns the styles with one marker. Those that take more for
// punctuation come first, since only a text that is written so fits them.
func markedStyles(s *sample, marker string, delimiters []byte) (styles []listStyle) {
	captions := []string{""}
	weights := []bool{false}
	linked := false
	for _, line := range s.Sample.Lines {
		head, rest, found := bytes.Cut(line, []byte(marker))
		inTime := marker == ":" && len(rest) > 0 && rest[0] > ' ' && bytes.ContainsAny(bytes.TrimSpace(head), " \t,;|") // as in "a b 12:30:05"
		if !found || inTime || scan.IsComment(line) {
			continue
		}
		head = bytes.TrimSpace(head)
		rest = rest[:min(len(rest), 256)]
		captions = slices.Compact([]string{string(head[:bytes.LastIndexByte(head, ' ')+1]), ""})
		linked = linked || bytes.ContainsAny(rest, ">-") && listLink.Match(rest)
		if len(weights) == 1 && bytes.ContainsAny(rest, "(:") && neighborWeight.Match(rest) {
			weights = []bool{true, false}
		}
	}
	if !slices.Contains(delimiters, ',') { // for one neighbor a line, with a blank in its name
		delimiters = append(slices.Clone(delimiters), ',')
	}
	for _, caption := range captions {
		for _, weighted := range weights {
			for _, delimiter := range delimiters {
				styles = append(styles, listStyle{marker: marker, delimiter: delimiter, caption: caption, linked: linked, weighted: weighted})
			}
		}
	}
	return styles
}

// rows splits the lines of the sample's first graph.
func (st listStyle) rows(s *sample) (rows []scan.Row) {
	splitter := scan.LineSplitter(st.delimiter)
	heads := map[string]bool{}
	repeats := 0
	for i, line := range s.Sample.Lines {
		if s.isComment(line) {
			continue
		}
		cells, err := st.split(splitter, line)
		mayBeTitle := errors.Is(err, errUnlikeLists) && len(rows) < mostHeadRows
		if err != nil && !mayBeTitle {
			return nil
		} else if len(cells) == 0 {
			continue
		}
		for i, cell := range cells { // pandas makes floats of a column with gaps
			if plain, whole := scan.WholeNumber(cell); whole && strings.ContainsAny(cell, ".eE") {
				cells[i] = plain
			}
		}
		if len(rows) > 0 && cells[0] == rows[0].Cells[0] && scan.IsBlankRow(s.Sample.Lines[i-1]) && st.marker != "" {
			break
		}
		// Most tables show at once that they are no lists.
		if heads[cells[0]] && st.marker != ":" && s.Format == "" {
			repeats++
			if repeats > mostHeadRows {
				return nil
			}
		}
		heads[cells[0]] = true
		rows = append(rows, scan.Row{Line: i + 1, Last: i + 1, Cells: cells, Stray: err != nil})
	}
	return rows
}
