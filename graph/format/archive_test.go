package format_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

// workbookWith has the rows "1,2" and "3", and then the XML of one more cell.
func workbookWith(cell string) string {
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	related := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="r" Type="` + relations + kind + `" Target="` + target + `"/></Relationships>`
	}
	return readtest.Zip(
		"_rels/.rels", related("/officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", related("/worksheet", "/xl/worksheets/sheet7.xml"),
		"xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="`+relations+`">`+
			`<sheets><sheet name="s" sheetId="1" r:id="r"/></sheets></workbook>`,
		"xl/worksheets/sheet7.xml", `<worksheet><sheetData><row r="1"><c><v>1</v></c><c><v>2</v></c></row>`+
			`<row r="2"><c><v>3</v></c>`+cell+`</row></sheetData></worksheet>`)
}

func TestADamagedMemberIsNamedInOneLine(t *testing.T) {
	damaged := []byte(readtest.Zip("a", strings.Repeat("1 2\n", 1000)))
	archive, err := zip.NewReader(bytes.NewReader(damaged), int64(len(damaged)))
	if err != nil {
		t.Fatal(err)
	}
	start, _ := archive.File[0].DataOffset()
	damaged[start] = 0xff
	if _, err := readtest.All(string(damaged), format.Options{}); err == nil || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %q", err)
	}
}

func TestAnErrorInAnArchiveNamesNoTemporaryFile(t *testing.T) {
	whole := readtest.Zip("a", "1 2\n2 3\n")
	for at := range len(whole) {
		damaged := []byte(whole)
		damaged[at] ^= 0x7f
		if _, err := readtest.All(string(damaged), format.Options{}); err != nil && strings.Contains(err.Error(), "colorbase-") {
			t.Fatalf("byte %d: %v", at, err)
		}
	}
}

func TestArchivesAndWorkbooks(t *testing.T) {
	files := []string{"set/README.md", "Two graphs", "set/a.txt", "1 2\n", "set/b.gz", gzipped("3 4\n"), "set/._a.txt", "\x00"}
	long := strings.Repeat("1 2\n", 1000)
	twoSheets := readtest.Workbook("from,to\na,b", "from,to\nc,d")
	readtest.Run(t, []readtest.Case{
		{Name: "zip", Content: readtest.Zip(files...), Want: "1 2: 1-2 | 3 4: 3-4"},
		{Name: "tar", Content: gzipped(readtest.Tar(files...)), Want: "1 2: 1-2 | 3 4: 3-4"},
		{Name: "a bad member", Content: readtest.Zip("a.col", "p edge 2 1\ne 1 3\n"), Refusal: `"a.col":2: vertex 3`},
		{Name: "cut tar", Content: readtest.Tar("a", long)[:3000], Refusal: "cut short"},
		{Name: "nested", Content: readtest.Zip("a.zip", readtest.Zip(files...)), Refusal: "within an archive"},
		{Name: "only other files", Content: readtest.Zip(files[:2]...), Refusal: "no graph file"},
		{
			Name: "members count together", Content: readtest.Zip("a", long, "b", long),
			Opts: format.Options{Limits: format.Limits{DecompressedBytes: 6000}}, Refusal: "raise decompressed",
		},
		{Name: "too many graphs", Content: readtest.Zip(files...), Opts: format.Options{Limits: format.Limits{Graphs: 1}}, Refusal: "raise graphs"},
		{Name: "too many cells", Content: "1,2,,,,\n", Opts: format.Options{Limits: format.Limits{Cells: 3}}, Refusal: "raise cells"},
		{Name: "two sheets", Content: twoSheets, Refusal: "--sheet"},
		{Name: "a chosen sheet", Content: twoSheets, Opts: format.Options{Sheet: "sheet2"}, Want: "c d: c-d"},
		{Name: "a formula never computed", Content: workbookWith(`<c r="B2"><f>A1</f><v/></c>`), Refusal: `cell "B2"`},
		{Name: "a text formula never computed", Content: workbookWith(`<c r="B2" t="str"><f>A1</f></c>`), Refusal: `cell "B2"`},
		{Name: "a formula that gives no text", Content: workbookWith(`<c r="B2" t="str"><f>""</f><v></v></c>`), Want: "1 2 3: 1-2", Note: "no second vertex"},
		{Name: "a formula with its value", Content: workbookWith(`<c r="B2"><f>A1</f><v>1</v></c>`), Want: "1 2 3: 1-2 1-3"},
		{
			Name: "a cell in the last column", Content: workbookWith(`<c><v>1</v></c><c r="XFD2"><v>7</v></c>`),
			Opts: format.Options{Columns: [2]string{"1", "2"}, Limits: format.Limits{LineBytes: 100}}, Want: "1 2 3: 1-2 1-3",
		},
		{Name: "a failed formula", Content: readtest.Workbook("from,to\na,b\n#REF!,b"), Refusal: "in:3:"},
	})
}

