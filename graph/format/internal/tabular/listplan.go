package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listPlan is what the start of a text says about it as adjacency lists.
type listPlan struct {
	listStyle
	head          scan.Head
	declared      int64 // vertices, or -1
	neighborsOnly bool  // a line has only the neighbors, of the vertices from base on
	base          int64
	evident       bool // the punctuation alone shows lists
	evidence      build.Evidence
	fit           float64
	doubt         error
}

// findLists judges a text by how its lines name each other. For a text that is said
// to be lists, the plan is the best there is.
func findLists(t *sample) build.Reading {
	named := t.Format == listFormat || t.Ending == ".adjlist" // of the format's endings, only this one is taken as proof
	literal := t.NumericIDs == build.No || slices.ContainsFunc(t.Sample.Words(), func(words [][]byte) bool {
		return fillsList(strings.TrimSuffix(string(words[0]), ":"))
	})
	best := listPlan{listStyle: listStyle{delimiter: scan.Blanks, literal: literal}, declared: -1, fit: -1}
	for _, style := range listStyles(t) {
		style.literal = literal
		if plan, ok := style.plan(t, named); ok && plan.beats(best) {
			best = plan
		}
	}
	if neighborsOnly := planNeighborsOnly(t); neighborsOnly.evidence > best.evidence {
		best = neighborsOnly
	}
	reading := build.Reading{What: "adjacency lists", Evidence: best.evidence, Read: func() error { return best.read(t) }}
	switch {
	case named:
		reading.Evidence = build.Proven
	case best.doubt != nil:
		reading.Doubt = best.doubt
	case best.evidence == build.Possible && best.evident:
		reading.Doubt = errors.New("the lines could be adjacency lists or the rows of a matrix: say which with --format adjlist or --format matrix")
	case best.evidence > build.None && best.evidence < build.Strong && !best.evident:
		reading.Doubt = errors.New("the lines look like adjacency lists, but some do not list each other: " +
			"correct them, and remove any counts or remarks; --format adjlist takes each word after the first as a neighbor")
	}
	return reading
}

// beats prefers a plan with some evidence to one with none, and otherwise the better fit.
func (plan listPlan) beats(other listPlan) bool {
	if explains := plan.evidence > build.None; explains != (other.evidence > build.None) {
		return explains
	}
	return plan.fit > other.fit
}

// plan reports false if the sample is not written in the style.
func (st listStyle) plan(t *sample, named bool) (listPlan, bool) {
	rows := st.rows(t)
	plan := listPlan{listStyle: st, declared: -1, head: scan.Head{Body: rows}}
	if t.Header != build.No {
		plan.head = scan.FindHead(rows, nil, st.unlikeLists(t, rows, named))
	}
	body := plan.head.Body
	above := rows[:len(rows)-len(body)]
	underCorner := len(above) > 0 && above[len(above)-1].Cells[0] == "" // as in a matrix
	missplit := func(r scan.Row) bool { return r.Stray || strings.Contains(r.Cells[0], "\t") && t.Delimiter == 0 }
	if len(body) == 0 || underCorner && !named || t.Header == build.Yes && len(above) == 0 || slices.ContainsFunc(body, missplit) {
		return plan, false
	}
	for _, r := range above {
		if numbers, ok := scan.Naturals(r.Cells); ok {
			plan.declared = max(plan.declared, numbers[0])
		} else if vertices, _, _ := declaredCounts(r); onlyCounts(r) {
			plan.declared = max(plan.declared, vertices)
		}
	}
	shape := shapeOf(body)
	once, chained := st.markers(t, body)
	if chained && !named && shape.mutual < shape.entries || !st.captionFits(above, shape) {
		return plan, false // the lines may be paths, or the caption part of the names
	}
	plan.evident = shape.isEvident(st, once)
	plan.evidence = shape.judge(plan, t.Sample.Whole)
	plan.fit = shape.fit(plan, once)
	if st.marker == "" {
		plan.doubt = plan.doubtUnmarked(t, shape)
	}
	return plan, true
}

