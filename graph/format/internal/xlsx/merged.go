package xlsx

import "slices"

// Columns returns those that have a cell or are part of a merged one, in order.
func (g *Grid) Columns() (columns []int32) {
	var begun [mostColumns + 2]int // less those that have ended
	for _, c := range g.cells {
		begun[c.Column]++
		begun[c.Column+1]--
	}
	for _, a := range g.merged {
		begun[a.left]++
		begun[a.right+1]--
	}
	for column, open := int32(1), 0; column <= mostColumns; column++ {
		open += begun[column]
		if open > 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// span is a merged area with its text.
type span struct {
	area
	text string
}

// EachRow visits the rows that have a cell, in order. Merged cells count in each of their
// places, as an exam does beside each of its students. A title does not, being alone in its
// row, nor does the lower half of a heading over two rows.
func (g *Grid) EachRow(visit func(cells []Cell) error) error {
	var open []span
	merged := g.merged
	headed := false
	for rest := g.cells; len(rest) > 0; {
		row := rest[0].Row
		end := slices.IndexFunc(rest, func(c Cell) bool { return c.Row != row })
		if end < 0 {
			end = len(rest)
		}
		cells := rest[:end:end]
		rest = rest[end:]
		for ; len(merged) > 0 && merged[0].top <= row; merged = merged[1:] {
			if at, found := slices.BinarySearchFunc(g.cells, Cell{Row: merged[0].top, Column: merged[0].left}, byPlace); found {
				open = append(open, span{merged[0], g.cells[at].Text})
			}
		}
		open = slices.DeleteFunc(open, func(s span) bool { return s.bottom < row })
		if !headed && len(cells) > 1 {
			headed = true
			flattenHeadings(open, row)
		}
		cells, err := fill(cells, open)
		if err == nil {
			err = visit(cells)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// flattenHeadings keeps the cells of a first row to that row, if one of them spans several
// columns there. The row below then has the parts of that heading.
func flattenHeadings(open []span, row int32) {
	if slices.ContainsFunc(open, func(s span) bool { return s.right > s.left && s.bottom == row }) {
		for i := range open {
			open[i].bottom = row
		}
	}
}

// fill puts the text of merged areas into a row, in place of whatever they hide.
func fill(cells []Cell, open []span) ([]Cell, error) {
	if len(open) == 0 || len(cells) == 1 && len(open) == 1 && cells[0].Row == open[0].top && cells[0].Column == open[0].left {
		return cells, nil
	}
	slices.SortFunc(open, func(a, b span) int { return int(a.left - b.left) })
	row := cells[0].Row
	var filled []Cell
	for i, s := range open {
		if i > 0 && s.left <= open[i-1].right {
			return nil, damaged("merged cells overlap at " + nameOf(row, s.left))
		}
		for ; len(cells) > 0 && cells[0].Column <= s.right; cells = cells[1:] {
			if cells[0].Column < s.left {
				filled = append(filled, cells[0])
			}
		}
		for column := s.left; column <= s.right; column++ {
			filled = append(filled, Cell{row, column, s.text})
		}
	}
	return append(filled, cells...), nil
}
