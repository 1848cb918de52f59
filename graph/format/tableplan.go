package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// tablePlan is what the start of an edge list or CSV file says about all of it.
type tablePlan struct {
	opts      Options
	report    *Report
	comments  tableComments
	delimiter byte
	rows      []scan.Row // of the sample, less those that are found not to be edges

	start        int      // the first line that may hold an edge
	headings     scan.Row // has no cells if there are none
	named        bool
	sizes        *sizeLine
	width        int     // of a row
	from, to     int     // the columns of the ends
	weight       int     // the column of weights, or -1
	flag         int     // the column in which a zero may mean that there is no edge, or -1
	titleNumbers []int64 // that may be counts
	titleCount   int64   // the one among them that a sentence gives for the vertices
	fault        error   // found in a title
	kind         int     // the column that says "Directed", or -1
	numeric      bool
	firstInDoubt bool // nothing so far tells whether the first row is headings
}

func planTable(s scan.Sample, opts Options, report *Report) (*tablePlan, error) {
	split := chooseDelimiter(s, opts, report)
	p := &tablePlan{opts: opts, report: report, delimiter: split.delimiter, rows: split.rows, to: 1, weight: -1, kind: -1}
	p.width = scan.UsualWidth(p.rows)
	if opts.Comments != No {
		p.comments = readTableComments(s, p.delimiter, p.rows)
	}
	p.guessColumns()
	if _, matrix := planMatrix(s, opts); matrix && opts.Columns[0] == "" {
		return nil, errors.New("this looks like an adjacency matrix, and a table must have an edge in each row: give --format matrix, or name the ends with --columns")
	}
	if opts.Header != No && !p.takeNamedHeadings() {
		p.takeOtherHeadings()
		p.takeSizeLine()
	}
	if len(p.rows) > 0 {
		p.width = scan.UsualWidth(p.rows)
	}
	if err := cmp.Or(p.fault, p.settleColumns()); err != nil {
		return nil, err
	}
	p.numeric = len(p.rows) > 0 && p.mostlyNumeric(p.rows)
	return p, p.checkFirstRow()
}

// guessColumns finds the ends' columns as far as that is possible without headings.
func (p *tablePlan) guessColumns() {
	if positions, ok := scan.Naturals(p.opts.Columns[:]); ok && min(positions[0], positions[1]) > 0 {
		p.from, p.to = int(positions[0]-1), int(positions[1]-1)
		return
	}
	if from, to, found := scan.EndColumns(p.comments.headings); found && max(from, to) < p.width {
		p.from, p.to = from, to
		return
	}
	body := p.rows[len(p.rows)/2:]
	all := func(test func(scan.Row) bool) bool {
		return len(body) > 0 && !slices.ContainsFunc(body, func(r scan.Row) bool { return !test(r) })
	}
	for p.from+2 < p.width && all(func(r scan.Row) bool { return r.Cell(p.from) == "" }) {
		p.from++
	}
	p.to = p.from + 1
	if p.to+1 < p.width && all(func(r scan.Row) bool { return slices.Contains([]string{"-", "--", "->", "<->", "-->"}, r.Cell(p.to)) }) {
		p.to++
	}
}

// numericEnds returns how many of a row's two ends are integers.
func (p *tablePlan) numericEnds(r scan.Row) int {
	n := 0
	for _, column := range []int{p.from, p.to} {
		if scan.IsWhole(r.Cell(column)) {
			n++
		}
	}
	return n
}

func (p *tablePlan) mostlyNumeric(rows []scan.Row) bool {
	numeric := 0
	for _, r := range rows {
		if _, allNumbers := scan.Naturals(r.Cells[:scan.Filled(r.Cells)]); allNumbers || p.numericEnds(r) == 2 {
			numeric++
		}
	}
	return 10*numeric >= 9*len(rows)
}

// settleColumns finishes the choice of columns once the headings are known.
func (p *tablePlan) settleColumns() error {
	headings := p.headings.Cells
	_, byPosition := scan.Naturals(p.opts.Columns[:])
	switch chosen := p.opts.Columns[0] != ""; {
	case chosen && !byPosition && !p.named:
		return fmt.Errorf("found no row with the headings %s and %s: check --columns", intake.Excerpt(p.opts.Columns[0]), intake.Excerpt(p.opts.Columns[1]))
	case chosen && p.from == p.to:
		return errors.New("--columns names one column twice")
	case chosen:
	case len(headings) == p.width-1 && p.countsRows(): // R leaves the row names without a heading
		headings = append([]string{""}, headings...)
		p.from, p.to = p.from+1, p.to+1
	case p.named:
	case isNodeTable(headings):
		return intake.AtLine(p.headings.Line, fmt.Errorf("the headings %s are those of a table of nodes, not edges: import the edge table, or name the ends with --columns", p.headings))
	case len(headings) > 2 && slices.Contains(scan.IndexHeadings, scan.HeadingKey(headings[0])) && (headings[0] == "" && p.from == 0 || p.countsRows()):
		p.from, p.to = 1, 2
		p.report.note("column 1 only numbers the rows, so took columns 2 and 3 as the ends: --columns chooses others")
	}
	if len(headings) > p.width || slices.ContainsFunc(p.rows, func(r scan.Row) bool { return len(r.Cells) == len(headings) }) {
		p.width = len(headings)
	}
	p.kind = scan.FindHeading(headings, "type", "directed")
	if p.weight = scan.FindHeading(headings, scan.WeightHeadings...); p.weight == p.from || p.weight == p.to {
		p.weight = -1
	}
	if next := max(p.from, p.to) + 1; p.weight < 0 && !p.named && next < p.width {
		p.weight = next
	}
	if p.flag = p.weight; p.flag < 0 && p.width == 3 && p.from+p.to == 1 && p.kind < 0 {
		p.flag = 2
	}
	return nil
}

