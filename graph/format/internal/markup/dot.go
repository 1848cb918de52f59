package markup

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// ParseDOT reads each graph of a Graphviz file. Subgraphs are part of it.
func ParseDOT(m Text) error {
	// The library holds a tree of the whole file, at many times its size.
	most := max(m.Lines.Longest/8, 1<<10)
	content, err := io.ReadAll(io.LimitReader(m.Lines, most+1))
	if err != nil {
		return err
	}
	if int64(len(content)) > most {
		return intake.OverLimit("the size in bytes of a DOT file, which may be an eighth of the longest line, is", most, "line")
	}
	if braceDepth(content)-1 > m.Depth { // the graph's own braces are no nesting
		return m.tooDeep()
	}
	file, err := dot.ParseString(intake.LegacyText(string(content)))
	if err != nil {
		return fmt.Errorf("malformed or truncated DOT: %.160q", err.Error())
	}
	for _, g := range file.Graphs {
		r := dotReader{Text: m, directed: g.Directed}
		if _, err := r.statements(g.Stmts, 0); err != nil {
			return err
		}
		if err := m.End(Optional); err != nil {
			return err
		}
	}
	return nil
}

// braceDepth returns the deepest nesting outside strings and comments.
func braceDepth(text []byte) (deepest int64) {
	for depth := int64(0); len(text) > 0; {
		c, rest := text[0], text[1:]
		switch {
		case c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == '}':
			depth--
		case c == '"':
			for len(rest) > 0 && rest[0] != '"' {
				if rest[0] == '\\' && len(rest) > 1 {
					rest = rest[1:]
				}
				rest = rest[1:]
			}
			rest = rest[min(1, len(rest)):]
		case c == '#' || bytes.HasPrefix(text, []byte("//")):
			_, rest, _ = bytes.Cut(rest, []byte("\n"))
		case bytes.HasPrefix(text, []byte("/*")):
			_, rest, _ = bytes.Cut(text[2:], []byte("*/"))
		}
		text = rest
	}
	return deepest
}

type dotReader struct {
	Text
	directed bool
}

// statements returns the nodes that they name, if they are in a subgraph.
func (r dotReader) statements(statements []ast.Stmt, depth int64) (named []string, err error) {
	if depth > r.Depth {
		return nil, r.tooDeep()
	}
	for _, statement := range statements {
		var ids []string
		switch s := statement.(type) {
		case *ast.NodeStmt:
			ids, err = r.vertex(s.Node, depth)
			for _, attr := range s.Attrs {
				r.Attribute(dotID(s.Node.ID), dotID(attr.Key), dotID(attr.Val))
			}
		case *ast.Subgraph:
			ids, err = r.vertex(s, depth)
		case *ast.EdgeStmt:
			ids, err = r.chain(s, depth)
		}
		if err != nil {
			return nil, err
		}
		if depth > 0 {
			named = append(named, ids...)
		}
	}
	return named, nil
}

func (r dotReader) vertex(v ast.Vertex, depth int64) ([]string, error) {
	if node, ok := v.(*ast.Node); ok {
		return []string{dotID(node.ID)}, r.Node(dotID(node.ID))
	}
	ids, err := r.statements(v.(*ast.Subgraph).Stmts, depth+1)
	return slices.Compact(slices.Sorted(slices.Values(ids))), err
}

// chain reads "a -- {b c} -- d".
func (r dotReader) chain(s *ast.EdgeStmt, depth int64) (named []string, err error) {
	weighted := slices.ContainsFunc(s.Attrs, func(attr *ast.Attr) bool { return dotID(attr.Key) == "weight" })
	named, err = r.vertex(s.From, depth)
	for link, tails := s.To, named; link != nil && err == nil; link = link.To {
		var heads []string
		heads, err = r.vertex(link.Vertex, depth)
		for i := 0; i < len(tails)*len(heads) && err == nil; i++ {
			if err = r.Edge(tails[i/len(heads)], heads[i%len(heads)], r.directed); weighted {
				r.Weight()
			}
		}
		named, tails = append(named, heads...), heads
	}
	return named, err
}

// dotID removes the quotes, which make no difference to an id.
func dotID(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return strings.NewReplacer(`\"`, `"`, "\\\n", "").Replace(id[1 : len(id)-1])
}
