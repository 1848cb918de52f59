package intake

import (
	"bytes"
	"errors"
	"io"
)

// LineReader splits text into lines without copying them. Unlike
// [bufio.Scanner] it can show what lies ahead, and it never passes off the
// remains of a failed read as a last line.
type LineReader struct {
	source  io.Reader // its lines end in "\n" alone
	Longest int64
	Cells   int64 // most separators in a line; 0 is any
	buffer  []byte
	Unread  []byte // the tail of buffer
	Number  int    // of the line last returned
	End     error  // what stopped source; io.EOF at a clean end
}

// NewLineReader returns a reader that refuses lines of over longest bytes.
func NewLineReader(source io.Reader, longest int64) *LineReader {
	return &LineReader{source: source, Longest: longest}
}

// Next returns the next line, which is valid until the following call. After it
// reports false, consult [LineReader.Err].
func (l *LineReader) Next() ([]byte, bool) {
	searched := 0
	for {
		length := bytes.IndexByte(l.Unread[searched:], '\n')
		if length >= 0 {
			length += searched
		}
		switch {
		case int64(length) > l.Longest, length < 0 && int64(len(l.Unread)) > l.Longest:
			l.Unread = nil
			l.End = AtLine(l.Number+1, LineTooLong(l.Longest))
			return nil, false
		case length >= 0:
			line := l.Unread[:length]
			l.Unread = l.Unread[length+1:]
			l.Number++
			if int64(length) > l.Cells && l.tooWide(line) {
				return nil, false
			}
			return line, true
		case l.End == nil:
			searched = len(l.Unread)
			l.fill()
		case l.Err() != nil || len(l.Unread) == 0:
			return nil, false
		default:
			line := l.Unread
			l.Unread = nil
			l.Number++
			return line, !l.tooWide(line)
		}
	}
}

// tooWide ends the input at a line whose cells would outweigh it many times over.
func (l *LineReader) tooWide(line []byte) bool {
	if l.Cells == 0 {
		return false
	}
	var separators int64
	for i, c := range line {
		if c == ',' || c == ';' || c == '|' || c == '\t' || c == '"' || c == ' ' && i > 0 && line[i-1] != ' ' {
			separators++
		}
	}
	if separators <= l.Cells {
		return false
	}
	l.Unread = nil
	l.End = AtLine(l.Number, RowTooWide(l.Cells))
	return true
}

// RowTooWide is the refusal of a row with too many cells.
func RowTooWide(limit int64) error {
	return OverLimit("the number of cells in the row is", limit, "cells")
}

// LineTooLong is the refusal of a line with too many bytes.
func LineTooLong(limit int64) error {
	return OverLimit("the line's length in bytes is", limit, "line")
}

// Err returns the fault, if any, that ended the input.
func (l *LineReader) Err() error {
	if errors.Is(l.End, io.EOF) {
		return nil
	}
	return l.End
}

// Peek returns up to size bytes of what is unread, and whether they are all of it.
func (l *LineReader) Peek(size int) (ahead []byte, whole bool) {
	for len(l.Unread) <= size && l.End == nil {
		l.fill()
	}
	return l.Unread[:min(size, len(l.Unread))], len(l.Unread) <= size && l.Err() == nil
}

// Read hands the unread text to a parser that does not work by lines.
func (l *LineReader) Read(p []byte) (int, error) {
	for len(l.Unread) == 0 {
		if l.End != nil {
			return 0, l.End
		}
		l.fill()
	}
	n := copy(p, l.Unread)
	l.Unread = l.Unread[n:]
	return n, nil
}

// fill reads until the buffer is full or the source ends. It first makes room
// for at least as much again as is unread, but not for much more than the
// longest line allowed.
func (l *LineReader) fill() {
	const least = 32 << 10
	if kept := len(l.Unread); 2*kept >= len(l.buffer) {
		l.buffer = make([]byte, kept+max(least, min(kept, int(l.Longest)-kept)))
	}
	filled := copy(l.buffer, l.Unread)
	for filled < len(l.buffer) && l.End == nil {
		var n int
		n, l.End = l.source.Read(l.buffer[filled:])
		filled += n
	}
	l.Unread = l.buffer[:filled]
}

// NewlineReader turns CRLF and bare CR into LF.
type NewlineReader struct {
	Source  io.Reader
	afterCR bool
}

func (r *NewlineReader) Read(p []byte) (int, error) {
	n, err := r.Source.Read(p)
	if !r.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept, afterCR := 0, r.afterCR
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			p[kept] = '\n'
			kept++
		case c != '\n' || !afterCR:
			p[kept] = c
			kept++
		}
		afterCR = c == '\r'
	}
	r.afterCR = afterCR
	return kept, err
}
