package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const mostTitleRows = 20

// tablePlan is what the start of an edge list or CSV file says about all of it.
type tablePlan struct {
	opts      Options
	report    *Report
	comments  tableComments
	delimiter byte
	rows      []row // of the sample, less those that are found not to be edges

	start        int // the first line that may hold an edge
	headings     row // has no cells if there are none
	named        bool
	sizes        *sizeLine
	width        int // of a row
	from, to     int // the columns of the ends
	weight       int // the column of weights, or -1
	kind         int // the column that says "Directed", or -1
	numeric      bool
	firstInDoubt bool // nothing so far tells whether the first row is headings
}

func planTable(s sample, opts Options, report *Report) (*tablePlan, error) {
	split := chooseDelimiter(s, opts, report)
	p := &tablePlan{opts: opts, report: report, delimiter: split.delimiter, rows: split.rows, to: 1, weight: -1, kind: -1}
	p.width = usualWidth(p.rows)
	if opts.Comments != No {
		p.comments = readTableComments(s, p.delimiter, p.rows)
	}
	p.guessColumns()
	if err := p.refuseMatrix(); err != nil {
		return nil, err
	}
	if opts.Header != No && !p.takeNamedHeadings() {
		p.takeOtherHeadings()
		p.takeSizeLine()
	}
	if len(p.rows) > 0 {
		p.width = usualWidth(p.rows)
	}
	if err := p.settleColumns(); err != nil {
		return nil, err
	}
	p.numeric = len(p.rows) > 0 && p.mostlyNumeric(p.rows)
	return p, p.checkFirstRow()
}

// guessColumns finds the ends' columns as far as that is possible without headings.
func (p *tablePlan) guessColumns() {
	if positions, ok := naturals(p.opts.Columns[:]); ok && min(positions[0], positions[1]) > 0 {
		p.from, p.to = int(positions[0]-1), int(positions[1]-1)
		return
	}
	if from, to, found := endColumns(p.comments.headings); found && max(from, to) < p.width {
		p.from, p.to = from, to
		return
	}
	body := p.rows[len(p.rows)/2:]
	all := func(test func(row) bool) bool {
		return len(body) > 0 && !slices.ContainsFunc(body, func(r row) bool { return !test(r) })
	}
	for p.from+2 < p.width && all(func(r row) bool { return r.cell(p.from) == "" }) {
		p.from++
	}
	p.to = p.from + 1
	if p.to+1 < p.width && all(func(r row) bool { return slices.Contains([]string{"-", "--", "->", "<->", "-->"}, r.cell(p.to)) }) {
		p.to++
	}
}

// numericEnds returns how many of a row's two ends are integers.
func (p *tablePlan) numericEnds(r row) int {
	n := 0
	for _, column := range []int{p.from, p.to} {
		if isWhole(r.cell(column)) {
			n++
		}
	}
	return n
}

func (p *tablePlan) mostlyNumeric(rows []row) bool {
	numeric := 0
	for _, r := range rows {
		if _, allNumbers := naturals(r.cells[:filled(r.cells)]); allNumbers || p.numericEnds(r) == 2 {
			numeric++
		}
	}
	return 10*numeric >= 9*len(rows)
}

// settleColumns finishes the choice of columns once the headings are known.
func (p *tablePlan) settleColumns() error {
	headings := p.headings.cells
	_, byPosition := naturals(p.opts.Columns[:])
	switch chosen := p.opts.Columns[0] != ""; {
	case chosen && !byPosition && !p.named:
		return fmt.Errorf("found no row with the headings %s and %s: check --columns", excerpt(p.opts.Columns[0]), excerpt(p.opts.Columns[1]))
	case chosen && p.from == p.to:
		return errors.New("--columns names one column twice")
	case chosen:
	case len(headings) == p.width-1 && p.countsRows(): // R leaves the row names without a heading
		headings = append([]string{""}, headings...)
		p.from, p.to = p.from+1, p.to+1
	case p.named:
	case isNodeTable(headings):
		return atLine(p.headings.line, fmt.Errorf("the headings %s are those of a table of nodes, not edges: import the edge table, or name the ends with --columns", p.headings))
	case len(headings) > 2 && slices.Contains(indexHeadings, headingKey(headings[0])) && (headings[0] == "" && p.from == 0 || p.countsRows()):
		p.from, p.to = 1, 2
		p.report.note("column 1 only numbers the rows, so took columns 2 and 3 as the ends: --columns chooses others")
	}
	if len(headings) > p.width || slices.ContainsFunc(p.rows, func(r row) bool { return len(r.cells) == len(headings) }) {
		p.width = len(headings)
	}
	p.kind = findHeading(headings, "type", "directed")
	if p.weight = findHeading(headings, weightHeadings...); p.weight == p.from || p.weight == p.to {
		p.weight = -1
	}
	if next := max(p.from, p.to) + 1; p.weight < 0 && !p.named && next < p.width {
		p.weight = next
	}
	return nil
}

