package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The methods here find what stands above a table's edges: titles, headings and counts.

func (p *edgePlan) findHead() {
	p.Head = scan.Head{Body: p.rows}
	if p.Header == build.No {
		return
	}
	if p.declared.headings == nil {
		p.Head = scan.FindHead(p.rows, p.namesEnds(), p.unlikeEdges)
	} else if p.Header == build.Yes {
		p.Head = scan.FindHead(p.rows, nil, p.unlikeEdges)
	}
	if _, _, counts := declaredCounts(p.Headings); counts && !p.Named {
		p.Titles = p.rows[:len(p.Titles)+1]
		p.Headings = scan.Row{}
	}
	if p.declared.line == 0 {
		p.declared.edges = -1
		for _, r := range p.Titles {
			p.declared.takeTitle(r)
		}
	}
	if p.Header == build.Yes && len(p.Body) > 0 {
		first := p.Body[0]
		mayBeCounts := scan.AreNaturals(first.Used()) && p.Columns[0] == "" && p.width <= 3
		if !mayBeCounts && (len(p.Titles) == 0 || !p.isNumeric(first)) {
			p.Head = p.Headed()
		}
	}
	if !p.Named && p.from == 0 && (len(p.Headings.Cells) < 3 || !p.isSure(p.Headings)) {
		p.takeSizeLine()
	}
}

// namesEnds returns the test for headings such as Source and Target, which are not far below the first edge.
func (p *edgePlan) namesEnds() scan.HeadTest {
	const mostLikeEdges = 3
	byPosition := scan.AreNaturals(p.Columns[:])
	likeEdges := 0
	return func(r scan.Row, _ []scan.Row) bool {
		from, to, found := scan.EndColumns(r.Cells)
		if p.Columns[0] != "" && !byPosition {
			from, to = findColumn(r.Cells, p.Columns[0]), findColumn(r.Cells, p.Columns[1])
			found = from >= 0 && to >= 0
		}
		// A sentence such as "links from people to places" is a title.
		if found && likeEdges <= mostLikeEdges && (p.delimiter != scan.Blanks || len(r.Cells) <= p.width) {
			if !byPosition {
				p.from, p.to = from, to
			}
			return true
		}
		if p.numericEnds(r) == 2 {
			likeEdges += mostLikeEdges + 1
		} else if scan.Filled(r.Cells) == p.width {
			likeEdges++
		}
		return false
	}
}

func findColumn(cells []string, heading string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(intake.LegacyText(cell), heading) })
}

// unlikeEdges reports whether a row is a title or headings, if the edges are those below.
func (p *edgePlan) unlikeEdges(r scan.Row, below []scan.Row) bool {
	if p.isNumeric(r) {
		return p.numbersColumns(r, below)
	}
	full := func(r scan.Row) bool { return scan.Filled(r.Cells) == p.width }
	above := p.rows[:len(p.rows)-len(below)]
	others := scan.Where(p.rows, func(other scan.Row) bool { return other.Line != r.Line })
	likeEdges := len(scan.Where(above, full))
	setApart := (len(above) > 1 || !full(r)) && below[0].Line > r.Last+1 && p.delimiter == scan.Blanks
	_, _, counts := declaredCounts(r)
	switch {
	case counts:
		return true
	case likeEdges > 1 && len(below) < 2*likeEdges:
		return false
	case p.isNumeric(below[0]) && p.mostlyNumeric(below): // one number may be the end of an edge
		return !full(r) || p.numericEnds(r) == 0 || r.Cell(p.from) == "" && p.width > 2 || p.Header == build.Yes
	case scan.Filled(r.Cells) == 1:
		return p.width > 1
	case len(r.Cells) != p.width, setApart:
		return p.Header == build.Yes || !p.mayBeOddEdge(r, below) && !scan.SharesCell(r, others) && !sharesStem(r.Cells[0], below)
	case r.Cell(p.margin) == "": // the corner above the numbers of the rows
		return scan.Filled(r.Cells) > p.margin+2 && below[0].Cell(p.margin) != ""
	case isNodeTable(r.Cells):
		return true
	case scan.SharesCell(r, others):
		return false
	}
	if ends := strings.ToLower(r.Cell(p.from) + " " + r.Cell(p.to)); ends == "u v" || ends == "i j" {
		return scan.AnyIn(below, p.from, func(cell string) bool { return len(cell) > 1 })
	}
	stem, twins := scan.TwinHeadings(r.Cell(p.from), r.Cell(p.to))
	hasStem := func(cell string) bool { return strings.HasPrefix(scan.HeadingKey(cell), stem) }
	return twins && !endsInCode.MatchString(r.Cell(p.from)) && !scan.AnyIn(below, p.from, hasStem) || scan.StandsOut(r, below)
}

