package tabular

import (
	"bytes"
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/build"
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
	words := bytes.FieldsFunc(before, func(c rune) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' })
	if m.expected > 0 {
		m.expected--
		if len(words) != 1 || !attributed {
			return nil, true, fmt.Errorf("expected a neighbor of %s and its attributes, found %s", intake.Excerpt(m.head), intake.Excerpt(line))
		}
		return words[0], true, nil
	}
	if numbers, ok := scan.Naturals(words[min(1, len(words)):]); ok && len(numbers) == 1 && !attributed {
		m.head = bytes.Clone(words[0])
		m.expected = numbers[0]
		return m.head, false, nil
	}
	return nil, false, fmt.Errorf("expected a vertex and its degree, found %s", intake.Excerpt(line))
}

// findAnyLists takes lists on several lines where the text proves to be those, and otherwise lists of one line each.
func findAnyLists(t *sample) build.Reading {
	if reading := findMultiline(t); reading.Evidence == build.Proven {
		return reading
	}
	return findLists(t)
}

// findMultiline looks at the lines up to the first neighbor.
func findMultiline(t *sample) build.Reading {
	var m multiline
	for _, line := range t.Sample.Lines {
		if scan.IsBlankRow(line) || scan.IsComment(line) {
			continue
		}
		if _, neighbor, err := m.take(line); err != nil {
			break
		} else if neighbor {
			return build.Reading{What: "adjacency lists", Evidence: build.Proven, Read: func() error { return readMultiline(t.Source) }}
		}
	}
	return build.Reading{}
}

func readMultiline(s *build.Source) error {
	b := build.New(s.Options)
	var m multiline
	err := s.EachLine(func(l *build.Line) error {
		if passHead(l, &scan.Head{}, scan.IsComment(l.Text)) {
			return nil
		}
		l.TakeAll()
		b.Line = l.Number
		if bytes.Contains(l.Text, []byte("'weight'")) {
			b.Weights++
		}
		vertex, neighbor, err := m.take(l.Text)
		switch {
		case err != nil:
			return err
		case neighbor:
			return b.AddEdge(m.head, vertex)
		}
		return b.AddVertex(m.head)
	})
	if err != nil {
		return err
	}
	if m.expected > 0 {
		return fmt.Errorf("the file ends within the neighbors of %s, so it looks cut short (truncated): fetch it again", intake.Excerpt(m.head))
	}
	return s.Emit(b.BuildSeen())
}