func isNodeTable(headings []string) bool {
	return len(headings) >= 2 && (findHeading(headings[1:2], weightHeadings[:2]...) == 0 ||
		findHeading(headings[:1], "id", "node", "nodeid", "vertex") == 0 && findHeading(headings[1:2], "label", "name", "color", "colour") == 0)
}

// countsRows reports whether the first of three or more columns counts up by one.
func (p *tablePlan) countsRows() bool {
	for i, r := range p.rows {
		n, ok := natural(r.cells[0])
		first, _ := natural(p.rows[0].cells[0])
		if !ok || n != first+int64(i) {
			return false
		}
	}
	return len(p.rows) > 0 && p.width > 2
}

// refuseMatrix stops an adjacency matrix from being read as edges among the vertices 0 and 1.
func (p *tablePlan) refuseMatrix() error {
	if p.opts.Columns[0] != "" || p.width < 3 || len(p.rows) < 3 {
		return nil
	}
	zeroOne, labelled := len(p.rows) >= p.width-1 || p.width > 4, true
	for i, r := range p.rows[1:] {
		for _, cell := range r.cells[1:] {
			if plain, _ := wholeNumber(cell); plain != "0" && plain != "1" && cell != "" {
				zeroOne = false
			}
		}
		labelled = labelled && r.cells[0] == p.rows[0].cell(i+1) && r.cells[0] != ""
	}
	hollow := p.width == len(p.rows) && p.width > 3
	for i, r := range p.rows {
		plain, _ := wholeNumber(r.cell(i))
		hollow = hollow && plain == "0"
	}
	if zeroOne && (p.width > 3 || len(p.rows) == 3 && p.rows[0].cells[0] == "0") || labelled && (p.width == len(p.rows) || p.width > 4 && len(p.rows) > 4) || hollow {
		return errors.New("this looks like an adjacency matrix, and a table must have an edge in each row: save it as Matrix Market, or name the ends with --columns")
	}
	return nil
}

// checkFirstRow looks at what the first edge leaves over.
func (p *tablePlan) checkFirstRow() error {
	if len(p.rows) == 0 || p.opts.Columns[0] != "" {
		return nil
	}
	first := p.rows[0]
	if id := first.cell(p.from); opensBracket(id) && strings.ContainsAny(id[:1], "([{") && p.opts.Delimiter == 0 && p.delimiter != '\t' && !p.named {
		return atLine(first.line, fmt.Errorf("the id %s opens a bracket: remove the brackets around the pairs, or keep them in the labels by giving --delimiter", excerpt(id)))
	}
	if id, colon := strings.CutSuffix(first.cell(p.from), ":"); colon && isWhole(id) && p.opts.NumericIDs != No {
		return atLine(first.line, fmt.Errorf("%s looks like a vertex and its neighbors, and a table must have an edge in each row: convert the file, or keep the colon in the label with --ids text", first))
	}
	extra := first.cell(p.to + 1)
	_, twins := twinHeadings(p.headings.cell(p.from), p.headings.cell(p.to))
	switch {
	case p.named || filled(first.cells) <= p.to+1 || strings.HasPrefix(extra, "{"):
	case p.headings.cells != nil && p.width > p.to+3 && !twins:
		return atLine(p.headings.line, fmt.Errorf("none of the headings %s says that its column holds an end of an edge: name the two with --columns, such as --columns 1,2", p.headings))
	case !isNumber(extra) || filled(first.cells) > p.to+3:
		p.report.warn("took columns %d and %d of %d as the ends: --columns chooses or confirms them, and --delimiter says where a label ends", p.from+1, p.to+1, p.width)
	case p.headings.cells != nil && findHeading([]string{p.headings.cell(p.to + 1)}, weightHeadings...) < 0:
		p.report.note("took columns %d and %d of %d as the ends: --columns chooses others", p.from+1, p.to+1, p.width)
	}
	return nil
}
