package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The methods here find what stands above a table's edges: titles, headings and counts.

// skipRows drops the first n rows, of which the last may be the headings.
func (p *tablePlan) skipRows(n int, headed bool) {
	if n == 0 {
		return
	}
	above := p.rows[:n]
	p.start, p.rows = above[n-1].Last+1, p.rows[n:]
	if headed {
		if last := above[n-1]; p.named || !declaredCount.MatchString(strings.Join(last.Cells, " ")) {
			p.headings, above = last, above[:n-1]
		}
	}
	if len(above) == 0 {
		return
	}
	if above = slices.DeleteFunc(slices.Clone(above), p.readTitle); len(above) == 0 {
		return
	}
	title := scan.Titles{First: above[0].String(), Line: above[0].Line, Count: len(above)}
	if slices.ContainsFunc(above, func(r scan.Row) bool { return scan.Filled(r.Cells) == p.width }) {
		p.report.warn("passed over %s; if these are edges, give --header no", &title)
	} else {
		p.report.noteTitles(title)
	}
}

var (
	// declaredCount matches "VERTICES = 866", "number of edges: 5" and "12 nodes".
	declaredCount = regexp.MustCompile(`(?i)(?:\b|_)(?:(vertices|nodes|edges|arcs)[\s:=]+(\d+)|([nm])\s*[:=]\s*(\d+)|(\d+)\s+(vertices|nodes|edges|arcs))\b`)
	countWords    = regexp.MustCompile(`^(?i)([^\pL\d]|number|num|nr|no?|of|total|and)*$`)
	edgeLike      = regexp.MustCompile(`^[\s(\[]*\d+[\s,;:>-]+\d+[\s\d.,;)\]]*$`)
	dateLike      = regexp.MustCompile(`^\d{4}-\d\d(-\d\d)?$`)
	digitRun      = regexp.MustCompile(`\b\d+\b`)
)

// declaredCounts returns the counts that a row states in words, with -1 for one that it does not.
func declaredCounts(r scan.Row) (vertices, edges int64, found bool) {
	vertices, edges = -1, -1
	for _, match := range declaredCount.FindAllStringSubmatch(strings.Join(r.Cells, " "), -1) {
		n, _ := scan.Natural(match[2] + match[4] + match[5])
		if what := strings.ToLower(match[1] + match[3] + match[6]); what[0] == 'v' || what[0] == 'n' {
			vertices = n
		} else {
			edges = n
		}
	}
	return vertices, edges, max(vertices, edges) >= 0
}

// onlyCounts reports whether a row says nothing else. In a sentence such as
// "Subgraph of 1000 nodes", a count may be that of another graph.
func onlyCounts(r scan.Row) bool {
	return countWords.MatchString(declaredCount.ReplaceAllString(strings.Join(r.Cells, " "), ""))
}

// readTitle accounts for a row above the edges, and reports whether it declares
// their counts. One that could be an edge is a fault.
func (p *tablePlan) readTitle(r scan.Row) bool {
	line := strings.Join(r.Cells[:scan.Filled(r.Cells)], " ")
	vertices, edges, declares := declaredCounts(r)
	if declares && !onlyCounts(r) {
		p.titleCount, vertices, edges, declares = vertices, -1, -1, false
	}
	c := &p.comments
	if declares && c.line == 0 && !c.titled {
		c.titled, c.edges = true, -1
	}
	if c.titled && vertices >= 0 {
		c.line, c.vertices, c.certain = r.Line, vertices, true
	}
	if c.titled && edges >= 0 {
		c.edges = edges
	}
	if edgeLike.MatchString(line) && !dateLike.MatchString(line) && p.opts.Header != Yes {
		p.fault = cmp.Or(p.fault, intake.AtLine(r.Line, fmt.Errorf("%s looks like an edge, but not like the rows below it: correct it, or pass over it with --header yes", r)))
	}
	for _, digits := range digitRun.FindAllString(line, 8) {
		n, _ := scan.Natural(digits)
		p.titleNumbers = append(p.titleNumbers, n)
	}
	return declares
}

// takeNamedHeadings looks for a row that names the ends, below any title.
func (p *tablePlan) takeNamedHeadings() bool {
	const mostLikeEdges = 3
	_, byPosition := scan.Naturals(p.opts.Columns[:])
	likeEdges := 0
	for i, r := range p.rows[:min(len(p.rows), scan.MostTitleRows)] {
		from, to, found := scan.EndColumns(r.Cells)
		if p.opts.Columns[0] != "" && !byPosition {
			from, to = findColumn(r.Cells, p.opts.Columns[0]), findColumn(r.Cells, p.opts.Columns[1])
			found = from >= 0 && to >= 0
		}
		// A sentence such as "links from people to places" is a title.
		if found && (p.delimiter != scan.Blanks || len(r.Cells) <= p.width) && p.comments.headings == nil {
			if !byPosition {
				p.from, p.to = from, to
			}
			p.named = true
			p.skipRows(i+1, true)
			return true
		}
		if scan.Filled(r.Cells) == p.width {
			likeEdges++
		}
		if likeEdges > mostLikeEdges || p.numericEnds(r) == 2 {
			break
		}
	}
	return false
}

