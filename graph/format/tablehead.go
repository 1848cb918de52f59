package format

import (
	"slices"
	"strings"
)

// The methods here find what stands above a table's edges: titles, headings and counts.

// skipRows drops the first n rows, of which the last may be the headings.
func (p *tablePlan) skipRows(n int, headed bool) {
	if n == 0 {
		return
	}
	above := p.rows[:n]
	p.start, p.rows = above[n-1].last+1, p.rows[n:]
	if headed {
		p.headings, above = above[n-1], above[:n-1]
	}
	if len(above) == 0 {
		return
	}
	title := titles{first: above[0].String(), line: above[0].line, count: len(above)}
	if slices.ContainsFunc(above, func(r row) bool { return filled(r.cells) == p.width }) {
		p.report.warn("passed over %s; if these are edges, give --header no", &title)
	} else {
		title.report(p.report)
	}
}

// takeNamedHeadings looks for a row that names the ends, below any title.
func (p *tablePlan) takeNamedHeadings() bool {
	const mostLikeEdges = 3
	_, byPosition := naturals(p.opts.Columns[:])
	likeEdges := 0
	for i, r := range p.rows[:min(len(p.rows), mostTitleRows)] {
		from, to, found := endColumns(r.cells)
		if p.opts.Columns[0] != "" && !byPosition {
			from, to = findColumn(r.cells, p.opts.Columns[0]), findColumn(r.cells, p.opts.Columns[1])
			found = from >= 0 && to >= 0
		}
		// A sentence such as "links from people to places" is a title.
		if found && (p.delimiter != blanks || len(r.cells) <= p.width) && p.comments.headings == nil {
			if !byPosition {
				p.from, p.to = from, to
			}
			p.named = true
			p.skipRows(i+1, true)
			return true
		}
		if filled(r.cells) == p.width {
			likeEdges++
		}
		if likeEdges > mostLikeEdges || p.numericEnds(r) == 2 {
			break
		}
	}
	return false
}

func findColumn(cells []string, heading string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(legacyText(cell), heading) })
}

// takeOtherHeadings finds titles and headings by how they differ from the rows below.
func (p *tablePlan) takeOtherHeadings() {
	if p.comments.headings != nil && p.opts.Header == Auto {
		return
	}
	if p.takeTextAboveNumbers() {
		return
	}
	titleRows := 0
	for p.width > 1 && titleRows < min(len(p.rows)-1, mostTitleRows) {
		r := p.rows[titleRows]
		if filled(r.cells) > 1 && (p.opts.Header != Yes || len(r.cells) == p.width) || isWhole(r.cells[0]) {
			break
		}
		titleRows++
	}
	p.skipRows(titleRows, false)
	if len(p.rows) == 0 {
		return
	}
	first := p.rows[0]
	if _, sizes := naturals(first.cells[:filled(first.cells)]); sizes && p.opts.Columns[0] == "" && p.width <= 3 {
		return
	}
	switch {
	case p.opts.Header == Yes, isNodeTable(first.cells):
		p.skipRows(1, true)
	case len(p.rows) > 1 && p.differsLikeHeadings(first, p.rows[1:]):
		p.skipRows(1, true)
		p.noteHeadings()
	default:
		p.firstInDoubt = p.numericEnds(first) == 0
	}
}

func (p *tablePlan) noteHeadings() {
	p.report.note("took line %d, %s, as headings: --header no reads it as an edge", p.headings.line, p.headings)
}

// takeTextAboveNumbers skips the rows of text above a table of integer ids.
func (p *tablePlan) takeTextAboveNumbers() bool {
	n := slices.IndexFunc(p.rows, func(r row) bool { return p.mostlyNumeric([]row{r}) })
	if n <= 0 || n > mostTitleRows || !p.mostlyNumeric(p.rows[n:]) {
		return false
	}
	likeEdges := 0
	for _, r := range p.rows[:n] {
		if filled(r.cells) != p.width || r.cell(p.from) == "" && p.width > 2 {
			continue
		}
		if likeEdges++; p.numericEnds(r) == 1 && p.opts.Header != Yes {
			return false
		}
	}
	if likeEdges > 1 && len(p.rows)-n < 2*likeEdges {
		return false
	}
	last := p.rows[n-1]
	headed := filled(last.cells) >= 2 && (len(last.cells) == p.width || len(last.cells) == p.width-1 || p.delimiter != blanks)
	p.skipRows(n, headed)
	if headed && p.opts.Header == Auto {
		p.noteHeadings()
	}
	return true
}

// differsLikeHeadings reports whether a row of text stands out from those below it.
func (p *tablePlan) differsLikeHeadings(first row, rest []row) bool {
	if first.cell(p.from) == "" || p.numericEnds(first) > 0 {
		return first.cell(p.from) == "" && filled(first.cells) > p.to+1 && rest[0].cell(p.from) != ""
	}
	recurs := func(r row) bool {
		return slices.ContainsFunc([]int{p.from, p.to}, func(c int) bool { return r.cell(c) == first.cell(p.from) || r.cell(c) == first.cell(p.to) })
	}
	unique := !slices.ContainsFunc(rest, recurs)
	for column, cell := range first.cells {
		isEnd := column == p.from || column == p.to
		if cell != "" && !isNumber(cell) && (!isEnd || unique && len(rest) > 2) &&
			!slices.ContainsFunc(rest, func(r row) bool { return !isNumber(r.cell(column)) }) {
			return true
		}
	}
	if ends := strings.ToLower(first.cell(p.from) + " " + first.cell(p.to)); ends == "u v" || ends == "i j" {
		return unique && slices.ContainsFunc(rest, func(r row) bool { return len(r.cell(p.from)) > 1 })
	}
	stem, twins := twinHeadings(first.cell(p.from), first.cell(p.to))
	return twins && unique && !slices.ContainsFunc(rest, func(r row) bool { return strings.HasPrefix(headingKey(r.cell(p.from)), stem) })
}

// takeSizeLine sets aside a first row that may be counts rather than an edge.
// Only the whole file can tell which.
func (p *tablePlan) takeSizeLine() {
	if len(p.rows) == 0 || p.comments.headings != nil || p.opts.Columns[0] != "" || p.comments.konect || p.opts.Bipartite == Yes {
		return
	}
	first, rest := p.rows[0], p.rows[1:]
	numbers, ok := naturals(first.cells[:filled(first.cells)])
	if padded := len(first.cells[0]) > 1 && first.cells[0][0] == '0'; !ok || len(numbers) > 3 || padded {
		return
	}
	taken := 1
	if len(numbers) == 1 && len(rest) > 1 && filled(rest[0].cells) == 1 && filled(rest[1].cells) > 1 { // the edge count on a line of its own
		if edges, ok := natural(rest[0].cells[0]); ok {
			numbers, rest, taken = append(numbers, edges), rest[1:], 2
		}
	}
	if len(rest) > 0 && filled(rest[0].cells) == 1 {
		return // a column of numbers, which the reader will refuse
	}
	alike := func(r row) bool { return filled(r.cells) == filled(first.cells) }
	unlike := filled(first.cells) == 1 || len(rest) > 0 && !slices.ContainsFunc(rest[:len(rest)/2+1], alike)
	if !p.mostlyNumeric(rest) && !unlike && p.opts.Header != Yes {
		allText := !slices.ContainsFunc(rest, func(r row) bool { return p.numericEnds(r) > 0 })
		if !allText || numbers[1] < int64(len(rest)) {
			return
		}
	}
	p.sizes = &sizeLine{row: first, numbers: numbers, unlikeEdges: unlike}
	p.start, p.rows = p.rows[taken-1].last+1, rest
}
