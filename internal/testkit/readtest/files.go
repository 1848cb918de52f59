package readtest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"testing/fstest"

	"github.com/xuri/excelize/v2"
)

func archiveOf[W interface {
	AddFS(fs.FS) error
	Close() error
}](open func(io.Writer) W, files []string) string {
	var out strings.Builder
	w := open(&out)
	folder := fstest.MapFS{}
	for i := 0; i < len(files); i += 2 {
		folder[files[i]] = &fstest.MapFile{Data: []byte(files[i+1])}
	}
	if err := errors.Join(w.AddFS(folder), w.Close()); err != nil {
		panic(err)
	}
	return out.String()
}

// Zip packs names and contents in turn.
func Zip(files ...string) string { return archiveOf(zip.NewWriter, files) }

// Tar is [Zip] for tar.
func Tar(files ...string) string { return archiveOf(tar.NewWriter, files) }

// Workbook has a sheet for each text, whose cells are parted by commas.
func Workbook(sheets ...string) string {
	book := excelize.NewFile()
	var saved bytes.Buffer
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	for i, sheet := range sheets {
		name := "Sheet" + strconv.Itoa(i+1)
		_, err := book.NewSheet(name)
		must(err)
		for y, line := range strings.Split(sheet, "\n") {
			for x, cell := range strings.Split(line, ",") {
				at, err := excelize.CoordinatesToCellName(x+1, y+1)
				must(err)
				must(book.SetCellDefault(name, at, cell))
			}
		}
	}
	must(book.Write(&saved))
	return saved.String()
}
