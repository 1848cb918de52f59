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
	marked := p.allIn(p.from, markedID.MatchString) && !scan.AnyIn(p.Body, p.to, markedID.MatchString)
	arrows := p.delimiter == scan.Blanks && p.to == p.from+2
	return p.headings.Cells == nil && (marked || arrows && scan.AnyIn(p.Body, p.to, listedID.MatchString))
}

// hasCoordinates reports whether the rows are all numbers, and most have no whole one for an end.
func (p *edgePlan) hasCoordinates() bool {
	if p.Named || p.NumericIDs == build.No || !scan.All(p.Body, allAmounts) {
		return false
	}
	fractions := scan.Where(p.Body, func(r scan.Row) bool { return p.numericEnds(r) == 0 })
	negative := func(cell string) bool { return strings.HasPrefix(cell, "-") }
	return 2*len(fractions) > len(p.Body) && (p.width > 3 || scan.AnyIn(fractions, p.from, negative) || scan.AnyIn(fractions, p.to, negative))
}

// hasSignForEnd reports whether every row has the same punctuation for its second end, and more after it.
func (p *edgePlan) hasSignForEnd() bool {
	sign := p.Body[0].Cell(p.to)
	isSign := sign != "" && scan.HeadingKey(sign) == ""
	return isSign && len(p.Body) > 1 && p.width > p.to+1 && p.allIn(p.to, func(cell string) bool { return cell == sign })
}

// checkIDs refuses a sample whose ends are no vertices at all.
func (p *edgePlan) checkIDs() error {
	if len(p.Body) == 0 || p.Columns[0] != "" {
		return nil
	}
	first := p.Body[0]
	id := first.Cell(p.from)
	number, colon := strings.CutSuffix(id, ":")
	var err error
	switch {
	case opensBracket(id) && strings.ContainsAny(id[:1], "([{") && p.Delimiter == 0 && p.delimiter != '\t' && !p.Named:
		err = fmt.Errorf("the id %s opens a bracket: remove the brackets around the pairs, or keep them in the labels by giving --delimiter",
			intake.Excerpt(id))
	case (colon && scan.IsWhole(number) || p.hasListMarkers()) && p.NumericIDs != build.No:
		err = fmt.Errorf("%s looks like a vertex and its neighbors, and a table must have an edge in each row: "+
			"give --format adjlist, or keep the punctuation in the labels with --ids text", first)
	case p.hasCoordinates():
		err = fmt.Errorf("%s starts with coordinates or measurements, not with two vertices: remove those columns, or name the ends with --columns", first)
	case p.hasSignForEnd():
		err = fmt.Errorf("%s has a sign where the second vertex should be: write a vertex and its neighbors as in \"1: 2 3\", or name the ends with --columns",
			first)
	case p.width > p.to+3 && p.headings.Cells == nil && allAmounts(p.Body[len(p.Body)-1]):
		err = fmt.Errorf("%s has %d numbers, and an edge only two ends: name those with --columns", first, p.width-p.from)
	}
	return intake.AtLine(first.Line, err)
}

