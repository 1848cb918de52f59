package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The methods here look for signs that the rows of a table are not edges.

var (
	markedID = regexp.MustCompile(`:(\s|$)|->|=>|\s--\s`)
	listedID = regexp.MustCompile(`^[^\s(]+[,;]\S*$`)
)

// hasListMarkers reports whether the punctuation of adjacency lists would end up in
// the labels: a marker in all first ids and no second, or a list after an arrow.
func (p *edgePlan) hasListMarkers() bool {
	unmarked := func(r scan.Row) bool {
		return !markedID.MatchString(r.Cell(p.from)) || markedID.MatchString(r.Cell(p.to))
	}
	listed := func(r scan.Row) bool { return listedID.MatchString(r.Cell(p.to)) }
	arrows := p.delimiter == scan.Blanks && p.to == p.from+2
	return p.headings.Cells == nil && (!slices.ContainsFunc(p.Body, unmarked) || arrows && slices.ContainsFunc(p.Body, listed))
}

// checkIDs refuses a sample whose ends are no vertices at all.
func (p *edgePlan) checkIDs() error {
	if len(p.Body) == 0 || p.Columns[0] != "" {
		return nil
	}
	first := p.Body[0]
	id := first.Cell(p.from)
	number, colon := strings.CutSuffix(id, ":")
	figures := !p.Named && p.NumericIDs != build.No && scan.All(p.Body, func(r scan.Row) bool { return allMarks(r.Cells, false) })
	fractions := slices.DeleteFunc(slices.Clone(p.Body), func(r scan.Row) bool { return p.numericEnds(r) > 0 })
	negative := func(r scan.Row) bool {
		return strings.HasPrefix(r.Cell(p.from), "-") || strings.HasPrefix(r.Cell(p.to), "-")
	}
	var err error
	switch {
	case opensBracket(id) && strings.ContainsAny(id[:1], "([{") && p.Delimiter == 0 && p.delimiter != '\t' && !p.Named:
		err = fmt.Errorf("the id %s opens a bracket: remove the brackets around the pairs, or keep them in the labels by giving --delimiter", intake.Excerpt(id))
	case (colon && scan.IsWhole(number) || p.hasListMarkers()) && p.NumericIDs != build.No:
		err = fmt.Errorf("%s looks like a vertex and its neighbors, and a table must have an edge in each row: give --format adjlist, or keep the punctuation in the labels with --ids text", first)
	case figures && 2*len(fractions) > len(p.Body) && (p.width > 3 || slices.ContainsFunc(fractions, negative)):
		err = fmt.Errorf("%s starts with coordinates or measurements, not with two vertices: remove those columns, or name the ends with --columns", first)
	case len(p.Body) > 1 && scan.HeadingKey(first.Cell(p.to)) == "" && p.width > p.to+1 && p.allIn(p.to, func(cell string) bool { return cell != "" && cell == first.Cell(p.to) }):
		err = fmt.Errorf("%s has a sign where the second vertex should be: write a vertex and its neighbors as in \"1: 2 3\", or name the ends with --columns", first)
	case p.width > p.to+3 && p.headings.Cells == nil && allMarks(p.Body[len(p.Body)-1].Cells, false):
		err = fmt.Errorf("%s has %d numbers, and an edge only two ends: name those with --columns", first, p.width-p.from)
	}
	return intake.AtLine(first.Line, err)
}

// doubt returns what the sample leaves open.
func (p *edgePlan) doubt() error {
	for _, r := range p.Titles {
		line, from, to := strings.Join(r.Used(), " "), r.Cell(p.from), r.Cell(p.to)
		known := scan.Filled(r.Cells) == p.width && (p.ids[from] && !scan.IsWhole(from) || p.ids[to] && !scan.IsWhole(to))
		if (known || edgeLike.MatchString(line) && !dateLike.MatchString(line)) && p.Header != build.Yes {
			return intake.AtLine(r.Line, fmt.Errorf("%s looks like an edge, but not like the rows below it: correct it, or pass over it with --header yes", r))
		}
	}
	if len(p.Body) > 0 && p.Columns[0] == "" {
		if err := p.doubtColumns(); err != nil {
			return intake.AtLine(cmp.Or(p.Headings.Line, p.Body[0].Line), err)
		}
	}
	if !p.overlap(p.from, p.to) && p.rival != 0 {
		return p.delimiterDoubt()
	}
	// Programs write these, ours among them, and add no notes.
	if slices.Equal(p.Headings.Cells, []string{"source", "target"}) || p.declared.line > 0 {
		return p.doubtGaps()
	}
	return cmp.Or(p.doubtGaps(), p.doubtAsides(p.Body, p.from, p.to), p.doubtPlaceholders())
}

