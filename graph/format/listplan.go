package format

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listStyle is a way to write a vertex and its neighbors on a line.
type listStyle struct {
	marker    string // such as ":" or "->" after the vertex, or ""
	delimiter byte   // between the cells, after any marker
	inner     byte   // between the neighbors if they share the second cell, or 0
}

// listPlan is what the start of a text says about it as adjacency lists.
type listPlan struct {
	listStyle
	above    int   // lines that are not lists
	declared int64 // vertices, or -1
	headless bool  // a line has only the neighbors, of the vertices from base on
	base     int64
	evident  bool   // the punctuation alone shows lists
	doubt    string // what else the lines could as well be
}

var errBeyondNeighbors = errors.New("expected a vertex and one cell with its neighbors, as in the other rows")

// split returns the vertex and then its neighbors, or nothing for a blank line.
func (st listStyle) split(splitter *scan.RowSplitter, line []byte) (cells []string, err error) {
	if scan.IsBlankRow(line) {
		return nil, nil
	}
	if st.marker != "" {
		head, rest, _ := bytes.Cut(line, []byte(st.marker))
		cells, line = []string{string(bytes.Trim(head, " \t\"'"))}, bytes.Trim(rest, " \t[]{};,")
	}
	if err := splitter.Split(line); err != nil {
		return nil, err
	}
	if st.inner != 0 && scan.Filled(splitter.Cells) > 2 {
		return []string{string(line)}, errBeyondNeighbors
	}
	for i, cell := range splitter.Cells {
		switch {
		case i == 1 && st.inner != 0:
			for part := range bytes.SplitSeq(bytes.Trim(cell, "[]{}"), []byte{st.inner}) {
				if part = bytes.Trim(part, " '"); len(part) > 0 {
					cells = append(cells, string(part))
				}
			}
		case len(cell) > 0 && st.marker != "":
			cells = append(cells, string(bytes.Trim(cell, "'")))
		case len(cell) > 0 || len(cells) == 0:
			cells = append(cells, string(cell))
		}
	}
	return cells, nil
}

// listStyles returns those for which the sample has the characters, plainest first.
func listStyles(s *source) (styles []listStyle) {
	notPair := func(words [][]byte) bool {
		return len(words) != 2 || !scan.IsNumber(words[0]) || !scan.IsNumber(words[1])
	}
	if !s.start.Whole && s.opts.Format == "" && !slices.ContainsFunc(s.words(), notPair) {
		return nil // a long edge list, which need not wait for the trial of each style
	}
	has := func(c byte) bool { return c == scan.Blanks || bytes.IndexByte(s.start.Text, c) >= 0 }
	delimiters := slices.DeleteFunc([]byte{'\t', ';', ',', '|', scan.Blanks}, func(c byte) bool { return !has(c) })
	outer := delimiters
	if s.opts.Delimiter != 0 {
		outer = []byte{s.opts.Delimiter}
	}
	for _, marker := range []string{":", "-->", "->", "=>", "--"} {
		if lines := len(s.words()); lines > 0 && 2*bytes.Count(s.start.Text, []byte(marker)) >= lines {
			for _, delimiter := range delimiters {
				styles = append(styles, listStyle{marker, delimiter, 0})
			}
		}
	}
	for _, delimiter := range outer {
		for _, inner := range append([]byte{0}, delimiters...) {
			styles = append(styles, listStyle{"", delimiter, inner})
		}
	}
	return styles
}

// sample splits the lines of the sample's first graph.
func (st listStyle) sample(s *source) (rows []scan.Row) {
	splitter := &scan.RowSplitter{Lines: &intake.LineReader{End: scan.ErrOpenQuote}, Delimiter: st.delimiter}
	heads, repeats := map[string]bool{}, 0
	for i, line := range s.start.Lines {
		if scan.IsComment(line) && s.opts.Comments != No {
			continue
		}
		cells, err := st.split(splitter, line)
		if mayBeTitle := errors.Is(err, errBeyondNeighbors) && len(rows) < mostAboveLists; err != nil && !mayBeTitle {
			return nil
		} else if len(cells) == 0 {
			continue
		}
		for i, cell := range cells { // pandas makes floats of a column with gaps
			if plain, whole := scan.WholeNumber(cell); whole && strings.ContainsAny(cell, ".eE") {
				cells[i] = plain
			}
		}
		if len(rows) > 0 && cells[0] == rows[0].Cells[0] && scan.IsBlankRow(s.start.Lines[i-1]) && st.marker != "" {
			break
		}
		// Most tables show at once that they are no lists.
		if heads[cells[0]] && st.marker != ":" && s.opts.Format == "" {
			if repeats++; repeats > mostAboveLists {
				return nil
			}
		}
		heads[cells[0]], rows = true, append(rows, scan.Row{Line: i + 1, Cells: cells, Stray: err != nil})
	}
	return rows
}