// doubt returns what the sample leaves open.
func (p *edgePlan) doubt() error {
	for _, r := range p.Titles {
		line := strings.Join(r.Used(), " ")
		from, to := r.Cell(p.from), r.Cell(p.to)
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
	if !p.overlap(p.from, p.to) && p.tiedDelimiter != 0 {
		return p.delimiterDoubt()
	}
	// Programs write these, ours among them, and add no notes.
	if slices.Equal(p.Headings.Cells, []string{"source", "target"}) || p.declared.line > 0 {
		return p.doubtGaps()
	}
	return cmp.Or(p.doubtGaps(), p.doubtStrayRows(p.Body, p.from, p.to), p.doubtPlaceholders())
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
	return intake.AtLine(r.Line, fmt.Errorf("%s could be a vertex, or could say that there is none: empty such cells, or keep it with --ids text",
		intake.Excerpt(r.Cell(p.to))))
}

// shared returns the fraction of the rows whose cell in one column is in another column too.
func (p *edgePlan) shared(one, other int) float64 {
	seen := map[string]bool{}
	for _, r := range p.Body {
		seen[r.Cell(other)] = r.Cell(other) != ""
	}
	rows := scan.Where(p.Body, func(r scan.Row) bool { return seen[r.Cell(one)] })
	return float64(len(rows)) / float64(max(1, len(p.Body)))
}

// Two columns overlap if they share an id, and overlap much if they share over half on average.
func (p *edgePlan) overlap(one, other int) bool { return p.shared(one, other) > 0 }
func (p *edgePlan) overlapMuch(one, other int) bool {
	return p.shared(one, other)+p.shared(other, one) > 1
}

// doubtColumns looks for a further column that could as well hold vertices.
func (p *edgePlan) doubtColumns() error {
	// Headings can show which columns are the ends, and so can names that occur in both.
	shown := p.isSure(p.headings) || !p.numeric && p.overlap(p.from, p.to)
	if p.headings.Cells != nil && p.width > p.to+3 && !shown {
		return fmt.Errorf("none of the headings %s says that its column holds an end of an edge: name the two with --columns", p.Headings)
	}
	if err := p.doubtFirstColumn(); err != nil {
		return err
	}
	for column := range p.width {
		switch {
		case column == p.from || column == p.to:
		case p.hasVertices(column):
			return fmt.Errorf("column %d has vertices too: name the two ends of an edge with --columns%s", column+1, p.adviceOnThirdColumn())
		case !shown && !p.numeric && !p.allIn(column, isAttribute):
			return fmt.Errorf("columns %d and %d of %d need not be the ends of an edge: name the two with --columns, or give --delimiter if a label was cut",
				p.from+1, p.to+1, p.width)
		}
	}
	unheadedThird := p.width > p.to+1 && p.headings.Cell(p.to+1) == ""
	counted := p.declared.line > 0 || p.sizes != nil && p.sizes.unlikeEdges
	if p.Format == "" && p.numeric && unheadedThird && !counted && p.mayBeLists() {
		return errors.New("each line starts with another vertex, so the numbers after the second could be weights or more neighbors: " +
			"say which with --format edgelist or --format adjlist")
	}
	return nil
}

// doubtFirstColumn looks for ends that lie one column further to the right than they were taken to.
func (p *edgePlan) doubtFirstColumn() error {
	next := p.to + 1
	if p.isSure(p.headings) || next >= p.width || p.declared.line > 0 || p.overlapMuch(p.from, p.to) {
		return nil
	}
	_, twins := scan.TwinHeadings("end"+p.headings.Cell(p.to), "end"+p.headings.Cell(next))
	shifted := len(p.Body) > 3 && !p.overlap(p.from, p.to) && p.overlapMuch(p.to, next)
	if !twins && !shifted {
		return nil
	}
	advice := ""
	runs := slices.CompactFunc(slices.Clone(p.Body), func(a, b scan.Row) bool { return a.Cell(p.from) == b.Cell(p.from) })
	if twins && len(runs) == len(p.Body) {
		advice = p.membershipAdvice(p.headings)
	}
	return fmt.Errorf("column %d may be a time or an id, since columns %d and %d look more like the ends of an edge: name the two with --columns%s",
		p.from+1, p.to+1, next+1, advice)
}

// hasVertices reports whether a column is headed like the second end, or has the name of a vertex.
func (p *edgePlan) hasVertices(column int) bool {
	heading := stemOf(p.headings.Cell(column))
	isName := func(cell string) bool { return p.ids[cell] && !isAmount(cell) }
	return heading != "" && heading == stemOf(p.headings.Cell(p.to)) || !p.Named && scan.AnyIn(p.Body, column, isName)
}

func (p *edgePlan) adviceOnThirdColumn() string {
	switch {
	case p.overlap(p.from, p.to):
		return "; for a vertex and its neighbors, give --format adjlist"
	case p.headings.Cells != nil:
		return p.membershipAdvice(p.headings)
	}
	return ""
}

// isAttribute reports whether a cell is like those beside an edge: an amount, nothing, a dictionary or an arrow.
func isAttribute(cell string) bool {
	return !isWord(cell) || strings.HasPrefix(cell, "{") || isArrow(cell)
}

// mayBeLists reports whether each row has a first id of its own, and then either
// nothing but other ids, or more of them than some other rows have.
func (p *edgePlan) mayBeLists() bool {
	heads, lengths := map[string]bool{}, map[int]bool{}
	onlyIDs := true
	longest := 0
	for _, r := range p.mayBeEdges() {
		cells := scan.Without(r.Cells[min(p.from, len(r.Cells)):], isArrow)
		if heads[r.Cell(p.from)] || !scan.AreNaturals(cells) || len(scan.Distinct(cells)) < len(cells) {
			return false
		}
		heads[r.Cell(p.from)] = true
		lengths[len(cells)] = true
		longest = max(longest, len(cells))
		onlyIDs = onlyIDs && scan.All(cells, func(cell string) bool { return p.ids[cell] })
	}
	ragged := len(lengths) > 2 || len(lengths) > 1 && !p.optionalWeights
	return len(heads) > 1 && longest > 2 && (onlyIDs || ragged)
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
			return intake.AtLine(gap.Line, fmt.Errorf("the row %s has no second vertex: "+
				"fill in the cell, or give --blanks fill if it is that of the row above, or --blanks skip", gap))
		}
		seen[from], seen[to] = true, true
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
	return fmt.Sprintf("; if the rows say who belongs to what, --group %s --item %s joins the items that share a group (the item is what gets the color)",
		group, item)
}
