package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// edgePlan is what the sample says of a text with an edge in each row.
type edgePlan struct {
	*sample
	scan.Head
	declared declared
	sizes    *sizeLine
	headings scan.Row // by column, which those of the head need not be
	width    int      // of a row
	from, to int      // the columns of the ends
	weight   int      // the column of weights, or -1
	flag     int      // the column in which a zero may mean that there is no edge, or -1
	kind     int      // the column that says "Directed", or -1
	numeric  bool
	ids      map[string]bool // of the sample
	// The numbers that only some rows have after their ends cannot all be vertices.
	optionalWeights bool
}

func findEdges(t *sample) build.Reading {
	p := &edgePlan{sample: t, to: 1, width: scan.UsualWidth(t.rows), ids: map[string]bool{}}
	if t.Comments != build.No {
		p.declared = readComments(t)
	}
	p.guessColumns()
	p.findHead()
	if len(p.Body) > 0 {
		p.width = max(2, scan.UsualWidth(p.Body))
	}
	reading := build.Reading{What: "edges", Read: p.read, Doubt: p.settleColumns()}
	p.numeric = len(p.Body) > 0 && p.mostlyNumeric(p.Body)
	for _, r := range p.mayBeEdges() {
		p.ids[r.Cell(p.from)], p.ids[r.Cell(p.to)] = true, true
	}
	delete(p.ids, "")
	p.optionalWeights = !p.numeric || p.width > 2 && !p.Start.Whole || p.allIn(p.to+1, func(cell string) bool { return !p.ids[cell] }) ||
		!p.allIn(p.to+1, func(cell string) bool { return cell == "" || scan.IsWhole(cell) })
	reading.Doubt = cmp.Or(reading.Doubt, p.checkIDs())
	if reading.Doubt != nil {
		return reading
	}
	reading.Evidence, reading.Doubt = build.Possible, p.doubt()
	if p.sizes != nil && len(p.sizes.numbers) == 2 && p.sizes.numbers[1] == int64(len(p.Body)) && len(p.Body) > 0 && p.Start.Whole &&
		scan.All(p.Body, func(r scan.Row) bool { return len(r.Cells) == 3 }) {
		reading.Evidence = build.Likely
	}
	return reading
}

// mayBeEdges returns the body, with the row above it if that could be an edge as well as counts.
func (p *edgePlan) mayBeEdges() []scan.Row {
	if p.sizes == nil || p.sizes.unlikeEdges {
		return p.Body
	}
	return append([]scan.Row{p.sizes.Row}, p.Body...)
}

// guessColumns finds the ends' columns as far as that is possible without headings.
func (p *edgePlan) guessColumns() {
	if positions, ok := scan.Naturals(p.Columns[:]); ok && min(positions[0], positions[1]) > 0 {
		p.from, p.to = int(positions[0]-1), int(positions[1]-1)
		return
	}
	if from, to, found := scan.EndColumns(p.declared.headings); found && max(from, to) < p.width {
		p.from, p.to = from, to
		return
	}
	body := p.rows[len(p.rows)/2:]
	all := func(test func(scan.Row) bool) bool { return len(body) > 0 && scan.All(body, test) }
	for p.from+2 < p.width && all(func(r scan.Row) bool { return r.Cell(p.from) == "" }) {
		p.from++
	}
	if p.hasIndex() {
		p.from++
	}
	p.to = p.from + 1
	if p.to+1 < p.width && all(func(r scan.Row) bool { return slices.Contains([]string{"-", "--", "->", "<->", "-->"}, r.Cell(p.to)) }) {
		p.to++
	}
}

// hasIndex reports whether the first column in use only numbers the rows, by its heading and its cells.
func (p *edgePlan) hasIndex() bool {
	return p.from+2 < p.width && scan.FindHead(p.rows, func(r scan.Row, below []scan.Row) bool {
		return scan.Filled(r.Cells) == p.width && slices.Contains(scan.IndexHeadings, scan.HeadingKey(r.Cell(p.from))) &&
			!scan.LinkHeading.MatchString(r.Cell(p.from+1)) && countsRows(below, p.from)
	}, nil).Named
}

// numericEnds returns how many of a row's two ends are integers.
func (p *edgePlan) numericEnds(r scan.Row) int {
	n := 0
	for _, column := range []int{p.from, p.to} {
		if scan.IsWhole(r.Cell(column)) {
			n++
		}
	}
	return n
}

func (p *edgePlan) isNumeric(r scan.Row) bool {
	if p.numericEnds(r) == 2 {
		return true
	}
	_, allNumbers := scan.Naturals(r.Used())
	return allNumbers
}

