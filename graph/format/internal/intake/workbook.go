package intake

import (
	"archive/zip"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mostWorkbookBytes bounds a workbook's XML, much of which the library holds in memory.
const mostWorkbookBytes = 1 << 30

// workbook returns the chosen sheet as CSV with a line for each row, or nil for a
// zip archive that is no workbook. Cells are taken as stored, not as displayed, so
// that one id cannot look like two.
func (o *Opener) workbook(archive *zip.Reader, file *os.File) (sheet *bufio.Reader, err error) {
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	}
	switch {
	case has("xl/workbook.xml"):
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
	defer func() {
		if recover() != nil { // the library trusts the indexes in a file
			sheet, err = nil, errors.New("the workbook is damaged: save it again, or save the sheet as CSV")
		}
	}()
	book, err := excelize.OpenReader(io.NewSectionReader(file, 0, math.MaxInt64), excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, fmt.Errorf("cannot read the workbook (%.200q): save it again, or save the sheet as CSV", err.Error())
	}
	defer book.Close()
	return o.chooseSheet(book, archive)
}

// chooseSheet takes the named sheet, or else the only visible one with content.
func (o *Opener) chooseSheet(book *excelize.File, archive *zip.Reader) (*bufio.Reader, error) {
	var names, used []string
	var chosen *bufio.Reader
	var unsaved error
	for _, name := range book.GetSheetList() {
		names = append(names, Excerpt(name))
		if visible, _ := book.GetSheetVisible(name); o.Sheet == "" && !visible || o.Sheet != "" && !strings.EqualFold(name, o.Sheet) {
			continue
		}
		content, gaps, err := o.sheetAsCSV(book, name)
		if err == nil && gaps {
			unsaved = cmp.Or(unsaved, o.refuseUnsavedFormulas(archive, name))
		}
		if err != nil {
			return nil, fmt.Errorf("the sheet %s: %w", Excerpt(name), err)
		}
		if content != nil {
			chosen, used = content, append(used, Excerpt(name))
		}
	}
	switch {
	case len(used) > 1:
		return nil, fmt.Errorf("the workbook has the sheets %.400s: choose one with --sheet", strings.Join(used, ", "))
	case unsaved != nil:
		return nil, unsaved
	case chosen == nil && o.Sheet != "":
		return nil, fmt.Errorf("no sheet %s has content; --sheet takes one of %.400s", Excerpt(o.Sheet), strings.Join(names, ", "))
	case chosen == nil:
		return nil, ErrEmpty
	}
	return chosen, nil
}

// sheetAsCSV returns nil for a sheet that has no content. It reports gaps if any
// cell is empty, as a formula without a value would be.
func (o *Opener) sheetAsCSV(book *excelize.File, name string) (sheet *bufio.Reader, gaps bool, err error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, false, fmt.Errorf("%.200q", err.Error())
	}
	defer rows.Close()
	file, err := o.spool()
	if err != nil {
		return nil, false, err
	}
	out, width := bufio.NewWriter(file), 0
	_, _ = out.WriteString("\ufeff") // whatever --encoding says; out keeps its first error
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, false, fmt.Errorf("%.200q", err.Error())
		}
		gaps = gaps || slices.Contains(cells, "")
		for i, cell := range cells {
			// A row that starts with a comment mark is as open to doubt as it is in CSV.
			if cells[i] = strings.TrimSpace(cell); strings.ContainsAny(cells[i], "\",;|\t\n\r") || strings.Contains(cells[i], " ") && (i > 0 || cells[0][0] != '#') {
				cells[i] = `"` + strings.ReplaceAll(cells[i], `"`, `""`) + `"`
			}
		}
		width = max(width, len(cells))
		n, _ := fmt.Fprintln(out, strings.Join(cells, ",")+strings.Repeat(",", max(0, width-max(1, len(cells)))))
		if err := o.expand(int64(n)); err != nil {
			return nil, false, err
		}
	}
	if err := cmp.Or(rows.Error(), out.Flush()); err != nil || width == 0 {
		return nil, false, err
	}
	return bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64)), gaps, nil
}