func findColumn(cells []string, heading string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(intake.LegacyText(cell), heading) })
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
	for p.width > 1 && titleRows < min(len(p.rows)-1, scan.MostTitleRows) {
		r := p.rows[titleRows]
		if _, _, declares := declaredCounts(r); !declares && scan.Filled(r.Cells) > 1 && (p.opts.Header != Yes || len(r.Cells) == p.width) || scan.IsWhole(r.Cells[0]) {
			break
		}
		titleRows++
	}
	p.skipRows(titleRows, false)
	if len(p.rows) == 0 {
		return
	}
	first := p.rows[0]
	if _, sizes := scan.Naturals(first.Cells[:scan.Filled(first.Cells)]); sizes && p.opts.Columns[0] == "" && p.width <= 3 {
		return
	}
	switch {
	case p.opts.Header == Yes, isNodeTable(first.Cells):
		p.skipRows(1, true)
	case len(p.rows) > 1 && p.differsLikeHeadings(first, p.rows[1:]):
		p.skipRows(1, true)
		p.noteHeadings()
	default:
		p.firstInDoubt = p.numericEnds(first) == 0
	}
}

func (p *tablePlan) noteHeadings() {
	p.report.note("took line %d, %s, as headings: --header no reads it as an edge", p.headings.Line, p.headings)
}

// takeTextAboveNumbers skips the rows of text above a table of integer ids.
func (p *tablePlan) takeTextAboveNumbers() bool {
	n := slices.IndexFunc(p.rows, func(r scan.Row) bool { return p.mostlyNumeric([]scan.Row{r}) })
	if n <= 0 || n > scan.MostTitleRows || !p.mostlyNumeric(p.rows[n:]) {
		return false
	}
	likeEdges := 0
	for _, r := range p.rows[:n] {
		if scan.Filled(r.Cells) != p.width || r.Cell(p.from) == "" && p.width > 2 || declaredCount.MatchString(strings.Join(r.Cells, " ")) {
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
	headed := scan.Filled(last.Cells) >= 2 && (len(last.Cells) == p.width || len(last.Cells) == p.width-1 || p.delimiter != scan.Blanks)
	p.skipRows(n, headed)
	if p.headings.Cells != nil && p.opts.Header == Auto {
		p.noteHeadings()
	}
	return true
}

// differsLikeHeadings reports whether a row of text stands out from those below it.
func (p *tablePlan) differsLikeHeadings(first scan.Row, rest []scan.Row) bool {
	if first.Cell(p.from) == "" || p.numericEnds(first) > 0 {
		return first.Cell(p.from) == "" && scan.Filled(first.Cells) > p.to+1 && rest[0].Cell(p.from) != ""
	}
	recurs := func(r scan.Row) bool {
		return slices.ContainsFunc([]int{p.from, p.to}, func(c int) bool { return r.Cell(c) == first.Cell(p.from) || r.Cell(c) == first.Cell(p.to) })
	}
	unique := !slices.ContainsFunc(rest, recurs)
	for column, cell := range first.Cells {
		isEnd := column == p.from || column == p.to
		if cell != "" && !scan.IsNumber(cell) && (!isEnd || unique && len(rest) > 2) &&
			!slices.ContainsFunc(rest, func(r scan.Row) bool { return !scan.IsNumber(r.Cell(column)) }) {
			return true
		}
	}
	if ends := strings.ToLower(first.Cell(p.from) + " " + first.Cell(p.to)); ends == "u v" || ends == "i j" {
		return unique && slices.ContainsFunc(rest, func(r scan.Row) bool { return len(r.Cell(p.from)) > 1 })
	}
	stem, twins := scan.TwinHeadings(first.Cell(p.from), first.Cell(p.to))
	return twins && unique && !slices.ContainsFunc(rest, func(r scan.Row) bool { return strings.HasPrefix(scan.HeadingKey(r.Cell(p.from)), stem) })
}

// takeSizeLine sets aside a first row that may be counts rather than an edge.
// Only the whole file can tell which.
func (p *tablePlan) takeSizeLine() {
	if len(p.rows) == 0 || p.comments.headings != nil || p.opts.Columns[0] != "" || p.comments.konect || p.opts.Bipartite == Yes {
		return
	}
	first, rest := p.rows[0], p.rows[1:]
	numbers, ok := scan.Naturals(first.Cells[:scan.Filled(first.Cells)])
	if padded := len(first.Cells[0]) > 1 && first.Cells[0][0] == '0'; !ok || len(numbers) > 3 || padded {
		return
	}
	taken := 1
	if len(numbers) == 1 && len(rest) > 1 && scan.Filled(rest[0].Cells) == 1 && scan.Filled(rest[1].Cells) > 1 { // the edge count on a line of its own
		if edges, ok := scan.Natural(rest[0].Cells[0]); ok {
			numbers, rest, taken = append(numbers, edges), rest[1:], 2
		}
	}
	if len(rest) > 0 && scan.Filled(rest[0].Cells) == 1 {
		return // a column of numbers, which the reader will refuse
	}
	alike := func(r scan.Row) bool { return scan.Filled(r.Cells) == scan.Filled(first.Cells) }
	unlike := scan.Filled(first.Cells) == 1 || len(rest) > 0 && !slices.ContainsFunc(rest[:len(rest)/2+1], alike)
	if !p.mostlyNumeric(rest) && !unlike && p.opts.Header != Yes {
		allText := !slices.ContainsFunc(rest, func(r scan.Row) bool { return p.numericEnds(r) > 0 })
		if !allText || numbers[1] < int64(len(rest)) {
			return
		}
	}
	p.sizes = &sizeLine{Row: first, numbers: numbers, unlikeEdges: unlike}
	p.start, p.rows = p.rows[taken-1].Last+1, rest
}
