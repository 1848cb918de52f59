package scan

import (
	"bytes"
	"io"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// Sample is the start of a text, from which its format and layout are judged.
type Sample struct {
	Text  []byte
	Lines [][]byte // the complete ones, or the start of a very long first one
	Whole bool     // the text has no other lines
	words [][][]byte
}

// TakeSample looks ahead without consuming anything.
func TakeSample(lines *intake.LineReader) (*Sample, error) {
	const mostBytes, mostLines = 1 << 20, 2000
	text, whole := lines.Peek(mostBytes)
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if whole && len(bytes.TrimSpace(text)) == 0 {
		return nil, intake.ErrEmpty
	}
	s := &Sample{Text: text, Whole: whole}
	for line := range bytes.Lines(text) {
		line, complete := bytes.CutSuffix(line, []byte("\n"))
		if int64(len(line)) > lines.Longest {
			return nil, intake.AtLine(len(s.Lines)+1, intake.LineTooLong(lines.Longest))
		}
		if len(s.Lines) == mostLines || !complete && !whole && len(s.Lines) > 0 {
			s.Whole = false
			break
		}
		s.Lines = append(s.Lines, line)
	}
	return s, nil
}

// Head returns as much of the text as a signature needs.
func (s *Sample) Head() []byte { return s.Text[:min(len(s.Text), 4096)] }

// Words returns the words of the lines, less those without any and comments.
func (s *Sample) Words() [][][]byte {
	if s.words != nil {
		return s.words
	}
	for _, line := range s.Lines {
		if words := SplitWords(nil, line); len(words) > 0 && !IsCommentLine(words) {
			s.words = append(s.words, words)
		}
	}
	return s.words
}

// Rows splits the text, less its empty rows, until there are enough that are no comments.
func (s *Sample) Rows(delimiter byte, enough int) (rows []Row) {
	text := s.Text
	if end := bytes.LastIndexByte(text, '\n'); !s.Whole && end >= 0 {
		text = text[:end]
	}
	lines := &intake.LineReader{Unread: text, Longest: int64(len(text)), End: io.EOF}
	splitter := &RowSplitter{Lines: lines, Delimiter: delimiter}
	commentSplitter := LineSplitter(delimiter)
	for line, ok := lines.Next(); ok && enough > 0; line, ok = lines.Next() {
		switch number := lines.Number; {
		case IsBlankRow(line):
		case IsComment(line):
			if commentSplitter.Split(line) == nil && number <= len(s.Lines) {
				row := commentSplitter.Keep(number)
				row.Last = number
				row.Comment = true
				rows = append(rows, row)
			}
		case splitter.Split(line) != nil:
			return rows // the reader will meet it again
		case Filled(splitter.Cells) > 0:
			rows = append(rows, splitter.Keep(number))
			enough--
		}
	}
	return rows
}

// CheckMutual looks among the first lists of a graph, which are sorted and count from 1,
// for two vertices that list each other, and for one that lists itself or is not listed in turn.
func CheckMutual(rows [][]int32) (confirmed, refuted bool) {
	for i, row := range rows {
		for _, v := range row {
			if v < 1 || int(v) > len(rows) {
				continue
			}
			_, mutual := slices.BinarySearch(rows[v-1], int32(i+1))
			if !mutual || int(v) == i+1 {
				return confirmed, true
			}
			confirmed = true
		}
	}
	return confirmed, false
}