const mostAboveLists = 3

// planLists reports whether a text is adjacency lists, by how its lines name each
// other. For a text that is said to be, the plan is the best there is.
func planLists(s *source) (plan listPlan, found bool) {
	named := s.opts.Format == AdjacencyList || hasEnding(s.opts.Name, ".adjlist")
	plan, best := listPlan{listStyle: listStyle{delimiter: scan.Blanks}, declared: -1}, -1.0
	for _, style := range listStyles(s) {
		rows := style.sample(s)
		for above := 0; above <= mostAboveLists && above < len(rows); above++ {
			if below := strconv.Itoa(len(rows) - above - 1); slices.Equal(rows[above].Cells, []string{below}) && style.marker == "" && !named && s.opts.Header != No {
				continue // a count, more likely than a vertex without neighbors
			}
			shape := shapeOf(rows[above:])
			candidate, ok := shape.planUnder(rows[:above], style, s)
			if !ok || slices.ContainsFunc(rows[above:], func(r scan.Row) bool { return r.Stray }) {
				continue
			}
			lists := shape.judge(&candidate, s.start.Whole)
			if score := shape.fit(candidate); lists && !found || lists == found && score > best {
				plan, found, best = candidate, lists, score
			}
		}
	}
	if headless, ok := planHeadless(s); ok && !found && (named || !s.mayBeMETIS()) {
		return headless, true
	}
	if named {
		plan.doubt = ""
	}
	return plan, found || named
}

// listShape is how some rows name each other, if each is a vertex and its neighbors.
type listShape struct {
	heads               map[string][]string // sorted neighbors
	rows, entries       int
	shortest, longest   int
	inside              int // neighbors that head a row
	mutual              int // those that list it in turn
	unclean, notNumbers bool
	spaced              int // cells with punctuation or a blank inside
}

func shapeOf(rows []scan.Row) listShape {
	shape := listShape{heads: map[string][]string{}, rows: len(rows), shortest: math.MaxInt}
	for _, r := range rows {
		neighbors := slices.Compact(slices.Sorted(slices.Values(r.Cells[1:])))
		shape.unclean = shape.unclean || len(neighbors) < len(r.Cells)-1 || slices.Contains(neighbors, r.Cells[0])
		shape.shortest, shape.longest = min(shape.shortest, len(neighbors)), max(shape.longest, len(neighbors))
		shape.heads[r.Cells[0]] = neighbors
		for _, cell := range r.Cells {
			_, number := scan.Natural(cell)
			if shape.notNumbers = shape.notNumbers || !number; strings.ContainsAny(cell, " \t,;|:>") {
				shape.spaced++
			}
		}
	}
	for head, neighbors := range shape.heads {
		for _, neighbor := range neighbors {
			theirs, inside := shape.heads[neighbor]
			if shape.entries++; inside {
				shape.inside++
			}
			if _, mutual := slices.BinarySearch(theirs, head); mutual {
				shape.mutual++
			}
		}
	}
	return shape
}

// planUnder accounts for the rows above the lists: counts that fit, or words that
// name no vertex.
func (shape listShape) planUnder(above []scan.Row, style listStyle, s *source) (listPlan, bool) {
	plan := listPlan{listStyle: style, declared: -1}
	headed := len(above) > 0 && listHeadings.MatchString(strings.Join(above[len(above)-1].Cells, " "))
	for _, r := range above {
		plan.above = r.Line
		numbers, counts := scan.Naturals(r.Cells)
		if counts && len(numbers) <= 2 && plan.declared < 0 && (numbers[0] == int64(shape.rows) || !s.start.Whole && numbers[0] > int64(shape.rows) && len(numbers) == 1) {
			plan.declared = numbers[0]
			continue
		}
		if vertices, _, ok := declaredCounts(r); ok && !scan.IsWhole(r.Cells[0]) {
			plan.declared = max(plan.declared, vertices)
			continue
		}
		if !shape.notNumbers && !scan.IsNumber(r.Cells[0]) && shape.longest > 1 && shape.mutual == shape.entries {
			continue
		}
		_, _, edges := scan.EndColumns(r.Cells)
		isVertex := func(cell string) bool { return shape.heads[cell] != nil || shape.lists(cell) }
		if !scan.HasText(r.Cells) || slices.ContainsFunc(r.Cells, isVertex) || edges && style.inner == 0 ||
			shape.notNumbers && s.opts.Header != Yes && !headed {
			return plan, false
		}
	}
	return plan, s.opts.Header == Auto || (s.opts.Header == Yes) == (len(above) > 0)
}

