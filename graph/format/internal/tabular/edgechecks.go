package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The doubts here take all of the file to settle.

// checkKinds refuses columns that hold two kinds of thing, such as students and exams.
func (r *edgeReader) checkKinds() error {
	p := r.plan
	from, to := scan.HeadingKey(p.headings.Cell(p.from)), scan.HeadingKey(p.headings.Cell(p.to))
	counted := p.declared.line > 0 || p.sizes != nil && (p.sizes.unlikeEdges || slices.Contains(p.sizes.numbers, r.Listings()))
	if len(p.Body) == 0 || r.Bipartite != build.Auto || r.TwoSided || r.Columns[0] != "" || counted || p.isSure(p.headings) {
		return nil
	}
	headed := len(from) > 1 && len(to) > 1 && !strings.HasPrefix(from, to) && !strings.HasPrefix(to, from)
	const mostCompared = 1 << 18
	uses := map[int32][2]int{} // of each vertex, by column
	var repeated [2]bool       // some vertex is in the column twice
	apart, ascending := true, true
	compared := 0
	for e := range r.Edges() {
		for side, v := range [2]int32{e.U, e.V} {
			use := uses[v]
			use[side]++
			uses[v] = use
			repeated[side] = repeated[side] || use[side] > 1
			apart = apart && use[1-side] == 0
		}
		ascending = ascending && e.U < e.V
		compared++
		if compared == mostCompared || !apart && (!ascending || !headed) {
			break
		}
	}
	// Two sets of numbers can overlap, and then only the headings tell.
	byHeadings := headed && r.Listings() > 2 && (apart || p.numeric && !ascending)
	sameStem := stemOf(p.Body[0].Cell(p.from)) == stemOf(p.Body[0].Cell(p.to))
	byCells := apart && !sameStem && len(uses) > 3 && repeated[0] && repeated[1]
	if byHeadings || byCells {
		return fmt.Errorf("columns %d and %d look like different kinds of thing%s; if each row is an edge, give --columns %[1]d,%[2]d",
			p.from+1, p.to+1, p.membershipAdvice(p.headings))
	}
	return nil
}

// checkFirstRow settles whether a first row of text was an edge. It was if one of its labels
// comes again, or is numbered like another. In an edge list, which seldom has headings, it also
// was if no other label comes twice.
func (r *edgeReader) checkFirstRow() error {
	p := r.plan
	hasHead := p.headings.Cells != nil || p.declared.headings != nil || p.sizes != nil
	countAgrees := p.declared.line > 0 && p.declared.edges == r.Listings()
	if p.Header != build.Auto || hasHead || countAgrees || r.Listings() < 2 || len(p.Body) == 0 || p.numericEnds(p.Body[0]) == 2 {
		return nil
	}
	row := p.Body[0]
	numberedAlike := sharesStem(row.Cell(p.from), p.Body[1:]) && sharesStem(row.Cell(p.to), p.Body[1:])
	noLabelTwice := int64(len(r.Labels())) == 2*r.Listings()
	if numberedAlike || p.delimiter == scan.Blanks && noLabelTwice {
		return nil
	}
	var first *[2]int32
	for e := range r.Edges() {
		if first == nil {
			first = &[2]int32{e.U, e.V}
		} else if slices.Contains(first[:], e.U) || slices.Contains(first[:], e.V) {
			return nil
		}
	}
	return intake.AtLine(row.Line, fmt.Errorf("%s could be headings or an edge, since no other row has either name: "+
		"say which with --header yes or --header no%s", row, p.membershipAdvice(row)))
}

// warnOfTitles looks for a number in a title that may count isolated vertices.
func (r *edgeReader) warnOfTitles() {
	for _, title := range r.plan.Titles {
		n, _, _ := declaredCounts(title)
		if r.plan.declared.line == 0 && r.Fits(n) && r.hasGaps(n) {
			r.Warn("the title has the number %d, which may count vertices that no edge names: "+
				"took only those that occur; a line \"%[1]d\" above the edges declares them", n)
		}
	}
}

// hasGaps reports whether fewer than n plain ids occur.
func (r *edgeReader) hasGaps(n int64) bool {
	seen := map[int32]bool{}
	for e := range r.Edges() {
		seen[e.U], seen[e.V] = true, true
	}
	return int64(len(seen)) < n
}