// doubtPlaceholders looks for a second end such as NA, beside vertices that have no other row.
func (p *edgePlan) doubtPlaceholders() error {
	at := slices.IndexFunc(p.Body, func(r scan.Row) bool { return scan.IsPlaceholder(r.Cell(p.to)) })
	if at < 0 || p.NumericIDs == build.No {
		return nil
	}
	r := p.Body[at]
	if scan.SharesCell(scan.Row{Cells: []string{r.Cell(p.from)}}, slices.Delete(slices.Clone(p.Body), at, at+1)) {
		return nil
	}
	return intake.AtLine(r.Line, fmt.Errorf("%s could be a vertex, or could say that there is none: empty such cells, or keep it with --ids text", intake.Excerpt(r.Cell(p.to))))
}

// shared returns the share of the rows whose cell in one column is in another column too.
func (p *edgePlan) shared(one, other int) float64 {
	seen, rows := map[string]bool{}, 0
	for _, r := range p.Body {
		seen[r.Cell(other)] = r.Cell(other) != ""
	}
	for _, r := range p.Body {
		if seen[r.Cell(one)] {
			rows++
		}
	}
	return float64(rows) / float64(max(1, len(p.Body)))
}

// Two columns overlap if they share an id, and join if they share many.
func (p *edgePlan) overlap(one, other int) bool { return p.shared(one, other) > 0 }
func (p *edgePlan) joins(one, other int) bool   { return p.shared(one, other)+p.shared(other, one) > 1 }

// doubtColumns looks for a further column that could as well hold vertices.
func (p *edgePlan) doubtColumns() error {
	choose := fmt.Errorf("columns %d and %d of %d need not be the ends of an edge: name the two with --columns, or give --delimiter if a label was cut", p.from+1, p.to+1, p.width)
	sure := p.isSure(p.headings)
	joined := !p.numeric && p.overlap(p.from, p.to)
	if p.headings.Cells != nil && p.width > p.to+3 && !sure && !joined {
		return fmt.Errorf("none of the headings %s says that its column holds an end of an edge: name the two with --columns", p.Headings)
	}
	_, twins := scan.TwinHeadings("end"+p.headings.Cell(p.to), "end"+p.headings.Cell(p.to+1))
	if !sure && p.width > p.to+1 && p.declared.line == 0 && (twins || !p.overlap(p.from, p.to) && len(p.Body) > 3 && p.joins(p.to, p.to+1)) && !p.joins(p.from, p.to) {
		advice := ""
		if len(slices.CompactFunc(slices.Clone(p.Body), func(a, b scan.Row) bool { return a.Cell(p.from) == b.Cell(p.from) })) == len(p.Body) && twins {
			advice = p.membershipAdvice(p.headings)
		}
		return fmt.Errorf("column %d may be a time or an id, since columns %d and %d look more like the ends of an edge: name the two with --columns%s", p.from+1, p.to+1, p.to+2, advice)
	}
	for column := range p.width {
		heading := stemOf(p.headings.Cell(column))
		text := !p.allIn(column, func(cell string) bool {
			return isAmount(cell) || scan.IsPlaceholder(cell) || strings.HasPrefix(cell, "{") || strings.Trim(cell, "<->") == ""
		})
		ids := !p.allIn(column, func(cell string) bool { return !p.ids[cell] || isAmount(cell) })
		switch {
		case column == p.from || column == p.to:
		case heading != "" && heading == stemOf(p.headings.Cell(p.to)), ids && !p.Named:
			advice := "; for a vertex and its neighbors, give --format adjlist"
			if !p.overlap(p.from, p.to) && p.headings.Cells != nil {
				advice = p.membershipAdvice(p.headings)
			} else if !p.overlap(p.from, p.to) {
				advice = ""
			}
			return fmt.Errorf("column %d has vertices too: name the two ends of an edge with --columns%s", column+1, advice)
		case text && !sure && !joined && !p.numeric:
			return choose
		}
	}
	if p.Format == "" && p.numeric && p.width > p.to+1 && p.headings.Cell(p.to+1) == "" && p.declared.line == 0 && (p.sizes == nil || !p.sizes.unlikeEdges) && p.mayBeLists() {
		return errors.New("each line starts with another vertex, so the numbers after the second could be weights or more neighbors: say which with --format edgelist or --format adjlist")
	}
	return nil
}

// stemOf returns a label or a heading without its number.
func stemOf(text string) string { return strings.TrimRight(text, "0123456789 _-.#") }

// mayBeLists reports whether each row has a first id of its own, and then either
// nothing but other ids, or more of them than some other rows have.
func (p *edgePlan) mayBeLists() bool {
	heads, lengths, known, longest := map[string]bool{}, map[int]bool{}, true, 0
	distinct := scan.All(p.mayBeEdges(), func(r scan.Row) bool {
		cells := slices.DeleteFunc(slices.Clone(r.Cells[min(p.from, len(r.Cells)):]), func(cell string) bool { return strings.Trim(cell, "<->") == "" })
		_, numbers := scan.Naturals(cells)
		fresh := !heads[r.Cell(p.from)]
		heads[r.Cell(p.from)], lengths[len(cells)], longest = true, true, max(longest, len(cells))
		known = known && !slices.ContainsFunc(cells, func(cell string) bool { return !p.ids[cell] })
		return numbers && fresh && len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
	})
	return distinct && len(heads) > 1 && longest > 2 && (known || len(lengths) > 1 && !p.optionalWeights || len(lengths) > 2)
}

