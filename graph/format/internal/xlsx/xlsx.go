// Package xlsx reads the cells of a workbook.
//
// It goes to the XML itself. The libraries end a damaged sheet without an error, cannot tell
// a formula that was never computed from its result, and build each row whole before any limit.
package xlsx

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// Book is an open workbook.
type Book struct {
	Sheets []Sheet

	ctx          context.Context
	parts        map[string]*zip.File // by their names in lower case
	strings      []string
	dateStyles   []bool // by style
	from1904     bool
	recalculates bool // it asks for its formulas to be computed when it is opened
}

// Sheet is one of a workbook's sheets.
type Sheet struct {
	Name    string
	Visible bool
	part    string
}

// MainPart is in every workbook.
const MainPart = "xl/workbook.xml"

// Open reads what a workbook's sheets share.
func Open(ctx context.Context, archive *zip.Reader) (*Book, error) {
	b := &Book{ctx: ctx, parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	targets := map[string]string{} // the parts by their ids
	stringsPart, stylesPart := "xl/sharedStrings.xml", "xl/styles.xml"
	err := b.walk("xl/_rels/workbook.xml.rels", func(e element) error {
		target, absolute := strings.CutPrefix(e.attribute("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		switch path.Base(e.attribute("Type")) {
		case "sharedStrings":
			stringsPart = target
		case "styles":
			stylesPart = target
		default:
			targets[e.attribute("Id")] = target
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = b.walk(MainPart, func(e element) error {
		switch e.Name.Local {
		case "sheet":
			state := e.attribute("state")
			b.Sheets = append(b.Sheets, Sheet{e.attribute("name"), state == "" || state == "visible", targets[e.attribute("id")]})
		case "workbookPr":
			b.from1904 = b.from1904 || e.holds("date1904")
		case "calcPr":
			b.recalculates = e.holds("fullCalcOnLoad")
		}
		return nil
	})
	if err == nil && b.has(stringsPart) {
		err = b.walk(stringsPart, b.takeString)
	}
	if err == nil && b.has(stylesPart) {
		err = b.readStyles(stylesPart)
	}
	return b, err
}

func (b *Book) has(part string) bool { return b.parts[strings.ToLower(part)] != nil }

func (b *Book) takeString(e element) error {
	if e.Name.Local != "si" {
		return nil
	}
	text, err := e.richText()
	b.strings = append(b.strings, text)
	return err
}

// damaged words the refusal of a workbook that breaks its own format.
func damaged(cause string) error {
	return fmt.Errorf("the workbook is damaged (%.200q): save it again, or save the sheet as CSV", cause)
}

// element is one that has just begun.
type element struct {
	xml.StartElement
	*document
}

// document is a part that is being read.
type document struct {
	ctx     context.Context
	decoder *xml.Decoder
	depth   int
}

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) holds(name string) bool {
	return e.attribute(name) == "1" || e.attribute(name) == "true"
}

// walk visits each element of a part, but for those that a visit has read itself.
func (b *Book) walk(part string, visit func(element) error) error {
	if !b.has(part) {
		return damaged("it lacks the part " + part)
	}
	content, err := b.parts[strings.ToLower(part)].Open()
	if err != nil {
		return damaged(err.Error())
	}
	defer content.Close()
	d := &document{ctx: b.ctx, decoder: xml.NewDecoder(content)}
	d.decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	empty := true
	err = d.inside(func(e element) error {
		empty = false
		return visit(e)
	}, nil)
	if err == nil && empty {
		return damaged(part + " is empty")
	}
	return err
}

// inside reads to the end of the element that has just begun, or of the part. Either function may be nil.
func (d *document) inside(visit func(element) error, text func(xml.CharData)) error {
	const deepest = 100
	for own := d.depth; d.depth >= own; {
		token, err := d.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			d.depth++
			if d.depth > deepest {
				return damaged("its elements are nested too deeply")
			}
			err = d.ctx.Err()
			if err == nil && visit != nil {
				err = visit(element{token, d})
			}
		case xml.EndElement:
			d.depth--
		case xml.CharData:
			if text != nil {
				text(token)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e element) text() (string, error) {
	var text []byte
	err := e.inside(nil, func(data xml.CharData) { text = append(text, data...) })
	return string(text), err
}

// richText joins the runs of a string, without the guides to its pronunciation.
func (e element) richText() (string, error) {
	var runs []string
	err := e.inside(func(e element) error {
		if e.Name.Local != "t" && e.Name.Local != "rPh" {
			return nil
		}
		run, err := e.text()
		if e.Name.Local == "t" {
			runs = append(runs, run)
		}
		return err
	}, nil)
	return unescape(strings.Join(runs, "")), err
}
