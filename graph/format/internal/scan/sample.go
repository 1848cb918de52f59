package scan

import (
	"bytes"
	"fmt"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// Sample is the start of a text, from which its format and layout are judged.
type Sample struct {
	Text  []byte
	Lines [][]byte // the complete ones, or the start of a very long first one
	Whole bool     // the text has no other lines
}

// TakeSample looks ahead without consuming anything.
func TakeSample(lines *intake.LineReader) (Sample, error) {
	const mostBytes, mostLines = 1 << 20, 2000
	text, whole := lines.Peek(mostBytes)
	if err := lines.Err(); err != nil {
		return Sample{}, err
	}
	if whole && len(bytes.TrimSpace(text)) == 0 {
		return Sample{}, intake.ErrEmpty
	}
	s := Sample{Text: text, Whole: whole}
	for line := range bytes.Lines(text) {
		line, complete := bytes.CutSuffix(line, []byte("\n"))
		if int64(len(line)) > lines.Longest {
			return Sample{}, intake.AtLine(len(s.Lines)+1, intake.LineTooLong(lines.Longest))
		}
		if len(s.Lines) == mostLines || !complete && !whole && len(s.Lines) > 0 {
			s.Whole = false
			break
		}
		s.Lines = append(s.Lines, line)
	}
	return s, nil
}

// Titles tracks the lines of free text above a format's first real line.
type Titles struct {
	First string
	Line  int
	Count int
}

// Skip passes over a line, and reports false if there have been too many for a title.
func (t *Titles) Skip(number int, line []byte) bool {
	const most = 10
	if t.Count++; t.Count == 1 {
		t.First, t.Line = intake.Excerpt(line), number
	}
	return t.Count <= most
}

func (t *Titles) String() string {
	return fmt.Sprintf("%s of title, from line %d: %s", intake.Count(t.Count, "line"), t.Line, t.First)
}

// MostTitleRows is how far down the headings of a table may be.
const MostTitleRows = 20
