package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The methods here look at a table that has been read for signs that its rows are
// not edges.

func (r *tableReader) raiseDoubts() error {
	p := r.plan
	if r.lone.rows > 0 {
		r.warn("%s with no second vertex, from line %d on: kept the first as a vertex", intake.Count(r.lone.rows, "row"), r.lone.first)
	}
	if r.uneven.rows > 0 && r.opts.Columns[0] == "" {
		r.warn("%s unlike the others, from line %d on: read each as one edge; --columns %d,%d confirms that, --format adjlist reads a vertex and its neighbors, and --format stu a group of items", intake.Count(r.uneven.rows, "row"), r.uneven.first, p.from+1, p.to+1)
	}
	if r.marked.rows > 0 {
		took := "comments"
		if p.named {
			took = "edges"
		}
		r.warn("%s starting with a comment mark could be either edges or comments, from line %d on: took them as %s; --comments no or --comments yes settles it", intake.Count(r.marked.rows, "row"), r.marked.first, took)
	}
	r.reportZeros(r.zero, p.flag, "edges")
	if err := r.refuseListLabels("for adjacency lists, give --format adjlist"); err != nil {
		return err
	}
	if r.opts.Columns[0] != "" || p.comments.line > 0 || p.sizes != nil && p.sizes.unlikeEdges {
		return nil
	}
	if p.mayBeLists() && r.opts.Format == "" && r.uneven.rows == 0 {
		r.warn("each line starts with another vertex, so the numbers after the second could be more neighbors: took them as weights; --format edgelist or --format adjlist settles it")
	}
	if !r.twoSided && r.opts.Bipartite == Auto && !p.named && r.twoKinds() {
		r.warn("columns %d and %d look like different kinds of thing, and were read as the two ends of an edge%s; --columns %[1]d,%[2]d confirms edges", p.from+1, p.to+1, p.membershipAdvice(p.headings))
	}
	for _, n := range p.titleNumbers {
		if r.fits(n) && (n <= 2*int64(r.most) || n == p.titleCount) && r.hasGaps(n) {
			r.warn("the title has the number %d, which may count vertices that no edge names: took only those that occur; a line \"%[1]d\" above the edges declares them", n)
		}
	}
	return nil
}

// reportZeros says what became of the rows whose value in a column denies them.
func (d *draft) reportZeros(zero tally, column int, keptAs string) {
	switch {
	case zero.rows > 0 && d.opts.DropZeros == Auto:
		d.warn("kept %s with a zero or a no in column %d as %s, from line %d on: --zeros drop leaves them out, --zeros keep confirms this", intake.Count(zero.rows, "row"), column+1, keptAs, zero.first)
	case zero.rows > 0 && d.opts.DropZeros == Yes:
		d.note("left out %s with a zero or a no in column %d", intake.Count(zero.rows, "row"), column+1)
	}
}

// mayBeLists reports whether the numbers beyond the ends could be neighbors.
func (p *tablePlan) mayBeLists() bool {
	if p.headings.Cells != nil || p.comments.headings != nil || p.comments.konect || len(p.rows) < 2 {
		return false
	}
	rows := slices.Clone(p.rows)
	for i, r := range rows {
		rows[i].Cells = slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" || strings.Trim(cell, "<->") == "" })
		if len(rows[i].Cells) == 0 {
			return false
		}
	}
	shape := shapeOf(rows)
	return shape.longest > 1 && len(shape.heads) == len(rows) && !shape.unclean && !shape.notNumbers
}

func (p *tablePlan) membershipAdvice(headings scan.Row) string {
	group, item := strconv.Itoa(p.from+1), strconv.Itoa(p.to+1)
	if headings.Cell(p.from) != "" && headings.Cell(p.to) != "" {
		name := intake.LegacyText(headings.Cell(p.to))
		stem := strings.TrimRight(name, "0123456789 _-.#")
		if columns := columnsNamed(headings.Cells, stem); len(columns) > 1 && !slices.Contains(columns, p.from) {
			name = stem // "Exam 1" would leave out "Exam 2"
		}
		group, item = intake.Excerpt(intake.LegacyText(headings.Cell(p.from))), intake.Excerpt(name)
	}
	return fmt.Sprintf("; if the rows say who belongs to what, --group %s --item %s joins the items that share a group (the item is what gets the color)", group, item)
}

// twoKinds reports whether no id is in both columns, or, since two sets of numbers
// can overlap, whether the headings name two things.
func (r *tableReader) twoKinds() bool {
	p := r.plan
	from, to := scan.HeadingKey(p.headings.Cell(p.from)), scan.HeadingKey(p.headings.Cell(p.to))
	_, twins := scan.TwinHeadings(from, to)
	headed := len(from) > 1 && len(to) > 1 && !strings.HasPrefix(from, to) && !strings.HasPrefix(to, from) && !twins
	if headed && p.numeric && r.listed() > 3 {
		return true
	}
	const mostCompared = 1 << 18
	uses, compared := map[int32][2]int{}, 0
	var repeated [2]bool
	for e := range r.edges() {
		for side, v := range [2]int32{e.U, e.V} {
			use := uses[v]
			if use[side]++; use[1-side] > 0 {
				return false
			}
			uses[v], repeated[side] = use, repeated[side] || use[side] > 1
		}
		if compared++; compared == mostCompared {
			break
		}
	}
	counted := p.sizes != nil && slices.Contains(p.sizes.numbers, r.listed())
	return !twins && !counted && (headed && compared > 2 || repeated[0] && repeated[1])
}

// hasGaps reports whether fewer than n plain ids occur.
func (r *tableReader) hasGaps(n int64) bool {
	seen := map[int32]bool{}
	for e := range r.edges() {
		seen[e.U], seen[e.V] = true, true
	}
	return int64(len(seen)) < n
}

// checkFirstRow settles whether a first row of text was an edge: it was if one
// of its labels comes again. Headings are usual in CSV and rare elsewhere, so
// only CSV is refused for want of proof.
func (r *tableReader) checkFirstRow() error {
	p := r.plan
	if !p.firstInDoubt || r.listed() < 2 || p.comments.line > 0 && p.comments.edges == r.listed() {
		return nil
	}
	var first *[2]int32
	for e := range r.edges() {
		if first == nil {
			first = &[2]int32{e.U, e.V}
		} else if slices.Contains(first[:], e.U) || slices.Contains(first[:], e.V) {
			return nil
		}
	}
	doubt := fmt.Sprintf("%s could be headings or an edge, since no other row has either name", p.rows[0])
	if p.delimiter == scan.Blanks {
		r.warn("line %d: %s: took it as an edge; --header yes or --header no settles it", p.rows[0].Line, doubt)
		return nil
	}
	return intake.AtLine(p.rows[0].Line, fmt.Errorf("%s: say which with --header yes or --header no%s", doubt, p.membershipAdvice(p.rows[0])))
}