func (p *edgePlan) mostlyNumeric(rows []scan.Row) bool {
	numeric := 0
	for _, r := range rows {
		if p.isNumeric(r) {
			numeric++
		}
	}
	return 10*numeric >= 9*len(rows)
}

// settleColumns finishes the choice of columns once the headings are known.
func (p *edgePlan) settleColumns() error {
	headings := p.Headings.Cells
	p.weight, p.flag, p.kind = -1, -1, -1
	_, byPosition := scan.Naturals(p.Columns[:])
	switch chosen := p.Columns[0] != ""; {
	case chosen && !byPosition && !p.Named:
		return fmt.Errorf("found no row with the headings %s and %s: check --columns", intake.Excerpt(p.Columns[0]), intake.Excerpt(p.Columns[1]))
	case chosen && p.from == p.to:
		return errors.New("--columns names one column twice")
	case chosen:
	case len(headings) == p.width-1 && p.width > 2 && countsRows(p.Body, 0): // R leaves the row names without a heading
		headings = append([]string{""}, headings...)
		p.from, p.to = p.from+1, p.to+1
	case p.Named:
	case isNodeTable(headings):
		return intake.AtLine(p.Headings.Line, fmt.Errorf("the headings %s are those of a table of nodes, not edges: import the edge table, or name the ends with --columns", p.Headings))
	case len(headings) > 2 && headings[0] == "" && p.from == 0: // as pandas leaves its index
		p.from, p.to = 1, 2
	}
	if len(headings) > p.width || slices.ContainsFunc(p.Body, func(r scan.Row) bool { return len(r.Cells) == len(headings) }) {
		p.width = len(headings)
	}
	p.headings = scan.Row{Cells: headings}
	p.kind = scan.FindHeading(headings, "type", "directed")
	p.weight = scan.FindHeading(headings, scan.WeightHeadings...)
	if p.weight == p.from || p.weight == p.to {
		p.weight = -1
	}
	if next := max(p.from, p.to) + 1; p.weight < 0 && !p.Named && next < p.width && !scan.All(p.Body, func(r scan.Row) bool { return !mayBeWeight([]byte(r.Cell(next))) }) {
		p.weight = next
	}
	// A column of yes and no says more of a row than its weight does.
	p.flag = p.weight
	for _, column := range p.spare() {
		heading := p.headings.Cell(column)
		counts := scan.LinkHeading.MatchString(heading) || sharedHeading.MatchString(heading)
		saysWhether := counts && p.allIn(column, isAmount) || p.weight < 0 && column > p.to && p.allIn(column, isMark) && heading != "key"
		if saysWhether && slices.ContainsFunc(p.Body, func(r scan.Row) bool { return saysNo([]byte(r.Cell(column))) }) || p.flag < 0 && column == 2 && p.width == 3 && heading != "key" {
			p.flag = column
		}
	}
	return nil
}

var sharedHeading = regexp.MustCompile(`(?i)student|shared|common|overlap`)

func mayBeWeight(cell []byte) bool {
	return scan.IsNumber(cell) || bytes.Contains(cell, []byte("weight"))
}

func (p *edgePlan) allIn(column int, test func(cell string) bool) bool {
	return scan.All(p.Body, func(r scan.Row) bool { return test(r.Cell(column)) })
}

// spare returns the columns that have no part in an edge.
func (p *edgePlan) spare() (columns []int) {
	for column := range p.width {
		if column != p.from && column != p.to && column != p.weight && column != p.kind && (p.headings.Cell(column) != "" || !p.allIn(column, func(cell string) bool { return cell == "" })) {
			columns = append(columns, column)
		}
	}
	return columns
}

func isNodeTable(headings []string) bool {
	return len(headings) >= 2 && (scan.FindHeading(headings[1:2], scan.WeightHeadings[:2]...) == 0 ||
		scan.FindHeading(headings[:1], "id", "node", "nodeid", "vertex") == 0 && scan.FindHeading(headings[1:2], "label", "name", "color", "colour") == 0)
}

// countsRows reports whether a column counts up by one.
func countsRows(rows []scan.Row, column int) bool {
	for i, r := range rows {
		n, ok := scan.Natural(r.Cell(column))
		first, _ := scan.Natural(rows[0].Cell(column))
		if !ok || n != first+int64(i) {
			return false
		}
	}
	return len(rows) > 0
}

// isSure reports whether the headings say that the ends are vertices of one kind.
func (p *edgePlan) isSure(headings scan.Row) bool {
	_, twins := scan.TwinHeadings(headings.Cell(p.from), headings.Cell(p.to))
	return p.Named || twins || p.declared.headings != nil || scan.LinkHeading.MatchString(headings.Cell(p.to))
}
