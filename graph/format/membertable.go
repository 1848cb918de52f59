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

// memberSide is where a table has its groups, or its items.
type memberSide struct {
	columns []int
	rest    bool   // also the cells beyond the headings
	marks   bool   // the headings are the ids, and the cells say which apply
	inner   string // what separates several ids in a cell, or ""
}

// memberPlan is the layout of a table of memberships.
type memberPlan struct {
	headings    []string
	start       int // the first line of memberships
	group, item memberSide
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
	if err = cmp.Or(err, itemErr); err == nil && len(groups) == 0 && len(items) > 0 {
		if !p.group.several() {
			return fmt.Errorf("the row %s has no group: fill in the cell, also where it was merged with the one above", r)
		}
		groups = []string{""}
	}
	for i := 0; i < len(groups)*len(items) && err == nil; i++ {
		err = m.add(groups[i/len(items)], items[i%len(items)])
	}
	return err
}

func (side memberSide) several() bool {
	return len(side.columns) > 1 || side.rest || side.marks || side.inner != ""
}

func (side memberSide) ids(r scan.Row, headings []string) (ids []string, err error) {
	for _, column := range side.columns {
		switch cell := r.Cell(column); {
		case side.marks:
			holds, ok := scan.ReadMark(cell)
			if !ok {
				return nil, fmt.Errorf("expected a mark such as x, 1 or 0 under %s, found %s", intake.Excerpt(headings[column]), intake.Excerpt(cell))
			} else if holds {
				ids = append(ids, headings[column])
			}
		case side.inner != "":
			for id := range strings.SplitSeq(cell, side.inner) {
				ids = append(ids, strings.TrimSpace(id))
			}
		default:
			ids = append(ids, cell)
		}
	}
	if last := slices.Max(side.columns); side.rest && last < len(r.Cells) {
		ids = append(ids, r.Cells[last+1:]...)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" }), nil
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
	p := &memberPlan{}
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
		if s.side.columns == nil && !s.side.takeOthers(p.headings, width, s.other.columns, rows) && s.name != "" || s.side.columns == nil {
			return nil, fmt.Errorf("found no column %s for %s among %s", intake.Excerpt(s.name), s.flag, intake.Excerpt(strings.Join(p.headings, ",")))
		}
		if slices.ContainsFunc(s.side.columns, func(column int) bool { return column >= width || slices.Contains(s.other.columns, column) }) {
			return nil, fmt.Errorf("--group and --item must be different columns among the table's %d", width)
		}
	}
	p.group.findSeveral(p.item, p.headings, rows, report)
	p.item.findSeveral(p.group, p.headings, rows, report)
	return p, nil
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
		report.note("passed over %s of title, from line %d: %s", intake.Count(at, "line"), rows[0].Line, rows[0])
	}
	return rows[at+1:], nil
}

func sharesCell(first scan.Row, rest []scan.Row) bool {
	return slices.ContainsFunc(rest, func(r scan.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" && slices.Contains(first.Cells, cell) })
	})
}

// takeOthers gives a side all the columns that the other lacks, and reports whether
// they hold marks.
func (side *memberSide) takeOthers(headings []string, width int, taken []int, rows []scan.Row) bool {
	marks := headings != nil && width == len(headings)
	for column := range width {
		if slices.Contains(taken, column) || taken == nil && column == 0 {
			continue
		}
		side.columns = append(side.columns, column)
		marks = marks && headings[column] != "" && !slices.ContainsFunc(rows, func(r scan.Row) bool { return !allMarks([]string{r.Cell(column)}, true) })
	}
	side.marks = marks && len(side.columns) > 1
	side.rest = !side.marks && !slices.Contains(taken, width-1)
	return side.marks
}

// findSeveral looks for more ids than one in a row. Where each row is about
// another group, one item a row would leave nothing in conflict.
func (side *memberSide) findSeveral(other memberSide, headings []string, rows []scan.Row, report *Report) {
	if side.marks || other.several() {
		return
	}
	seen := map[string]bool{}
	for _, r := range rows {
		if seen[r.Cell(other.columns[0])] {
			return
		}
		seen[r.Cell(other.columns[0])] = true
	}
	last := slices.Max(side.columns)
	if last > other.columns[0] && last >= len(headings)-1 && slices.ContainsFunc(rows, func(r scan.Row) bool { return scan.Filled(r.Cells) > last+1 }) {
		side.rest = true
	}
	for _, inner := range []string{"\n", ";", "|", ","} {
		if !side.several() && slices.ContainsFunc(rows, func(r scan.Row) bool { return strings.Contains(r.Cell(last), inner) }) && sharesParts(rows, last, inner) {
			side.inner = inner
			report.note("took %q in column %d to separate several ids", inner, last+1)
		}
	}
}

// sharesParts reports whether the cells of a column differ in how many parts they
// have, or repeat a part. Names such as "Lee, Ann" do neither, as a rule.
func sharesParts(rows []scan.Row, column int, inner string) bool {
	places := map[string]int{}
	for _, r := range rows {
		parts := strings.Split(r.Cell(column), inner)
		if len(parts) != 2 || inner != "," {
			return true
		}
		for place, part := range parts {
			if before, seen := places[strings.TrimSpace(part)]; seen && before != place {
				return true
			}
			places[strings.TrimSpace(part)] = place
		}
	}
	return false
}
