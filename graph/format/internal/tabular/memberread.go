package tabular

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

func (p *memberPlan) read() error {
	m := build.NewMemberships(p.Options)
	err := p.EachLine(func(l *build.Line) error {
		if passHead(l, &p.head, p.isSpacedComment(l.Text)) {
			return nil
		}
		if err := l.Split(p.delimiter); err != nil {
			return err
		}
		r := l.Row()
		if slices.Equal(r.Used(), p.headings) { // as where files were joined
			l.PassAll(build.Headings)
			return nil
		}
		for column := range l.Cells {
			if p.group.has(column) || p.item.has(column) {
				l.Take(column)
			}
		}
		l.Pass(0, p.width, p.unused)
		m.Items.Line = l.Number
		return p.addRow(m, r)
	})
	if err == nil {
		err = p.settle(m)
	}
	if err != nil {
		return err
	}
	doc, err := m.Build(p.Ctx)
	if err == nil {
		doc.Format = "csv"
		if p.delimiter == '\t' {
			doc.Format = "tsv"
		}
	}
	return p.Emit(doc, err)
}

// settle says how the rows were read, or refuses what they leave open.
func (p *memberPlan) settle(m *build.Memberships) error {
	if p.headings != nil && !p.head.Named && p.Header == build.Auto {
		m.Items.Note("took line %d, %s, as headings: --header no reads it as a row", p.head.Headings.Line, p.head.Headings)
	}
	err := cmp.Or(p.accountForBlanks(m), p.group.settle(m.Items), p.item.settle(m.Items), p.zeros.settle(m.Items, p.zeros.amounts))
	for i := 0; p.item.marks && err == nil && i < len(p.item.columns); i++ {
		err = m.Add("", p.headings[p.item.columns[i]])
	}
	return err
}

func (p *memberPlan) addRow(m *build.Memberships, r scan.Row) error {
	groups, err := p.group.ids(r, p.headings)
	items, itemErr := p.item.ids(r, p.headings)
	if err = cmp.Or(err, itemErr); err != nil {
		return err
	}
	fill := p.FillDown
	switch {
	case len(groups)+len(items) == 0:
	case fill == build.Yes && len(groups) == 0 && p.group.above != nil:
		groups = p.group.above
	case fill == build.Yes && len(items) == 0 && p.item.above != nil:
		items = p.item.above
	case len(groups) == 0 && !p.group.several() && fill != build.No:
		return fmt.Errorf("the row %s has no group: fill in the cell, or give --blanks fill if it is that of the row above, or --blanks skip", r)
	case len(groups) == 0 && !p.group.several(), len(items) == 0 && !p.item.several():
		p.blank.add(r.Line)
	}
	if len(groups) > 0 && len(items) > 0 {
		p.group.above, p.item.above = groups, items
		p.full++
	}
	p.pairs += int64(len(groups)) * int64(len(items))
	if limit := p.Limits.Edges; p.pairs > limit {
		return intake.OverLimit("the number of memberships is", limit, "edges")
	}
	if len(groups) == 0 {
		groups = []string{""}
	}
	ids := slices.Concat(groups, items)
	if p.group.marks || p.item.marks || p.NumericIDs != build.No && slices.ContainsFunc(ids, scan.IsNumber) {
		err = refuseTotals(ids)
	}
	if p.zeros.denies(r.Line, []byte(r.Cell(p.zeros.column))) && p.DropZeros == build.Yes {
		groups = []string{""}
	}
	for i := 0; i < len(groups)*len(items) && err == nil; i++ {
		err = m.Add(groups[i/len(items)], items[i%len(items)])
	}
	return err
}

// accountForBlanks tells a few groups without an item from a roster that names each item
// only above its first group, as a pivot table or a merged cell does.
func (p *memberPlan) accountForBlanks(m *build.Memberships) error {
	rows := intake.Count(p.blank.rows, "row")
	switch {
	case p.blank.rows == 0:
	case p.FillDown == build.Auto && (p.blank.rows > p.full || p.full <= len(m.Items.Labels())):
		return intake.AtLine(p.blank.first, fmt.Errorf("%s from here on with no item: "+
			"give --blanks fill if it is that of the row above, or --blanks skip", rows))
	default:
		m.Items.Note("%s with no item or no group, from line %d on, joined nothing: --blanks fill takes that of the row above", rows, p.blank.first)
	}
	return nil
}

// refuseTotals catches the sums that would pass for marks or ids.
func refuseTotals(ids []string) error {
	if i := slices.IndexFunc(ids, scan.IsTotal); i >= 0 {
		return fmt.Errorf("%s heads a sum, and is no group or item: remove its row or column", intake.Excerpt(ids[i]))
	}
	return nil
}
