package format

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listPlan is what the start of a text says about it as adjacency lists.
type listPlan struct {
	listStyle
	above    int   // lines that are not lists
	declared int64 // vertices, or -1
	headless bool  // a line has only the neighbors, of the vertices from base on
	base     int64
	evident  bool   // the punctuation alone shows lists
	doubt    string // what else the lines could as well be
	rival    Format // that reads them so, if not an edge list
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
			once, chained := style.markers(s, rows[above:])
			if chained && !named && shape.mutual < shape.entries || !style.captionFits(rows[:above], shape) {
				continue // the lines may be paths, or the caption part of the names
			}
			lists := shape.judge(&candidate, s.start.Whole, once)
			if score := shape.fit(candidate, once); lists && !found || lists == found && score > best {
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

// countsWeightedEdges reports whether the first line is "n m", above m lines of three words.
func countsWeightedEdges(s *source) bool {
	lines := s.words()
	if len(lines) == 0 || len(lines[0]) != 2 || !s.start.Whole {
		return false
	}
	counts, ok := scan.Naturals(lines[0])
	return ok && counts[1] == int64(len(lines)-1) && !slices.ContainsFunc(lines[1:], func(words [][]byte) bool { return len(words) != 3 })
}

// markers reports whether each row has the marker once, after a vertex, and whether
// any has it between its neighbors too.
func (st listStyle) markers(s *source, rows []scan.Row) (once, chained bool) {
	once = st.marker != ""
	for i := 0; i < len(rows) && st.marker != ""; i++ {
		head, rest, found := bytes.Cut(s.start.Lines[rows[i].Line-1], []byte(st.marker))
		again := bytes.Contains(rest, []byte(st.marker))
		once, chained = once && found && !again && !bytes.ContainsAny(head, ",;\t"), chained || again && st.marker != ":"
	}
	return once, chained
}

var plainCaption = regexp.MustCompile(`(?i)^$|vert|node|neighbo|adjacen`)

// captionFits reports whether the words before each vertex are no part of its name,
// and no row that has them is taken for a title.
func (st listStyle) captionFits(above []scan.Row, shape listShape) bool {
	return (shape.mutual > 0 || plainCaption.MatchString(st.caption)) &&
		(st.caption == "" || !slices.ContainsFunc(above, func(r scan.Row) bool { return !r.Stray }))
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
			if onlyCounts(r) {
				plan.declared = max(plan.declared, vertices)
			}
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
func (shape listShape) judge(plan *listPlan, whole, marked bool) bool {
	punctuated := plan.marker != "" || plan.inner != 0
	ragged := shape.longest-shape.shortest >= 2 || shape.shortest == 0
	plan.evident = shape.isEvident(plan.listStyle, marked)
	switch {
	case plan.evident && shape.unclean && shape.longest > 1 && shape.mutual < shape.inside:
		plan.doubt, plan.rival = "the rows of a matrix", AdjacencyMatrix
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
	case shape.mutual < shape.entries && !ragged && (plan.inner == 0 || plan.inner == scan.Blanks) && plan.marker != ":":
		plan.doubt = "edges with weights"
	}
	return true
}

// isEvident reports whether the punctuation shows lists, even if some neighbors have no line.
func (shape listShape) isEvident(st listStyle, marked bool) bool {
	tidy := len(shape.heads) == shape.rows && !shape.unclean
	switch {
	case st.inner == ',' || st.inner == scan.Blanks: // two may be an id and a weight, or one number
		return tidy && !shape.notNumbers && shape.longest > 2
	case st.inner != 0:
		return tidy && !shape.notNumbers && shape.longest > 1
	case st.marker == ":" && !shape.notNumbers:
		return shape.entries > 0
	case !marked || !tidy || shape.inside == 0:
		return false
	case st.marker == ":":
		return st.delimiter != scan.Blanks || shape.spaced == 0
	}
	return (st.delimiter == ',' || st.delimiter == ';') && shape.longest > 1 // blanks may come before a weight
}

// fit ranks the plans for one text: the more its cells name each other, and the
// less punctuation is left in them, the better.
func (shape listShape) fit(plan listPlan, marked bool) float64 {
	fit := float64(shape.inside+shape.mutual+1)/float64(shape.entries+1) + 1/float64(shape.spaced+1) + float64(min(shape.entries, 1))
	if marked {
		fit++
	}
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
