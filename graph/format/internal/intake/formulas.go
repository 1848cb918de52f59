package intake

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// refuseUnsavedFormulas looks for a formula that no spreadsheet has computed, as in
// a workbook that a script wrote. The library gives it as "", just as it does a
// formula whose value is the empty text, so this goes to the XML.
func (o *Opener) refuseUnsavedFormulas(archive *zip.Reader, sheet string) error {
	type link struct {
		Name   string `xml:"name,attr"`
		Sheet  string `xml:"id,attr"`
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	}
	type cell struct {
		At      string  `xml:"r,attr"`
		Type    string  `xml:"t,attr"`
		Formula *string `xml:"f"`
		Value   *string `xml:"v"`
		Inline  *string `xml:"is"`
	}
	book, err := findElement(o, archive, "xl/workbook.xml", "sheet", func(l link) bool { return l.Name == sheet })
	if book == nil {
		return err
	}
	part, err := findElement(o, archive, "xl/_rels/workbook.xml.rels", "Relationship", func(l link) bool { return l.ID == book.Sheet })
	if part == nil {
		return err
	}
	name, absolute := strings.CutPrefix(part.Target, "/")
	if !absolute {
		name = path.Join("xl", name)
	}
	unsaved, err := findElement(o, archive, name, "c", func(c cell) bool {
		return c.Formula != nil && c.Inline == nil && (c.Value == nil || *c.Value == "" && c.Type != "str")
	})
	if unsaved == nil {
		return err
	}
	return fmt.Errorf("the formula in cell %s of the sheet %s has no saved value: open the workbook in a spreadsheet program and save it",
		Excerpt(unsaved.At), Excerpt(sheet))
}

// findElement returns the first with a tag that passes the test, in a part of a workbook.
func findElement[T any](o *Opener, archive *zip.Reader, part, tag string, test func(T) bool) (*T, error) {
	at := slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, part) })
	if at < 0 {
		return nil, nil
	}
	content, err := archive.File[at].Open()
	if err != nil {
		return nil, damaged("zip", err)
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for err == nil {
		var token xml.Token
		token, err = decoder.Token()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == tag {
			var element T
			if err = cmp.Or(decoder.DecodeElement(&element, &start), o.Ctx.Err()); err == nil && test(element) {
				return &element, nil
			}
		}
	}
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	return nil, cmp.Or(o.Ctx.Err(), fmt.Errorf("the workbook is damaged (%.200q): save it again, or save the sheet as CSV", err.Error()))
}
