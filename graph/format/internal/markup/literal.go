package markup

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// literalReader reads a graph from JSON or from what Python prints: node-link
// objects, dictionaries of neighbors, lists of pairs and matrices.
type literalReader struct {
	*lexer
	nodeLinks
}

// ParseLiteral reads one graph from such a value.
func ParseLiteral(m Text) error {
	ahead, _ := m.Lines.Peek(1 << 20)
	if bytes.Contains(ahead, []byte("Solution_CGSHOP2022")) {
		return errors.New(`this is a CG:SHOP solution, not a graph: "colorbase submit" takes it`)
	}
	nodeLink := nodeLinkKeys.Match(ahead)
	r := &literalReader{lexer: m.lex(false)}
	declaration := Optional
	switch {
	case r.kind == '{' && nodeLink:
		r.object()
		if len(r.ids) > 0 {
			declaration = Required
		}
	case r.kind == '{':
		r.neighborsByKey()
	default:
		r.rows()
	}
	if r.kind != 0 {
		r.fail(fmt.Errorf("%s follows the JSON or Python value: give each graph a file of its own", intake.Excerpt(r.text)))
	}
	if r.err != nil {
		return r.err
	}
	return r.End(declaration)
}
