package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The size of a sheet.
const mostRows, mostColumns = 1 << 20, 1 << 14

// Cell is one that is not empty. Rows and columns count from 1.
type Cell struct {
	Row, Column int32
	Text        string
}

// Grid is the content of a sheet.
type Grid struct {
	cells  []Cell // by row and then column
	merged []area
}

// Empty reports whether it has no cell.
func (g *Grid) Empty() bool { return len(g.cells) == 0 }

type area struct{ top, left, bottom, right int32 }

// sheetReader keeps the place, since rows and cells need not say where they are.
type sheetReader struct {
	*Book
	Grid
	row, column  int32
	firstFormula string // the name of the first cell that has one
	computed     bool   // some formula has another value than 0
}

// Read returns the cells of a sheet. It refuses one whose formulas have no values.
func (b *Book) Read(sheet Sheet) (*Grid, error) {
	r := &sheetReader{Book: b}
	if err := b.walk(sheet.part, r.visit); err != nil {
		return nil, err
	}
	// XlsxWriter saves 0 for each formula, and leaves the rest to whoever opens the file.
	if r.firstFormula != "" && b.recalculates && !r.computed {
		return nil, unsaved(r.firstFormula)
	}
	slices.SortStableFunc(r.cells, byPlace)
	for i := 1; i < len(r.cells); i++ {
		if byPlace(r.cells[i-1], r.cells[i]) == 0 {
			return nil, damaged(fmt.Sprintf("row %d has a cell twice", r.cells[i].Row))
		}
	}
	slices.SortFunc(r.merged, func(a, b area) int { return cmp.Compare(a.top, b.top) })
	return &r.Grid, nil
}

func byPlace(a, b Cell) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

func unsaved(cell string) error {
	return fmt.Errorf("the formula in cell %q has no saved value: open the workbook in a spreadsheet program, have it recalculated, and save it", cell)
}

func (r *sheetReader) visit(e element) (err error) {
	switch e.Name.Local {
	case "row":
		r.row++
		r.column = 0
		if number := e.attribute("r"); number != "" {
			r.row, _, err = place("A" + number)
		}
	case "c":
		r.column++
		if name := e.attribute("r"); name != "" {
			r.row, r.column, err = place(name)
		}
		if err == nil {
			err = r.cell(e)
		}
	case "mergeCell":
		first, last, _ := strings.Cut(e.attribute("ref"), ":")
		top, left, firstErr := place(first)
		bottom, right, lastErr := place(cmp.Or(last, first))
		r.merged = append(r.merged, area{min(top, bottom), min(left, right), max(top, bottom), max(left, right)})
		err = cmp.Or(firstErr, lastErr)
	case "extLst", "AlternateContent": // these have rows of their own, for drawings
		err = e.inside(nil, nil)
	}
	return err
}

// place reads a name such as "B7".
func place(name string) (row, column int32, err error) {
	rest := strings.ToUpper(strings.ReplaceAll(name, "$", ""))
	for ; rest != "" && rest[0] >= 'A' && rest[0] <= 'Z' && column <= mostColumns; rest = rest[1:] {
		column = 26*column + int32(rest[0]-'A') + 1
	}
	number, err := strconv.Atoi(rest)
	if err != nil || number < 1 || number > mostRows || column < 1 || column > mostColumns {
		return 0, 0, damaged("no cell is called " + name)
	}
	return int32(number), column, nil
}

func nameOf(row, column int32) string {
	name := strconv.Itoa(int(row))
	for ; column > 0; column = (column - 1) / 26 {
		name = string('A'+(column-1)%26) + name
	}
	return name
}

func (r *sheetReader) cell(c element) error {
	if r.row < 1 || r.row > mostRows || r.column > mostColumns {
		return damaged("a cell is outside the sheet")
	}
	kind, style := c.attribute("t"), c.attribute("s")
	var text string
	var formula, saved, inline bool
	err := c.inside(func(e element) (err error) {
		switch e.Name.Local {
		case "f":
			formula = true
		case "v":
			if !inline {
				text, err = e.text()
				saved = text != "" || kind == "str"
			}
		case "is":
			text, err = e.richText()
			saved, inline = true, true
		}
		return err
	}, nil)
	if err != nil {
		return err
	}
	if formula && !saved {
		return unsaved(nameOf(r.row, r.column))
	} else if formula && r.firstFormula == "" {
		r.firstFormula = nameOf(r.row, r.column)
	}
	r.computed = r.computed || formula && text != "0"
	if !inline {
		text, err = r.value(text, kind, style)
	}
	text = strings.TrimSpace(text)
	if text != "" {
		r.cells = append(r.cells, Cell{r.row, r.column, text})
	}
	return err
}

func (b *Book) value(stored, kind, style string) (string, error) {
	switch kind {
	case "s":
		place, err := strconv.Atoi(strings.TrimSpace(stored))
		if stored == "" {
			return "", nil
		} else if err != nil || place < 0 || place >= len(b.strings) {
			return "", damaged("it lacks the string " + stored)
		}
		return b.strings[place], nil
	case "", "n":
		return b.number(strings.TrimSpace(stored), style), nil
	}
	return unescape(stored), nil
}