func TestFilesPassedOverAreNamedWhereverTheyStand(t *testing.T) {
	archive := readtest.Zip("LICENSE", "x", "a.txt", "1 2\n", "b.txt", "3 4\n", "z/README", "x")
	var notes []string
	for doc, err := range format.Read(strings.NewReader(archive), format.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		notes = append(notes, doc.Report.Notes...)
	}
	if all := strings.Join(notes, "\n"); strings.Count(all, "LICENSE") != 1 || strings.Count(all, "z/README") != 1 {
		t.Errorf("got %q", notes)
	}
	calls := 0
	format.Read(strings.NewReader(archive), format.Options{})(func(*format.Document, error) bool { calls++; return false })
	if calls != 1 {
		t.Errorf("a caller that wants one graph got %d", calls)
	}
}

// endless repeats one edge, and cancels once it has been read for a while.
type endless struct {
	reads  int
	cancel func()
}

func (e *endless) Read(p []byte) (int, error) {
	e.reads++
	if e.reads == 100 {
		e.cancel()
	}
	return copy(p, strings.Repeat("1 2\n", len(p)/4)), nil
}

func TestCancellingEndsARead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	input := &endless{cancel: cancel}
	for _, err := range format.ReadContext(ctx, input, format.Options{}) {
		if !errors.Is(err, context.Canceled) || input.reads != 100 {
			t.Errorf("got %v after %d reads", err, input.reads)
		}
	}
}

func TestArchivesWithOtherFiles(t *testing.T) {
	const graph, other, prose = "p edge 2 1\ne 1 2\n", "p edge 3 1\ne 1 3\n", "The file g.col is a graph that was drawn by hand.\nEach node is a desk.\n"
	readtest.Run(t, []readtest.Case{
		{Name: "a description", Content: readtest.Zip("about.txt", prose, "g.col", graph), Want: "1 2: 1-2"},
		{Name: "a side file", Content: readtest.Tar("g.col", graph, "g.names", "ann\nbob\n"), Want: "1 2: 1-2"},
		{Name: "coordinates", Content: readtest.Tar("g.col", graph, "g_coord.txt", "1 2\n3 4\n"), Want: "1 2: 1-2"},
		{Name: "a damaged graph", Content: readtest.Zip("g.col", graph, "g_big.col", "p edge 3 9\ne 1 3\n"), Refusal: `"g_big.col":1: the header declares`},
		{Name: "a damaged graph of another kind", Content: readtest.Zip("g.col", graph, "g_big.gml", "graph ["), Refusal: "cut short"},
		{Name: "one member", Content: readtest.Zip("in/g.col", graph, "in/h.col", other), Opts: format.Options{Member: "h.col"}, Want: "1 2 3: 1-3"},
		{Name: "a pattern", Content: readtest.Zip("g.col", graph, "x.csv", "?"), Opts: format.Options{Member: "*.col"}, Want: "1 2: 1-2"},
		{Name: "no such member", Content: readtest.Zip("g.col", graph), Opts: format.Options{Member: "h"}, Refusal: `only "g.col"`},
		{Name: "no archive", Content: graph, Opts: format.Options{Member: "h"}, Refusal: "leave out --member"},
	})
}
