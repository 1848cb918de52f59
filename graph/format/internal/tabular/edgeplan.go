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
	declared  declared
	sizes     *sizeLine
	headings  scan.Row // by column, which those of the head need not be
	width     int      // of a row
	from, to  int      // the columns of the ends
	weight    int      // the column of weights, or -1
	yesNo     int      // the column in which a zero may mean that there is no edge, or -1
	direction int      // the column that says "Directed", or -1
	numeric   bool
	ids       map[string]bool // of the sample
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
	isID := func(cell string) bool { return p.ids[cell] }
	notWhole := func(cell string) bool { return cell != "" && !scan.IsWhole(cell) }
	p.optionalWeights = !p.numeric || p.width > 2 && !p.Sample.Whole || !scan.AnyIn(p.Body, p.to+1, isID) || scan.AnyIn(p.Body, p.to+1, notWhole)
	reading.Doubt = cmp.Or(reading.Doubt, p.checkIDs())
	if reading.Doubt != nil {
		return reading
	}
	reading.Evidence = build.Possible
	reading.Doubt = p.doubt()
	countAgrees := p.sizes != nil && len(p.sizes.numbers) == 2 && p.sizes.numbers[1] == int64(len(p.Body))
	if countAgrees && len(p.Body) > 0 && p.Sample.Whole && scan.All(p.Body, func(r scan.Row) bool { return len(r.Cells) == 3 }) {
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
	all := func(column int, cells ...string) bool {
		return len(body) > 0 && scan.AllIn(body, column, func(cell string) bool { return slices.Contains(cells, cell) })
	}
	for p.from+2 < p.width && all(p.from, "") {
		p.from++
	}
	if p.hasIndex() {
		p.from++
	}
	p.to = p.from + 1
	if p.to+1 < p.width && all(p.to, "-", "--", "->", "<->", "-->") {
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
	return p.numericEnds(r) == 2 || scan.AreNaturals(r.Used())
}

func (p *edgePlan) mostlyNumeric(rows []scan.Row) bool {
	return 10*len(scan.Where(rows, p.isNumeric)) >= 9*len(rows)
}

// settleColumns finishes the choice of columns once the headings are known.
func (p *edgePlan) settleColumns() error {
	headings := p.Headings.Cells
	p.weight, p.yesNo, p.direction = -1, -1, -1
	byPosition := scan.AreNaturals(p.Columns[:])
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
		return intake.AtLine(p.Headings.Line, fmt.Errorf("the headings %s are those of a table of nodes, not edges: "+
			"import the edge table, or name the ends with --columns", p.Headings))
	case len(headings) > 2 && headings[0] == "" && p.from == 0: // as pandas leaves its index
		p.from, p.to = 1, 2
	}
	if len(headings) > p.width || slices.ContainsFunc(p.Body, func(r scan.Row) bool { return len(r.Cells) == len(headings) }) {
		p.width = len(headings)
	}
	p.headings = scan.Row{Cells: headings}
	p.direction = scan.FindHeading(headings, "type", "directed")
	p.findWeight()
	p.findYesNo()
	return nil
}

// findWeight goes by the headings, or else takes numbers right after the ends.
func (p *edgePlan) findWeight() {
	p.weight = scan.FindHeading(p.headings.Cells, scan.WeightHeadings...)
	if p.weight == p.from || p.weight == p.to {
		p.weight = -1
	}
	next := max(p.from, p.to) + 1
	if p.weight < 0 && !p.Named && next < p.width && scan.AnyIn(p.Body, next, func(cell string) bool { return mayBeWeight([]byte(cell)) }) {
		p.weight = next
	}
}

// findYesNo takes the weights, unless another column says more of whether a row is an edge.
func (p *edgePlan) findYesNo() {
	p.yesNo = p.weight
	for _, column := range p.unused() {
		heading := p.headings.Cell(column)
		if heading == "key" { // NetworkX numbers parallel edges from 0 under it
			continue
		}
		counts := (scan.LinkHeading.MatchString(heading) || sharedHeading.MatchString(heading)) && p.allIn(column, isAmount)
		yesOrNo := p.weight < 0 && column > p.to && p.allIn(column, isMark)
		onlyOther := p.yesNo < 0 && column == 2 && p.width == 3
		if (counts || yesOrNo) && scan.AnyIn(p.Body, column, isNo) || onlyOther {
			p.yesNo = column
		}
	}
}

// sharedHeading matches a heading over what the two ends have in common.
var sharedHeading = regexp.MustCompile(`(?i)student|shared|common|overlap`)

func mayBeWeight(cell []byte) bool {
	return scan.IsNumber(cell) || bytes.Contains(cell, []byte("weight"))
}

func (p *edgePlan) allIn(column int, test func(cell string) bool) bool {
	return scan.AllIn(p.Body, column, test)
}

// unused returns the columns that have no part in an edge.
func (p *edgePlan) unused() (columns []int) {
	for column := range p.width {
		hasPart := column == p.from || column == p.to || column == p.weight || column == p.direction
		if !hasPart && (p.headings.Cell(column) != "" || scan.AnyIn(p.Body, column, isFilled)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// isNodeTable looks for headings such as "Id,Label", or for weights in second place.
func isNodeTable(headings []string) bool {
	is := func(column int, keys ...string) bool {
		return column < len(headings) && slices.Contains(keys, scan.HeadingKey(headings[column]))
	}
	return is(1, "weight", "weights") || is(0, "id", "node", "nodeid", "vertex") && is(1, "label", "name", "color", "colour")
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
