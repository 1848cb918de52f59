package format

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
)

// archiveOf takes a path and a content for each file.
func archiveOf[W interface {
	AddFS(fs.FS) error
	Close() error
}](open func(io.Writer) W, files []string) string {
	var out strings.Builder
	folder, w := fstest.MapFS{}, open(&out)
	for i := 0; i < len(files); i += 2 {
		folder[files[i]] = &fstest.MapFile{Data: []byte(files[i+1])}
	}
	if err := errors.Join(w.AddFS(folder), w.Close()); err != nil {
		panic(err)
	}
	return out.String()
}

func zipOf(files ...string) string { return archiveOf(zip.NewWriter, files) }
func tarOf(files ...string) string { return archiveOf(tar.NewWriter, files) }

// workbookWith has the rows "1,2" and "3", and then the XML of one more cell.
func workbookWith(cell string) string {
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	related := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="` + relations + kind + `" Target="` + target + `"/></Relationships>`
	}
	return zipOf(
		"_rels/.rels", related("/officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", related("/worksheet", "/xl/worksheets/sheet7.xml"),
		"xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="`+relations+`"><sheets><sheet name="s" sheetId="1" r:id="r"/></sheets></workbook>`,
		"xl/worksheets/sheet7.xml", `<worksheet><sheetData><row r="1"><c><v>1</v></c><c><v>2</v></c></row><row r="2"><c><v>3</v></c>`+cell+`</row></sheetData></worksheet>`)
}

func TestADamagedMemberIsNamedInOneLine(t *testing.T) {
	damaged := []byte(zipOf("a", strings.Repeat("1 2\n", 1000)))
	archive, err := zip.NewReader(bytes.NewReader(damaged), int64(len(damaged)))
	if err != nil {
		t.Fatal(err)
	}
	start, _ := archive.File[0].DataOffset()
	damaged[start] = 0xff
	if _, err := readAll(string(damaged), Options{}); err == nil || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %q", err)
	}
}

func TestArchivesAndWorkbooks(t *testing.T) {
	files := []string{"set/README.md", "Two graphs", "set/a.txt", "1 2\n", "set/b.gz", gzipped("3 4\n"), "set/._a.txt", "\x00"}
	long := strings.Repeat("1 2\n", 1000)
	twoSheets := workbookOf("from,to\na,b", "from,to\nc,d")
	runReadCases(t, []readCase{
		{name: "zip", content: zipOf(files...), want: "1 2: 1-2 | 3 4: 3-4"},
		{name: "tar", content: gzipped(tarOf(files...)), want: "1 2: 1-2 | 3 4: 3-4"},
		{name: "a bad member", content: zipOf("a.col", "p edge 2 1\ne 1 3\n"), refusal: `"a.col":2: vertex 3`},
		{name: "cut tar", content: tarOf("a", long)[:3000], refusal: "cut short"},
		{name: "nested", content: zipOf("a.zip", zipOf(files...)), refusal: "within an archive"},
		{name: "only paperwork", content: zipOf(files[:2]...), refusal: "no graph file"},
		{name: "members count together", content: zipOf("a", long, "b", long), opts: Options{Limits: Limits{DecompressedBytes: 6000}}, refusal: "raise decompressed"},
		{name: "too many graphs", content: zipOf(files...), opts: Options{Limits: Limits{Graphs: 1}}, refusal: "raise graphs"},
		{name: "too many cells", content: "1,2,,,,\n", opts: Options{Limits: Limits{Cells: 3}}, refusal: "raise cells"},
		{name: "two sheets", content: twoSheets, refusal: "--sheet"},
		{name: "a chosen sheet", content: twoSheets, opts: Options{Sheet: "sheet2"}, want: "c d: c-d"},
		{name: "a formula never computed", content: workbookWith(`<c r="B2"><f>A1</f><v/></c>`), refusal: `cell "B2"`},
		{name: "a text formula never computed", content: workbookWith(`<c r="B2" t="str"><f>A1</f></c>`), refusal: `cell "B2"`},
		{name: "a formula that gives no text", content: workbookWith(`<c r="B2" t="str"><f>""</f><v></v></c>`), want: "1 2 3: 1-2", warning: "no second vertex"},
		{name: "a formula with its value", content: workbookWith(`<c r="B2"><f>A1</f><v>1</v></c>`), want: "1 2 3: 1-2 1-3"},
		{name: "a cell in the last column", content: workbookWith(`<c><v>1</v></c><c r="XFD2"><v>7</v></c>`), opts: Options{Columns: [2]string{"1", "2"}, Limits: Limits{LineBytes: 100}}, want: "1 2 3: 1-2 1-3"},
		{name: "a failed formula", content: workbookOf("from,to\na,b\n#REF!,b"), refusal: "in:3:"},
	})
}

func TestFilesPassedOverAreNamedWhereverTheyStand(t *testing.T) {
	archive := zipOf("LICENSE", "x", "a.txt", "1 2\n", "b.txt", "3 4\n", "z/README", "x")
	var notes []string
	for doc, err := range Read(strings.NewReader(archive), Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		notes = append(notes, doc.Report.Notes...)
	}
	if all := strings.Join(notes, "\n"); strings.Count(all, "LICENSE") != 1 || strings.Count(all, "z/README") != 1 {
		t.Errorf("got %q", notes)
	}
	calls := 0
	Read(strings.NewReader(archive), Options{})(func(*Document, error) bool { calls++; return false })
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
	if e.reads++; e.reads == 100 {
		e.cancel()
	}
	return copy(p, strings.Repeat("1 2\n", len(p)/4)), nil
}

func TestCancellingEndsARead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	input := &endless{cancel: cancel}
	for _, err := range ReadContext(ctx, input, Options{}) {
		if !errors.Is(err, context.Canceled) || input.reads != 100 {
			t.Errorf("got %v after %d reads", err, input.reads)
		}
	}
}

func TestMemoryFollowsDistinctEdges(t *testing.T) {
	const listings = 6_000_000
	d := &draft{opts: Options{Limits: DefaultLimits()}}
	for i := range int32(listings) {
		if err := d.add(i%100, i%101); err != nil {
			t.Fatal(err)
		}
	}
	held := 0
	for range d.edges() {
		held++
	}
	doc, err := d.build(EdgeList, 101, nil)
	if err != nil || held > listings/2 || doc.Graph.Edges() != 5050 || doc.Report.Listed != listings || doc.Report.Loops != 59_500 {
		t.Errorf("held %d listings, and got %+v and %v", held, doc.Report, err)
	}
}
