package format

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// memberPlan is the layout of a table of memberships.
type memberPlan struct {
	headings    []string
	start       int // the first line of memberships
	group, item memberSide
	flag        int   // the column in which a zero may mean that a row does not hold, or -1
	zero        tally // the rows that have one
	blank       tally // the rows that lack their one item or group
	full        int   // those that have both
	pairs       int64
}

// readMemberships reads a long table, with a group and an item in each row, or a
// wide one, with several of either in a row.
func readMemberships(s *source) (*Document, error) {
	m := newMemberships(s.opts)
	split := chooseDelimiter(s.start, s.opts, &m.items.Report)
	split.rows = sampleRows(s.start, split.delimiter, false, len(s.start.Lines))
	plan, err := planMemberships(split.rows, s.opts, &m.items.Report)
	if err != nil {
		return nil, err
	}
	splitter := scan.RowSplitter{Lines: s.lines, Delimiter: split.delimiter}
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		number := s.lines.Number
		// An id such as #17 is data; a comment has a blank after its mark.
		if number < plan.start || scan.IsBlankRow(line) || s.opts.Comments.or(remark.Match(line)) && scan.IsComment(line) {
			continue
		}
		if err = splitter.Split(line); err == nil {
			m.items.line = number
			err = plan.addRow(m, splitter.Keep(number))
		}
		if err != nil {
			return nil, intake.AtLine(number, err)
		}
	}
	if err := s.lines.Err(); err != nil {
		return nil, err
	}
	if err := plan.accountForBlanks(m); err != nil {
		return nil, err
	}
	plan.group.raiseDoubts(&m.items.Report)
	plan.item.raiseDoubts(&m.items.Report)
	m.items.reportZeros(plan.zero, plan.flag, "memberships")
	if plan.item.marks {
		for _, column := range plan.item.columns {
			if err := m.add("", plan.headings[column]); err != nil {
				return nil, err
			}
		}
	}
	if split.delimiter == '\t' {
		return m.build(s.ctx, TSV)
	}
	return m.build(s.ctx, CSV)
}

var remark = regexp.MustCompile(`^\s*(#+|%+|//)(\s|$)`)

func (p *memberPlan) addRow(m *memberships, r scan.Row) error {
	if scan.Filled(r.Cells) == 0 || slices.Equal(r.Cells, p.headings) { // as where files were joined
		return nil
	}
	if p.headings != nil && scan.Filled(r.Cells) > len(p.headings) && !p.group.rest && !p.item.rest {
		return fmt.Errorf("%s under %s, in %s: quote an id that holds the delimiter", intake.Count(scan.Filled(r.Cells), "cell"), intake.Count(len(p.headings), "heading"), r)
	}
	groups, err := p.group.ids(r, p.headings)
	items, itemErr := p.item.ids(r, p.headings)
	if err = cmp.Or(err, itemErr); err != nil {
		return err
	}
	fill := m.items.opts.FillDown
	switch {
	case len(groups)+len(items) == 0:
	case fill == Yes && len(groups) == 0 && p.group.above != nil:
		groups = p.group.above
	case fill == Yes && len(items) == 0 && p.item.above != nil:
		items = p.item.above
	case len(groups) == 0 && !p.group.several() && fill != No:
		return fmt.Errorf("the row %s has no group: fill in the cell, or give --blanks fill if it is that of the row above, or --blanks skip", r)
	case len(groups) == 0 && !p.group.several(), len(items) == 0 && !p.item.several():
		p.blank.add(r.Line)
	}
	if len(groups) > 0 && len(items) > 0 {
		p.group.above, p.item.above, p.full = groups, items, p.full+1
	}
	p.pairs += int64(len(groups)) * int64(len(items))
	if limit := m.items.opts.Limits.Edges; p.pairs > limit {
		return intake.OverLimit("the number of memberships is", limit, "edges")
	}
	if len(groups) == 0 {
		groups = []string{""}
	}
	if p.group.marks || p.item.marks {
		err = refuseTotals(slices.Concat(groups, items))
	}
	if p.flag >= 0 && saysNo([]byte(r.Cell(p.flag))) {
		if p.zero.add(r.Line); m.items.opts.DropZeros == Yes {
			groups = []string{""}
		}
	}
	for i := 0; i < len(groups)*len(items) && err == nil; i++ {
		err = m.add(groups[i/len(items)], items[i%len(items)])
	}
	return err
}

// accountForBlanks tells a few groups without an item from a roster that names each item
// only above its first group, as a pivot table or a merged cell does.
func (p *memberPlan) accountForBlanks(m *memberships) error {
	switch rows := intake.Count(p.blank.rows, "row"); {
	case p.blank.rows == 0:
	case m.items.opts.FillDown == Auto && (p.blank.rows > p.full || p.full <= len(m.items.labels)):
		return intake.AtLine(p.blank.first, fmt.Errorf("%s from here on with no item: give --blanks fill if it is that of the row above, or --blanks skip", rows))
	default:
		m.items.note("%s with no item or no group, from line %d on, joined nothing: --blanks fill takes that of the row above", rows, p.blank.first)
	}
	return nil
}

// refuseTotals catches the sums of a table of marks that are too small to stand out.
func refuseTotals(ids []string) error {
	if i := scan.FindHeading(ids, "total", "totals", "grandtotal"); i >= 0 {
		return fmt.Errorf("%s sums up the marks, and is no group or item: remove its row or column", intake.Excerpt(ids[i]))
	}
	return nil
}

