package format

import (
	"bytes"
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// multiline follows NetworkX's lists on several lines: a vertex and its degree, then a line for
// each neighbor with its attributes, such as "b {'weight': 2}".
type multiline struct {
	head     []byte
	expected int64
}

// take returns the vertex of a line, and whether it is a neighbor of the head.
func (m *multiline) take(line []byte) (vertex []byte, neighbor bool, err error) {
	before, _, attributed := bytes.Cut(line, []byte("{"))
	words := scan.SplitWords(nil, before)
	if m.expected > 0 {
		if m.expected--; len(words) != 1 || !attributed {
			return nil, true, fmt.Errorf("expected a neighbor of %s and its attributes, found %s", intake.Excerpt(m.head), intake.Excerpt(line))
		}
		return words[0], true, nil
	}
	if numbers, ok := scan.Naturals(words[min(1, len(words)):]); ok && len(numbers) == 1 && !attributed {
		m.head, m.expected = bytes.Clone(words[0]), numbers[0]
		return m.head, false, nil
	}
	return nil, false, fmt.Errorf("expected a vertex and its degree, found %s", intake.Excerpt(line))
}

// isMultiline looks at the lines up to the first neighbor.
func isMultiline(s *source) bool {
	var m multiline
	for _, line := range s.start.Lines {
		if scan.IsBlankRow(line) || scan.IsComment(line) {
			continue
		}
		if _, neighbor, err := m.take(line); neighbor || err != nil {
			return err == nil
		}
	}
	return false
}

func readMultiline(s *source) (*Document, error) {
	t, m := newVertexTable(s.opts), multiline{}
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		if scan.IsBlankRow(line) || scan.IsComment(line) {
			continue
		}
		vertex, neighbor, err := m.take(line)
		if t.line = s.lines.Number; err == nil && neighbor {
			err = t.addEdge(m.head, vertex)
		} else if err == nil {
			err = t.addVertex(vertex)
		}
		if err != nil {
			return nil, intake.AtLine(s.lines.Number, err)
		}
		if bytes.Contains(line, []byte("'weight'")) {
			t.Weights++
		}
	}
	if err := s.lines.Err(); err != nil {
		return nil, err
	}
	if m.expected > 0 {
		return nil, fmt.Errorf("the file ends within the neighbors of %s, so it looks cut short (truncated): fetch it again", intake.Excerpt(m.head))
	}
	return t.buildSeen(AdjacencyList)
}