// doubtGaps tells a row that only lists a vertex from one whose second end is that of the row above.
func (p *edgePlan) doubtGaps() error {
	seen := map[string]bool{}
	var gap scan.Row
	for _, r := range p.Body {
		from, to := r.Cell(p.from), r.Cell(p.to)
		if to == "" && seen[from] && gap.Cells == nil {
			gap = r
		} else if to != "" && gap.Cells != nil && len(gap.Cells) > p.to && p.FillDown == build.Auto {
			return intake.AtLine(gap.Line, fmt.Errorf("the row %s has no second vertex: fill in the cell, or give --blanks fill if it is that of the row above, or --blanks skip", gap))
		}
		seen[from], seen[to] = true, true
	}
	return nil
}

// The doubts below take all of the file to settle.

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
	uses, compared, apart, ascending := map[int32][2]int{}, 0, true, true
	var repeated [2]bool
	for e := range r.Edges() {
		for side, v := range [2]int32{e.U, e.V} {
			use := uses[v]
			use[side]++
			uses[v], repeated[side], apart = use, repeated[side] || use[side] > 1, apart && use[1-side] == 0
		}
		ascending = ascending && e.U < e.V
		compared++
		if compared == mostCompared || !apart && (!ascending || !headed) {
			break
		}
	}
	// Two sets of numbers can overlap, and then only the headings tell.
	kin := stemOf(p.Body[0].Cell(p.from)) == stemOf(p.Body[0].Cell(p.to))
	if headed && r.Listings() > 2 && (apart || p.numeric && !ascending) || apart && !kin && len(uses) > 3 && repeated[0] && repeated[1] {
		return fmt.Errorf("columns %d and %d look like different kinds of thing%s; if each row is an edge, give --columns %[1]d,%[2]d", p.from+1, p.to+1, p.membershipAdvice(p.headings))
	}
	return nil
}

func (p *edgePlan) membershipAdvice(headings scan.Row) string {
	group, item := strconv.Itoa(p.from+1), strconv.Itoa(p.to+1)
	if headings.Cell(p.from) != "" && headings.Cell(p.to) != "" {
		name := intake.LegacyText(headings.Cell(p.to))
		if columns := columnsNamed(headings.Cells, stemOf(name)); len(columns) > 1 && !slices.Contains(columns, p.from) {
			name = stemOf(name) // "Exam 1" would leave out "Exam 2"
		}
		group, item = intake.Excerpt(intake.LegacyText(headings.Cell(p.from))), intake.Excerpt(name)
	}
	return fmt.Sprintf("; if the rows say who belongs to what, --group %s --item %s joins the items that share a group (the item is what gets the color)", group, item)
}

// checkFirstRow settles whether a first row of text was an edge. It was if one of its labels
// comes again, or is numbered like another. In an edge list, which seldom has headings, it also
// was if no other label comes twice.
func (r *edgeReader) checkFirstRow() error {
	p := r.plan
	if p.Header != build.Auto || p.headings.Cells != nil || p.declared.headings != nil || p.sizes != nil || r.Listings() < 2 ||
		len(p.Body) == 0 || p.numericEnds(p.Body[0]) == 2 || p.declared.line > 0 && p.declared.edges == r.Listings() {
		return nil
	}
	row := p.Body[0]
	if hasKin(row.Cell(p.from), p.Body[1:]) && hasKin(row.Cell(p.to), p.Body[1:]) || p.delimiter == scan.Blanks && int64(len(r.Labels())) == 2*r.Listings() {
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
	return intake.AtLine(row.Line, fmt.Errorf("%s could be headings or an edge, since no other row has either name: say which with --header yes or --header no%s", row, p.membershipAdvice(row)))
}

// hasKin reports whether some cell below differs from a label only in its number.
func hasKin(label string, below []scan.Row) bool {
	stem := stemOf(label)
	return !scan.All(below, func(r scan.Row) bool {
		return !slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" && stemOf(cell) == stem })
	})
}

// warnOfTitles looks for a number in a title that may count isolated vertices.
func (r *edgeReader) warnOfTitles() {
	for _, title := range r.plan.Titles {
		n, _, _ := declaredCounts(title)
		if r.plan.declared.line == 0 && r.Fits(n) && r.hasGaps(n) {
			r.Warn("the title has the number %d, which may count vertices that no edge names: took only those that occur; a line \"%[1]d\" above the edges declares them", n)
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