var listHeadings = regexp.MustCompile(`(?i)neighbo|adjacen|border|conflict|clash|target|friend|link|edge|connect|^(node|vertex|id|name|from)\b`)

func (shape listShape) lists(cell string) bool {
	for _, neighbors := range shape.heads {
		if _, found := slices.BinarySearch(neighbors, cell); found {
			return true
		}
	}
	return false
}

// judge reports whether the rows are lists, or could as well be.
func (shape listShape) judge(plan *listPlan, whole bool) bool {
	punctuated := plan.marker != "" || plan.inner != 0
	ragged := shape.longest-shape.shortest >= 2 || shape.shortest == 0
	plan.evident = !shape.notNumbers && (plan.marker == ":" && shape.entries > 0 || plan.inner != 0 && plan.inner != ',' && shape.longest > 1 || plan.inner == ',' && shape.longest > 2)
	switch {
	case plan.evident:
		return true
	case len(shape.heads) == shape.rows && shape.longest > 1 && shape.mutual >= 8 && 3*shape.mutual >= 2*shape.entries && (shape.unclean || whole && shape.inside < shape.entries):
		plan.doubt = "edges with weights, and some are amiss as lists"
		return true
	case len(shape.heads) < shape.rows || shape.unclean || shape.entries == 0, shape.longest < 2 && plan.marker != ":" && (shape.shortest > 0 || shape.mutual < shape.entries):
		return false
	case !whole:
		return shape.mutual > 0 && shape.mutual == shape.inside || (ragged || punctuated) && (!shape.notNumbers && plan.inner == 0 && ragged || 10*shape.inside > shape.entries)
	case shape.inside < shape.entries:
		return false
	case shape.mutual < shape.entries && !ragged && plan.inner == 0 && plan.marker != ":":
		plan.doubt = "edges with weights"
	}
	return true
}

// fit ranks the plans for one text: the more its cells name each other, and the
// less punctuation is left in them, the better.
func (shape listShape) fit(plan listPlan) float64 {
	fit := float64(shape.inside+shape.mutual+1)/float64(shape.entries+1) + 1/float64(shape.spaced+1) + float64(min(shape.entries, 1))
	if plan.above > 0 {
		fit += 1e-6
	}
	return fit
}

// planHeadless looks for the neighbors of each vertex in turn, under an optional
// count. The proof is that they all name each other.
func planHeadless(s *source) (listPlan, bool) {
	var rows [][]int64
	first := 0
	for i, line := range s.start.Lines {
		words := scan.SplitWords(nil, line)
		numbers, ok := scan.Naturals(words)
		if len(words) > 0 && scan.IsComment(words[0]) {
			continue
		} else if !ok && len(words) > 0 {
			return listPlan{}, false
		}
		if rows = append(rows, numbers); len(rows) == 1 {
			first = i + 1
		}
	}
	plan := listPlan{listStyle: listStyle{delimiter: chooseDelimiter(s.start, s.opts, &Report{}).delimiter}, headless: true, declared: -1}
	for _, counted := range []bool{true, false} {
		body := rows
		if plan.above, plan.declared = 0, -1; counted {
			if len(rows) == 0 || len(rows[0]) == 0 || len(rows[0]) > 2 {
				continue
			}
			body, plan.above, plan.declared = rows[1:], first, rows[0][0]
		}
		for plan.base = range int64(2) {
			if plan.fitsHeadless(body, s.start.Whole) {
				return plan, true
			}
		}
	}
	return listPlan{}, false
}

func (plan *listPlan) fitsHeadless(rows [][]int64, whole bool) bool {
	numbered := make([][]int32, len(rows))
	longest, pairs, used := 0, 0, 0
	for i, row := range rows {
		for _, v := range row {
			if v < plan.base || v > math.MaxInt32-1 || whole && v-plan.base >= int64(len(rows)) {
				return false
			}
			numbered[i], used = append(numbered[i], int32(v-plan.base+1)), i+1
		}
		if slices.Sort(numbered[i]); len(row) == 2 {
			pairs++
		}
		longest = max(longest, len(row))
	}
	if whole && plan.declared >= 0 && (plan.declared < int64(used) || plan.declared > int64(len(rows))) {
		return false
	}
	confirmed, refuted := checkMutual(numbered)
	if plan.doubt = ""; longest == 2 && !slices.ContainsFunc(rows, func(row []int64) bool { return len(row) == 1 }) {
		plan.doubt = "edges"
	}
	// For a triangle, the two readings agree.
	return confirmed && !refuted && (longest > 1 || plan.declared >= 0) && (plan.doubt == "" || pairs > 3 || used > pairs)
}
