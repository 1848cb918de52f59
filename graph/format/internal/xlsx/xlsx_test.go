package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
)

const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy h:mm"/>
	<numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;;[Red]0"/></numFmts>
	<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`

// read returns the rows of a sheet as "A1=x B1=y; A2=z". Settings go into the workbook's part.
func read(settings, sheet string) (string, error) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		MainPart:                     `<workbook>` + settings + `<sheets><sheet name="s" id="r"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r" Target="sheet.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst><si><r><t>a</t></r><r><t> b_x005F_x0041__x0042_</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/styles.xml":              styles,
		"xl/sheet.xml":               sheet,
	} {
		part, _ := archive.Create(name) // a buffer does not fail
		_, _ = io.WriteString(part, content)
	}
	_ = archive.Close()
	zipped, _ := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	book, err := Open(context.Background(), zipped)
	if err != nil {
		return "", err
	}
	grid, err := book.Read(book.Sheets[0])
	if err != nil {
		return "", err
	}
	var rows []string
	err = grid.EachRow(func(cells []Cell) error {
		var row []string
		for _, c := range cells {
			row = append(row, nameOf(c.Row, c.Column)+"="+c.Text)
		}
		rows = append(rows, strings.Join(row, " "))
		return nil
	})
	return strings.Join(rows, "; "), err
}

// sheetOf has cells such as "A1=x" and merged ones such as "A1:B2".
func sheetOf(parts string) string {
	var cells, merged string
	for part := range strings.FieldsSeq(parts) {
		if at, text, isCell := strings.Cut(part, "="); isCell {
			cells += fmt.Sprintf(`<c r=%q t="inlineStr"><is><t>%s</t></is></c>`, at, text)
		} else {
			merged += fmt.Sprintf(`<mergeCell ref=%q/>`, part)
		}
	}
	return `<worksheet><sheetData><row>` + cells + `</row></sheetData><mergeCells>` + merged + `</mergeCells></worksheet>`
}

func rowOf(cells string) string {
	return `<worksheet><sheetData><row r="2">` + cells + `</row></sheetData></worksheet>`
}

var cases = []struct{ name, settings, sheet, want, refusal string }{
	{
		name: "strings", sheet: rowOf(`<c t="s"><v>0</v></c><c r="AA2" t="str"><f>x</f><v> y </v></c><c t="e"><v>#REF!</v></c>`),
		want: "A2=a b_x0041_B AA2=y AB2=#REF!",
	},
	{
		name: "numbers",
		sheet: rowOf(`<c><v>18.059999999999999</v></c><c><v>0.30000000000000004</v></c>` +
			`<c><v>12345678901234567891</v></c><c><v>1E+5</v></c><c s="3"><v>2.0</v></c>`),
		want: "A2=18.06 B2=0.3 C2=12345678901234567891 D2=100000 E2=2",
	},
	{
		name: "dates", sheet: rowOf(`<c s="1"><v>46082</v></c><c s="2"><v>46082.395833333336</v></c><c s="2"><v>0.375</v></c>`),
		want: "A2=2026-03-01 B2=2026-03-01 09:30 C2=09:00",
	},
	{name: "dates of a Mac", settings: `<workbookPr date1904="1"/>`, sheet: rowOf(`<c s="1"><v>44620</v></c>`), want: "A2=2026-03-01"},
	{name: "formulas of XlsxWriter", settings: `<calcPr fullCalcOnLoad="1"/>`, sheet: rowOf(`<c/><c><f>1</f><v>0</v></c>`), refusal: `cell "B2"`},
	{name: "formulas with values", settings: `<calcPr fullCalcOnLoad="1"/>`, sheet: rowOf(`<c><f>0</f><v>0</v></c><c><f>1</f><v>1</v></c>`), want: "A2=0 B2=1"},
	{name: "a computed zero", sheet: rowOf(`<c><f>0</f><v>0</v></c>`), want: "A2=0"},
	{name: "merged down", sheet: sheetOf("A1=art B1=ann B2=bo A3=hidden B3=cy B4=di A1:A3"), want: "A1=art B1=ann; A2=art B2=bo; A3=art B3=cy; B4=di"},
	{name: "merged across", sheet: sheetOf("A1=title A3=a B3=x D3=y A1:D2 B3:C3"), want: "A1=title; A3=a B3=x C3=x D3=y"},
	{name: "headings on two rows", sheet: sheetOf("A1=who B1=exams B2=am C2=pm A1:A2 B1:C1"), want: "A1=who B1=exams C1=exams; B2=am C2=pm"},
	{name: "overlaps", sheet: sheetOf("A1=a B1=b A1:B1 B1:C1"), refusal: "overlap"},
	{name: "a cell twice", sheet: sheetOf("A1=a A1=b"), refusal: "twice"},
	{name: "beyond the sheet", sheet: sheetOf("XFE1=a"), refusal: "no cell is called"},
	{name: "no such string", sheet: rowOf(`<c t="s"><v>1</v></c>`), refusal: "lacks the string"},
	{name: "cut short", sheet: `<worksheet><sheetData><row><c><v>1</v></c></row>`, refusal: "damaged"},
	{name: "cut to nothing", refusal: "is empty"},
	{name: "deep", sheet: strings.Repeat("<a>", 200), refusal: "nested"},
}

func TestSheets(t *testing.T) {
	for _, c := range cases {
		got, err := read(c.settings, c.sheet)
		if (err != nil) != (c.refusal != "") || !strings.Contains(fmt.Sprint(err), c.refusal) || got != c.want {
			t.Errorf("%s: got %q and %v, want %q%s", c.name, got, err, c.want, c.refusal)
		}
	}
}

func FuzzSheets(f *testing.F) {
	for _, c := range cases {
		f.Add(c.sheet)
	}
	f.Fuzz(func(t *testing.T, sheet string) {
		if _, err := read("", sheet); err != nil && strings.ContainsAny(err.Error(), "\x1b\n") {
			t.Errorf("unfit for a terminal: %q", err)
		}
	})
}
