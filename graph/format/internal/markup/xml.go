package markup

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// xmlDialect reads the elements of one XML format.
type xmlDialect interface {
	// start returns the name under which to pass an element's children and its
	// end, or "" for foreign content, such as a drawing program's.
	start(parent, name string, element xml.StartElement) (string, error)
	text(xml.CharData)
	end(name string) error
}

// parseXML streams a document. The decoder expands no entities and fetches nothing.
func (m Text) parseXML(dialect xmlDialect) error {
	const readAhead = 8192 // of the decoder's buffers
	token := &io.LimitedReader{R: m.Lines}
	decoder := xml.NewDecoder(token)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if m.Decoded || strings.HasPrefix(strings.ToLower(name), "utf") {
			return input, nil
		}
		declared, err := intake.FindEncoding(name)
		if err != nil {
			return nil, err
		}
		return declared.NewDecoder().Reader(input), nil
	}
	open := []string{"/"} // the names of the enclosing elements
	graphs := 0
	for {
		token.N = min(m.Lines.Longest, 1<<62) + readAhead
		next, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case token.N == 0:
			return intake.AtLine(line, intake.OverLimit("the length in bytes of an XML tag or text is", m.Lines.Longest, "line"))
		case errors.Is(err, io.EOF) && graphs > 0:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("the XML holds no <graph> element")
		case err != nil:
			return intake.AtLine(line, explainXML(err))
		}
		name := open[len(open)-1]
		switch next := next.(type) {
		case xml.StartElement:
			if int64(len(open)) > m.Depth {
				return intake.AtLine(line, m.tooDeep())
			}
			name, err = dialect.start(name, strings.ToLower(next.Name.Local), next)
			open = append(open, name)
		case xml.CharData:
			dialect.text(next)
		case xml.EndElement:
			open = open[:len(open)-1]
			err = dialect.end(name)
			if name == "graph" {
				graphs++
			}
		}
		if err != nil {
			return intake.AtLine(line, err)
		}
	}
}

func explainXML(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok && strings.HasPrefix(err.Error(), "xml: "): // of the declaration, which it quotes in full
		return fmt.Errorf("%.240s", err.Error())
	case !ok:
		return err
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the XML ends with elements still open, so it is cut short (truncated): fetch the file again")
	case strings.Contains(syntax.Msg, "invalid UTF-8"):
		return errors.New("the XML is not UTF-8 and does not declare what it is: name its encoding, such as --encoding windows-1252")
	}
	return fmt.Errorf("malformed XML: %.120q: correct it, or export the graph again", syntax.Msg)
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Space == "" && strings.EqualFold(attr.Name.Local, name) {
			return attr.Value
		}
	}
	return ""
}