// endsInCode tells labels such as "CS101" and "CS7a", whose last character goes on from
// a number, from numbered headings such as "Exam1", "Exam01" and "ipv4_1".
var endsInCode = regexp.MustCompile(`[1-9]0*[0-9A-Za-z]$`)

// numbersColumns looks for the headings 0 and 1, which pandas gives to columns that have no names.
func (p *edgePlan) numbersColumns(r scan.Row, below []scan.Row) bool {
	if r.Cell(p.from) != "0" || r.Cell(p.to) != "1" {
		return false
	}
	emptyCorner := p.from > 0 && r.Cell(p.from-1) == "" && below[0].Cell(p.from-1) != ""
	return emptyCorner || scan.All(below, func(r scan.Row) bool { return p.numericEnds(r) == 0 })
}

// mayBeOddEdge reports whether a row of another shape could still be an edge. It
// has a weight, or it is one cell off and stands right above the edges.
func (p *edgePlan) mayBeOddEdge(r scan.Row, below []scan.Row) bool {
	isWeight := func(cell string) bool { return scan.IsNumber(cell) && !dateLike.MatchString(cell) }
	weighted := len(r.Cells) <= p.width+1 && slices.ContainsFunc(r.Cells, isWeight)
	oneOff := len(r.Cells) == p.width-1 || len(r.Cells) == p.width+1
	return weighted || oneOff && below[0].Line == r.Last+1 && !scan.StandsOut(r, below)
}

// takeSizeLine sets aside a first row that may be counts rather than an edge.
// Only the whole file can tell which.
func (p *edgePlan) takeSizeLine() {
	if len(p.Body) == 0 || p.declared.headings != nil || p.Columns[0] != "" || p.declared.konect || p.Bipartite == build.Yes {
		return
	}
	first, rest := p.Body[0], p.Body[1:]
	numbers, ok := scan.Naturals(first.Used())
	padded := len(first.Cells[0]) > 1 && first.Cells[0][0] == '0'
	if !ok || len(numbers) > 3 || padded {
		return
	}
	if len(numbers) == 1 && len(rest) > 1 && scan.Filled(rest[0].Cells) == 1 && scan.Filled(rest[1].Cells) > 1 { // the edge count on a line of its own
		if edges, ok := scan.Natural(rest[0].Cells[0]); ok {
			numbers = append(numbers, edges)
			first.Last = rest[0].Last
			rest = rest[1:]
		}
	}
	if len(rest) > 0 && scan.Filled(rest[0].Cells) == 1 {
		return // a column of numbers, which the reader will refuse
	}
	alike := func(r scan.Row) bool { return scan.Filled(r.Cells) == scan.Filled(first.Cells) }
	unlike := scan.Filled(first.Cells) == 1 || len(rest) > 0 && !slices.ContainsFunc(rest[:len(rest)/2+1], alike)
	if !unlike && (p.FillDown == build.Yes || len(numbers) == 3 && numbers[2] == 0) {
		return
	}
	if !p.mostlyNumeric(rest) && !unlike && p.Header != build.Yes {
		if numbers[1] < int64(len(rest)) || slices.ContainsFunc(rest, func(r scan.Row) bool { return p.numericEnds(r) > 0 }) {
			return
		}
	}
	p.sizes = &sizeLine{Row: first, numbers: numbers, unlikeEdges: unlike}
	p.Body = rest
}
