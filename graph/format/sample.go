package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
)

// sample is the start of a text, from which its format and layout are judged.
type sample struct {
	text  []byte
	lines [][]byte // the complete ones, or the start of a very long first one
	whole bool     // the text has no other lines
}

var errEmpty = errors.New("the file is empty")

// openText prepares to read the input by lines. It reports whether their
// encoding was known, and refuses input that is not text.
func openText(input *bufio.Reader, encoding string, limits Limits) (lines *lineReader, decoded bool, err error) {
	start, _ := input.Peek(512) // a fault shows again on the next read
	if err := refuseContainer(start); err != nil {
		return nil, false, err
	}
	text, decoded, err := decodeText(input, encoding)
	if err != nil {
		return nil, false, err
	}
	lines = newLineReader(text, limits.LineBytes)
	ahead, _ := lines.peek(4096)
	if before, _, found := bytes.Cut(ahead, []byte{0}); found {
		return nil, false, atLine(1+bytes.Count(before, []byte("\n")),
			errors.New("found a NUL byte, so this is binary data and not text: if it is text after all, name its --encoding"))
	}
	return lines, decoded, nil
}

// refuseContainer names the binary files that people try in place of what is inside them.
func refuseContainer(start []byte) error {
	const tarMagicAt = 257
	starts := func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return errors.New("this is a zip archive or a spreadsheet workbook: unpack it, or save the sheet as CSV")
	case starts("\xd0\xcf\x11\xe0"):
		return errors.New("this is an Office document: save the sheet as CSV")
	case starts("7z\xbc\xaf"), starts("Rar!\x1a"), len(start) > tarMagicAt && bytes.HasPrefix(start[tarMagicAt:], []byte("ustar")):
		return errors.New("this is an archive of files: unpack it first")
	case starts("MATLAB 5"), starts("MATLAB 7"):
		return errors.New("this is a MATLAB file: use the Matrix Market version of the matrix")
	}
	return nil
}

// takeSample looks ahead without consuming anything.
func takeSample(lines *lineReader) (sample, error) {
	const mostBytes, mostLines = 1 << 20, 2000
	text, whole := lines.peek(mostBytes)
	if err := lines.err(); err != nil {
		return sample{}, err
	}
	if whole && len(bytes.TrimSpace(text)) == 0 {
		return sample{}, errEmpty
	}
	s := sample{text: text, whole: whole}
	for line := range bytes.Lines(text) {
		line, complete := bytes.CutSuffix(line, []byte("\n"))
		if int64(len(line)) > lines.longest {
			return sample{}, atLine(len(s.lines)+1, lineTooLong(lines.longest))
		}
		if len(s.lines) == mostLines || !complete && !whole && len(s.lines) > 0 {
			s.whole = false
			break
		}
		s.lines = append(s.lines, line)
	}
	return s, nil
}

// titles tracks the lines of free text above a format's first real line.
type titles struct {
	first string
	line  int
	count int
}

// skip passes over a line, and reports false if there have been too many for a title.
func (t *titles) skip(number int, line []byte) bool {
	const most = 10
	if t.count++; t.count == 1 {
		t.first, t.line = excerpt(line), number
	}
	return t.count <= most
}

func (t *titles) report(r *Report) {
	if t.count > 0 {
		r.note("passed over %s", t.String())
	}
}

func (t *titles) String() string {
	return fmt.Sprintf("%s of title, from line %d: %s", count(t.count, "line"), t.line, t.first)
}
