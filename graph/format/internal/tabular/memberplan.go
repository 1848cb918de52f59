package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// memberPlan is the layout of a table of memberships: a long one, with a group and an
// item in each row, or a wide one, with several of either in a row.
type memberPlan struct {
	*sample
	head        scan.Head
	headings    []string
	group, item memberSide
	width       int
	unused      build.Reason
	zeros       yesNoColumn
	blank       tally // the rows that lack their one item or group
	full        int   // those that have both
	pairs       int64
}

func findMembers(t *sample) build.Reading {
	p := &memberPlan{sample: t, group: memberSide{Options: t.Options}, item: memberSide{Options: t.Options}}
	doubt := cmp.Or(t.delimiterDoubt(), p.findHead())
	if doubt == nil {
		doubt = p.findSides(p.head.Body)
	}
	return build.Reading{Evidence: build.Proven, Doubt: doubt, Read: p.read}
}

var spacedComment = regexp.MustCompile(`^\s*(#+|%+|//)(\s|$)`)

// isSpacedComment tells a comment, which has a blank after its mark, from an id such as #17.
func (p *memberPlan) isSpacedComment(line []byte) bool {
	return scan.IsComment(line) && p.Comments.Or(spacedComment.Match(line))
}

// columnsNamed returns the column at a position or with a heading, or those whose
// headings number it, such as "Exam 1" and "Exam 2".
func columnsNamed(headings []string, name string) (columns []int) {
	if position, ok := scan.Natural(name); ok && position > 0 && position <= math.MaxInt32 {
		return []int{int(position - 1)}
	}
	key := scan.HeadingKey(name)
	for column, heading := range headings {
		rest, starts := strings.CutPrefix(scan.HeadingKey(intake.LegacyText(heading)), key)
		if place, numbered := scan.Natural(rest); key != "" && starts && (rest == "" || numbered && place < 1000) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (p *memberPlan) findSides(rows []scan.Row) error {
	p.group.columns, p.item.columns = columnsNamed(p.headings, p.Group), columnsNamed(p.headings, p.Item)
	width := len(p.headings)
	for _, r := range rows {
		width = max(width, scan.Filled(r.Cells))
	}
	// A row that is wider than the others has had an id cut in two.
	p.width = cmp.Or(len(p.headings), scan.UsualWidth(rows))
	for _, s := range []struct {
		side, other *memberSide
		name, flag  string
	}{{&p.group, &p.item, p.Group, "--group"}, {&p.item, &p.group, p.Item, "--item"}} {
		if s.name == "" && s.other.columns != nil {
			if err := s.side.takeOthers(p.headings, width, s.other.columns, rows); err != nil {
				return err
			}
		} else if s.name == "" {
			continue // the other flag is at fault
		}
		if s.side.columns == nil {
			return fmt.Errorf("found no column %s for %s among %s: correct it, or leave out %[2]s to take all other columns, as for a table of marks",
				intake.Excerpt(s.name), s.flag, intake.Excerpt(strings.Join(p.headings, ",")))
		}
		if slices.ContainsFunc(s.side.columns, func(column int) bool { return column >= width || slices.Contains(s.other.columns, column) }) {
			return fmt.Errorf("--group and --item must be different columns among the table's %d", width)
		}
	}
	if err := cmp.Or(p.doubtTables(p.group.columns), p.doubtTables(p.item.columns)); err != nil {
		return err
	}
	if err := p.doubtStrayRows(rows, p.group.columns[0], p.item.columns[0]); err != nil {
		return err
	}
	if err := cmp.Or(p.group.findCellLists(&p.item, rows), p.item.findCellLists(&p.group, rows)); err != nil {
		return err
	}
	if err := cmp.Or(p.group.findSeveral(&p.item, p.headings, rows), p.item.findSeveral(&p.group, p.headings, rows)); err != nil {
		return err
	}
	return p.findYesNo(rows)
}

// doubtTables looks for a heading that comes again beyond an empty column.
func (p *memberPlan) doubtTables(columns []int) error {
	first, last := columns[0], columns[len(columns)-1]
	if last < len(p.headings) && p.headings[first] == p.headings[last] && slices.Contains(p.headings[first:last], "") {
		return fmt.Errorf("columns %d and %d are both headed %s, and look like two tables side by side: "+
			"give --group and --item as positions, or put one table below the other",
			first+1, last+1, intake.Excerpt(p.headings[first]))
	}
	return nil
}

// findYesNo looks among the columns that neither side has for the one that says
// whether a row holds.
func (p *memberPlan) findYesNo(rows []scan.Row) error {
	var unused, yesOrNo, withNo []int
	for column := range p.width {
		if p.group.has(column) || p.item.has(column) {
			continue
		}
		unused = append(unused, column)
		if scan.AnyIn(rows, column, isNo) {
			withNo = append(withNo, column)
			if scan.AllIn(rows, column, isMark) {
				yesOrNo = append(yesOrNo, column)
			}
		}
	}
	p.unused = describeColumns(p.head.Headings, unused)
	p.zeros.column = -1
	switch value := scan.FindHeading(p.headings, scan.WeightHeadings...); {
	case slices.Contains(unused, value):
		p.zeros.column = value
	case len(unused) == 1:
		p.zeros.column = unused[0]
	case len(yesOrNo) == 1:
		p.zeros.column = yesOrNo[0]
	case len(withNo) == 1:
		p.zeros.column = withNo[0]
	case len(withNo) > 1 && p.DropZeros == build.Yes:
		return fmt.Errorf(`--zeros drop could go by column %d or %d: give the one that counts the heading "value"`, withNo[0]+1, withNo[1]+1)
	}
	return nil
}

// findHead finds the headings, of which there may be none if the columns are given by position.
func (p *memberPlan) findHead() error {
	names := slices.DeleteFunc([]string{p.Group, p.Item}, func(name string) bool { return name == "" || scan.IsWhole(name) })
	rows := scan.Without(p.all, func(r scan.Row) bool { return r.Comment && p.isSpacedComment(p.Sample.Lines[r.Line-1]) })
	// With only one of two names, the refusal can say which the headings lack.
	for least := len(names); least > 0 && !p.head.Named; least-- {
		p.head = scan.FindHead(p.all, func(r scan.Row, _ []scan.Row) bool {
			found := scan.Where(names, func(name string) bool { return columnsNamed(r.Cells, name) != nil })
			return scan.Filled(r.Cells) > 1 && len(found) == least
		}, nil)
	}
	switch {
	case p.head.Named:
		p.head.Body = slices.DeleteFunc(rows, func(r scan.Row) bool { return r.Line <= p.head.End() })
	case len(names) > 0:
		return fmt.Errorf("found no row with the heading %s: check --group and --item, or give positions from 1", intake.Excerpt(strings.Join(names, " or ")))
	case p.Header == build.No:
		p.head.Body = rows
	default:
		p.head = scan.FindHead(rows, nil, func(r scan.Row, below []scan.Row) bool {
			return len(rows)-len(below) <= mostHeadRows && p.unlikeMembers(r, below)
		})
	}
	if p.Header == build.Yes {
		p.head = p.head.Headed()
	} else if p.Header == build.Auto && p.head.Headings.Cells == nil && mayStartWithHeadings(p.head.Body) {
		first := p.head.Body[0]
		return intake.AtLine(first.Line, fmt.Errorf("%s could be headings or a row like the others: say which with --header yes or --header no", first))
	}
	p.headings = p.head.Headings.Used()
	return nil
}

// mayStartWithHeadings reports whether no cell of the first row comes again, and some cell is not numbered like any below.
func mayStartWithHeadings(rows []scan.Row) bool {
	if len(rows) < 2 || scan.SharesCell(rows[0], rows[1:]) {
		return false
	}
	return slices.ContainsFunc(rows[0].Cells, func(cell string) bool { return cell != "" && !sharesStem(cell, rows[1:]) })
}

// unlikeMembers reports whether a row is a title, or headings over ids or marks.
func (p *memberPlan) unlikeMembers(r scan.Row, below []scan.Row) bool {
	if scan.Filled(r.Cells) == 1 {
		return (p.Group == "1" || strings.Contains(r.Cells[0], " ")) && scan.Filled(below[0].Cells) > 1 && !sharesStem(r.Cells[0], below)
	}
	onlyNames := scan.All(below, func(r scan.Row) bool { return scan.Filled(r.Cells) == 1 })
	overMarks := len(r.Cells) > 2 && !slices.ContainsFunc(r.Used()[1:], isMark) && onlyMarks(below, 1) && !onlyNames
	return overMarks || scan.StandsOut(r, below)
}