// columnsNamed returns the column at a position or with a heading, or those whose
// headings number it, such as "Exam 1" and "Exam 2".
func columnsNamed(headings []string, name string) (columns []int) {
	if position, ok := scan.Natural(name); ok && position > 0 && position <= math.MaxInt32 {
		return []int{int(position - 1)}
	}
	key := scan.HeadingKey(name)
	for column, heading := range headings {
		if own := scan.HeadingKey(intake.LegacyText(heading)); key != "" && (own == key || strings.TrimRight(own, "0123456789") == key) {
			columns = append(columns, column)
		}
	}
	return columns
}

func planMemberships(rows []scan.Row, opts Options, report *Report) (*memberPlan, error) {
	p := &memberPlan{group: memberSide{opts: opts}, item: memberSide{opts: opts}}
	rows, err := p.takeHeadings(rows, opts, report)
	if err != nil {
		return nil, err
	}
	p.group.columns, p.item.columns = columnsNamed(p.headings, opts.Group), columnsNamed(p.headings, opts.Item)
	width := len(p.headings)
	for _, r := range rows {
		width = max(width, scan.Filled(r.Cells))
	}
	for _, s := range []struct {
		side, other *memberSide
		name, flag  string
	}{{&p.group, &p.item, opts.Group, "--group"}, {&p.item, &p.group, opts.Item, "--item"}} {
		if s.name == "" && s.other.columns != nil {
			s.side.takeOthers(p.headings, width, s.other.columns, rows, report)
		} else if s.name == "" {
			continue // the other flag is at fault
		}
		if s.side.columns == nil {
			return nil, fmt.Errorf("found no column %s for %s among %s: correct it, or leave out %[2]s to take all other columns, as for a table of marks", intake.Excerpt(s.name), s.flag, intake.Excerpt(strings.Join(p.headings, ",")))
		}
		if slices.ContainsFunc(s.side.columns, func(column int) bool { return column >= width || slices.Contains(s.other.columns, column) }) {
			return nil, fmt.Errorf("--group and --item must be different columns among the table's %d", width)
		}
	}
	if err := cmp.Or(p.group.findLists(&p.item, rows), p.item.findLists(&p.group, rows)); err != nil {
		return nil, err
	}
	if example := p.group.findSeveral(&p.item, p.headings, rows); example != "" && (p.group.rowEach || hasPartAlone(rows, p.group.columns, ",")) {
		p.group.whole = example // otherwise most likely a name, such as "Lee, Ann"
	}
	p.item.whole = p.item.findSeveral(&p.group, p.headings, rows)
	return p, p.findFlag(width, rows, opts)
}

// findFlag looks among the columns that neither side has for the one that says
// whether a row holds.
func (p *memberPlan) findFlag(width int, rows []scan.Row, opts Options) error {
	var spare, saying []int
	for column := range width {
		if !p.group.has(column) && !p.item.has(column) {
			spare = append(spare, column)
			if slices.ContainsFunc(rows, func(r scan.Row) bool { return saysNo([]byte(r.Cell(column))) }) {
				saying = append(saying, column)
			}
		}
	}
	switch p.flag = scan.FindHeading(p.headings, scan.WeightHeadings...); {
	case slices.Contains(spare, p.flag):
	case len(spare) == 1:
		p.flag = spare[0]
	case len(saying) == 1:
		p.flag = saying[0]
	case len(saying) > 1 && opts.DropZeros == Yes:
		return fmt.Errorf(`--zeros drop could go by column %d or %d: give the one that counts the heading "value"`, saying[0]+1, saying[1]+1)
	default:
		p.flag = -1
	}
	return nil
}

// takeHeadings returns the rows below the headings, of which there may be none if
// the columns are given by position.
func (p *memberPlan) takeHeadings(rows []scan.Row, opts Options, report *Report) ([]scan.Row, error) {
	names := slices.DeleteFunc([]string{opts.Group, opts.Item}, func(name string) bool { return name == "" || scan.IsWhole(name) })
	at, most := -1, 0
	for i, r := range rows[:min(len(rows), scan.MostTitleRows)] {
		found := len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return columnsNamed(r.Cells, name) == nil }))
		if found > most && scan.Filled(r.Cells) > 1 {
			at, most = i, found
		}
	}
	if len(names) == 0 {
		rows = slices.DeleteFunc(rows, func(r scan.Row) bool { return remark.MatchString(r.Cells[0] + " ") })
		if len(rows) > 1 && opts.Header.or(scan.HasText(rows[0].Cells[:scan.Filled(rows[0].Cells)]) && !sharesCell(rows[0], rows[1:])) {
			if at = 0; opts.Header == Auto {
				report.warn("took line %d, %s, as headings: --header yes or --header no settles it", rows[0].Line, rows[0])
			}
		}
	} else if at < 0 {
		return nil, fmt.Errorf("found no row with the heading %s: check --group and --item, or give positions from 1", intake.Excerpt(strings.Join(names, " or ")))
	}
	if at >= 0 {
		p.headings, p.start = rows[at].Cells[:scan.Filled(rows[at].Cells)], rows[at].Last+1
	}
	if at > 0 {
		report.noteTitles(scan.Titles{First: rows[0].String(), Line: rows[0].Line, Count: at})
	}
	return rows[at+1:], nil
}

func sharesCell(first scan.Row, rest []scan.Row) bool {
	return slices.ContainsFunc(rest, func(r scan.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" && slices.Contains(first.Cells, cell) })
	})
}