func isNodeTable(headings []string) bool {
	return len(headings) >= 2 && (scan.FindHeading(headings[1:2], scan.WeightHeadings[:2]...) == 0 ||
		scan.FindHeading(headings[:1], "id", "node", "nodeid", "vertex") == 0 && scan.FindHeading(headings[1:2], "label", "name", "color", "colour") == 0)
}

// countsRows reports whether the first of three or more columns counts up by one.
func (p *tablePlan) countsRows() bool {
	for i, r := range p.rows {
		n, ok := scan.Natural(r.Cells[0])
		first, _ := scan.Natural(p.rows[0].Cells[0])
		if !ok || n != first+int64(i) {
			return false
		}
	}
	return len(p.rows) > 0 && p.width > 2
}

var (
	markedID = regexp.MustCompile(`:(\s|$)|->|=>|\s--\s`)
	listedID = regexp.MustCompile(`^[^\s(]+[,;]\S*$`)
)

// hasListMarkers reports whether the punctuation of adjacency lists would end up in
// the labels: a marker in all first ids and no second, or a list after an arrow.
func (p *tablePlan) hasListMarkers() bool {
	unmarked := func(r scan.Row) bool {
		return !markedID.MatchString(r.Cell(p.from)) || markedID.MatchString(r.Cell(p.to))
	}
	listed := func(r scan.Row) bool { return listedID.MatchString(r.Cell(p.to)) }
	arrows := p.delimiter == scan.Blanks && p.to == p.from+2
	return p.headings.Cells == nil && (!slices.ContainsFunc(p.rows, unmarked) || arrows && slices.ContainsFunc(p.rows, listed))
}

// refuseFigures looks for a table of numbers whose first two columns are no ids.
func (p *tablePlan) refuseFigures() error {
	fractions, negative := 0, false
	for _, r := range p.rows {
		if scan.HasText(r.Cells[:scan.Filled(r.Cells)]) {
			return nil
		}
		if p.numericEnds(r) == 0 {
			fractions, negative = fractions+1, negative || strings.HasPrefix(r.Cell(p.from), "-") || strings.HasPrefix(r.Cell(p.to), "-")
		}
	}
	advice := fmt.Sprintf("if each row is an edge, give --columns %d,%d", p.from+1, p.to+1)
	switch {
	case p.named || p.opts.NumericIDs == No:
	case p.width > 4 && p.width >= len(p.rows) && len(p.rows) > 4 && p.headings.Cells == nil:
		return fmt.Errorf("the table has %d numbers in a row and no more rows than that: if it is an adjacency matrix, give --format matrix; %s", p.width, advice)
	case 2*fractions > len(p.rows) && (negative || p.width > 3):
		return fmt.Errorf("%s starts with coordinates or measurements, not with two vertices: remove those columns, or name the ends with --columns", p.rows[0])
	}
	return nil
}

// checkFirstRow looks at what the first edge leaves over.
func (p *tablePlan) checkFirstRow() error {
	if len(p.rows) == 0 || p.opts.Columns[0] != "" {
		return nil
	}
	first := p.rows[0]
	if id := first.Cell(p.from); opensBracket(id) && strings.ContainsAny(id[:1], "([{") && p.opts.Delimiter == 0 && p.delimiter != '\t' && !p.named {
		return intake.AtLine(first.Line, fmt.Errorf("the id %s opens a bracket: remove the brackets around the pairs, or keep them in the labels by giving --delimiter", intake.Excerpt(id)))
	}
	if id, colon := strings.CutSuffix(first.Cell(p.from), ":"); (colon && scan.IsWhole(id) || p.hasListMarkers()) && p.opts.NumericIDs != No {
		return intake.AtLine(first.Line, fmt.Errorf("%s looks like a vertex and its neighbors, and a table must have an edge in each row: give --format adjlist, or keep the punctuation in the labels with --ids text", first))
	}
	if err := p.refuseFigures(); err != nil {
		return intake.AtLine(first.Line, err)
	}
	extra := first.Cell(p.to + 1)
	_, twins := scan.TwinHeadings(p.headings.Cell(p.from), p.headings.Cell(p.to))
	switch {
	case p.named || scan.Filled(first.Cells) <= p.to+1 || strings.HasPrefix(extra, "{"):
	case p.headings.Cells != nil && p.width > p.to+3 && !twins:
		return intake.AtLine(p.headings.Line, fmt.Errorf("none of the headings %s says that its column holds an end of an edge: name the two with --columns, such as --columns 1,2", p.headings))
	case !scan.IsNumber(extra) || scan.Filled(first.Cells) > p.to+3:
		p.report.warn("took columns %d and %d of %d as the ends: --columns chooses or confirms them, and --delimiter says where a label ends", p.from+1, p.to+1, p.width)
	case p.headings.Cells != nil && scan.FindHeading([]string{p.headings.Cell(p.to + 1)}, scan.WeightHeadings...) < 0:
		p.report.note("took columns %d and %d of %d as the ends: --columns chooses others", p.from+1, p.to+1, p.width)
	}
	return nil
}