// doubtUnmarked returns what the top of the text leaves open, where no marker follows the vertices.
func (plan listPlan) doubtUnmarked(t *sample, shape listShape) error {
	headings := plan.head.Headings
	headedOtherwise := len(headings.Cells) > 1 && !namesLists(headings)
	if headedOtherwise && shape.mutual < shape.entries && (plan.evident || plan.delimiter != scan.Blanks) {
		return intake.AtLine(headings.Line, errors.New("the rows could be adjacency lists, or say who belongs to what: "+
			"say which with --format adjlist, or with --group and --item"))
	}
	first, rest := plan.head.Body[0], plan.head.Body[1:]
	name := first.Cells[0]
	oneWord := len(first.Cells) == 1 && !strings.Contains(name, "\u00a0")
	if t.Header == build.Auto && headings.Cells == nil && oneWord && !shapeOf(rest).named[name] && !sharesStem(name, rest) {
		return intake.AtLine(first.Line, fmt.Errorf("%s could be a title or a vertex without neighbors: say which with --header yes or --header no",
			intake.Excerpt(name)))
	}
	return nil
}

// markers reports whether each row has the marker once, after a vertex, and whether
// any has it between its neighbors too.
func (st listStyle) markers(s *sample, rows []scan.Row) (once, chained bool) {
	if st.marker == "" {
		return false, false
	}
	once = true
	for _, r := range rows {
		head, rest, found := bytes.Cut(s.Sample.Lines[r.Line-1], []byte(st.marker))
		again := bytes.Contains(rest, []byte(st.marker))
		once = once && found && !again && !bytes.ContainsAny(head, ",;\t")
		chained = chained || again && st.marker != ":"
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

// unlikeLists returns the test for the rows above the lists: counts that fit, or words that name no vertex.
func (st listStyle) unlikeLists(t *sample, rows []scan.Row, named bool) scan.HeadTest {
	return func(r scan.Row, below []scan.Row) bool {
		above := rows[:len(rows)-len(below)]
		if len(above) > mostHeadRows || len(r.Cells) > 1000 {
			return false
		}
		if numbers, ok := scan.Naturals(r.Cells); ok {
			// One number that counts the lines is more likely that than a vertex without neighbors.
			countsLines := len(numbers) == 1 && numbers[0] == int64(len(below))
			return countsLines && st.marker == "" && !named || countsLists(r, numbers, below, t.Sample.Whole)
		}
		if _, _, counts := declaredCounts(r); counts && !scan.IsWhole(r.Cells[0]) {
			return true
		}
		isNeighbor := func(other scan.Row) bool { return other.Line != r.Line && slices.Contains(r.Cells[1:], other.Cells[0]) }
		return scan.HasText(r.Cells) && !slices.ContainsFunc(above, isNeighbor) && st.isTitle(t, r, above, below)
	}
}

// countsLists reports whether a row of numbers fits the lists below it as their counts, and not as one of them.
func countsLists(r scan.Row, numbers []int64, below []scan.Row, whole bool) bool {
	lines := int64(len(below))
	beyondSample := !whole && len(numbers) == 1 && numbers[0] > lines
	if len(numbers) > 2 || numbers[0] != lines && !beyondSample {
		return false
	}
	with, without := shapeOf(slices.Concat([]scan.Row{r}, below)), shapeOf(below)
	return len(with.heads) < with.rows || with.cellTwice || without.inside+without.mutual >= with.inside+with.mutual-len(numbers)+1
}

// isTitle judges a row that has text, and is one of those above the lists.
func (st listStyle) isTitle(t *sample, r scan.Row, above, below []scan.Row) bool {
	shape := shapeOf(below)
	if !shape.notNumbers && !scan.IsNumber(r.Cells[0]) && shape.longest > 1 && shape.mutual == shape.entries {
		return true
	}
	_, _, headsEdges := scan.EndColumns(r.Cells)
	if headsEdges && st.inner == 0 || slices.ContainsFunc(r.Cells, func(cell string) bool { return shape.named[cell] }) {
		return false
	}
	last := above[len(above)-1]
	byFlag := t.Header == build.Yes && (len(above) == 1 || len(last.Cells) > 1)
	apart := below[0].Line > last.Line+1 && below[min(1, len(below)-1)].Line <= below[0].Line+1 && !sharesStem(r.Cells[0], below)
	sentence := len(r.Cells) > 1 && shape.inside == shape.entries || r.Stray || strings.Count(r.Cells[0], " ") > min(shape.spaced, 1)
	return !shape.notNumbers || byFlag || namesLists(last) || sentence || apart
}

var vertexHeading = regexp.MustCompile(`(?i)^(node|vertex|id|name|from)\b`)

func namesLists(r scan.Row) bool {
	text := strings.Join(r.Cells, " ")
	return vertexHeading.MatchString(text) || scan.LinkHeading.MatchString(text)
}
