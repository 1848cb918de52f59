package intake

import (
	"archive/zip"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/xlsx"
)

const (
	// mostWorkbookBytes bounds a workbook's XML, since a sheet's cells are held in memory.
	mostWorkbookBytes = 1 << 30
	// widestGap is the most empty columns in a row that are kept. One cell in the
	// last column would otherwise cost each row 16,000 commas.
	widestGap = 64
)

// workbook returns the chosen sheet as CSV with a line for each row, or nil for a
// zip archive that is no workbook. Cells are taken as stored, not as displayed, so
// that one id cannot look like two.
func (o *Opener) workbook(archive *zip.Reader) (*bufio.Reader, error) {
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	}
	switch {
	case has(xlsx.MainPart):
	case has("[Content_Types].xml"), has("mimetype") && has("content.xml"):
		return nil, errors.New("this is an office document other than xlsx: save the sheet as CSV or xlsx")
	default:
		return nil, nil
	}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, mostWorkbookBytes+1)
	}
	if size > mostWorkbookBytes {
		return nil, errors.New("the workbook unpacks to over the limit of 1 GiB: save the sheet as CSV")
	}
	if err := o.expand(int64(size)); err != nil {
		return nil, err
	}
	book, err := xlsx.Open(o.Ctx, archive)
	if err != nil {
		return nil, err
	}
	grid, err := o.chooseSheet(book)
	if err != nil {
		return nil, err
	}
	return o.asCSV(grid)
}

// chooseSheet takes the named sheet, or else the only visible one with content.
func (o *Opener) chooseSheet(book *xlsx.Book) (chosen *xlsx.Grid, fault error) {
	var names, used []string
	for _, sheet := range book.Sheets {
		names = append(names, Excerpt(sheet.Name))
		if o.Sheet == "" && !sheet.Visible || o.Sheet != "" && !strings.EqualFold(sheet.Name, o.Sheet) {
			continue
		}
		grid, err := book.Read(sheet)
		switch {
		case err != nil:
			fault = cmp.Or(fault, fmt.Errorf("the sheet %s: %w", Excerpt(sheet.Name), err))
		case grid.Empty():
			continue
		}
		chosen = grid
		used = append(used, Excerpt(sheet.Name))
	}
	switch {
	case o.Ctx.Err() != nil:
		return nil, o.Ctx.Err()
	case len(used) > 1:
		return nil, fmt.Errorf("the workbook has the sheets %.400s: choose one with --sheet", strings.Join(used, ", "))
	case len(used) == 0 && o.Sheet != "":
		return nil, fmt.Errorf("no sheet %s has content; --sheet takes one of %.400s", Excerpt(o.Sheet), strings.Join(names, ", "))
	case len(used) == 0:
		return nil, ErrEmpty
	}
	return chosen, fault
}

// asCSV gives each row as many cells as the widest up to it.
func (o *Opener) asCSV(grid *xlsx.Grid) (*bufio.Reader, error) {
	file, err := o.tempFile()
	if err != nil {
		return nil, err
	}
	places := map[int32]int{} // of the columns, from 0
	place, last := -1, int32(0)
	for _, column := range grid.Columns() {
		place += 1 + min(int(column-last-1), widestGap)
		places[column] = place
		last = column
	}
	out := bufio.NewWriter(file)
	_, _ = out.WriteString("\ufeff") // whatever --encoding says; out keeps its first error
	var line []byte
	var lines int32
	widest := 0
	err = grid.EachRow(func(cells []xlsx.Cell) error {
		line = line[:0]
		for lines++; lines < cells[0].Row; lines++ {
			_ = out.WriteByte('\n')
		}
		place := 0
		for _, cell := range cells {
			for ; place < places[cell.Column]; place++ {
				line = append(line, ',')
			}
			if int64(len(line)+len(cell.Text)) > o.LineBytes {
				return AtLine(int(lines), LineTooLong(o.LineBytes))
			}
			line = appendCell(line, cell.Text)
		}
		widest = max(widest, place)
		for ; place < widest; place++ {
			line = append(line, ',')
		}
		line = append(line, '\n')
		_, _ = out.Write(line)
		return o.expand(int64(len(line)))
	})
	return bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64)), cmp.Or(err, out.Flush())
}

// appendCell leaves a row that starts with a comment mark as open to doubt as it is in CSV.
func appendCell(line []byte, text string) []byte {
	if strings.ContainsAny(text, "\",;|\t\n\r") || strings.Contains(text, " ") && (len(line) > 0 || text[0] != '#') {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(line, text...)
}
