package format

import (
	"bytes"
	"errors"
	"io"
)

// lineReader splits text into lines without copying them. Unlike
// [bufio.Scanner] it can show what lies ahead, and it never passes off the
// stump of a failed read as a last line.
type lineReader struct {
	source  io.Reader // its lines end in "\n" alone
	longest int64
	buffer  []byte
	unread  []byte // the tail of buffer
	number  int    // of the line last returned
	end     error  // what stopped source; io.EOF at a clean end
}

func newLineReader(source io.Reader, longest int64) *lineReader {
	return &lineReader{source: source, longest: longest}
}

// next returns the next line, which is valid until the following call. After it
// reports false, consult err.
func (l *lineReader) next() ([]byte, bool) {
	searched := 0
	for {
		length := bytes.IndexByte(l.unread[searched:], '\n')
		if length >= 0 {
			length += searched
		}
		switch {
		case int64(length) > l.longest, length < 0 && int64(len(l.unread)) > l.longest:
			l.unread = nil
			l.end = atLine(l.number+1, lineTooLong(l.longest))
			return nil, false
		case length >= 0:
			line := l.unread[:length]
			l.unread = l.unread[length+1:]
			l.number++
			return line, true
		case l.end == nil:
			searched = len(l.unread)
			l.fill()
		case l.err() != nil || len(l.unread) == 0:
			return nil, false
		default:
			line := l.unread
			l.unread = nil
			l.number++
			return line, true
		}
	}
}

func lineTooLong(limit int64) error {
	return overLimit("the line's length in bytes is", limit, "line")
}

// err returns the fault, if any, that ended the input.
func (l *lineReader) err() error {
	if errors.Is(l.end, io.EOF) {
		return nil
	}
	return l.end
}

// peek returns up to size bytes of what is unread, and whether they are all of it.
func (l *lineReader) peek(size int) (ahead []byte, whole bool) {
	for len(l.unread) <= size && l.end == nil {
		l.fill()
	}
	return l.unread[:min(size, len(l.unread))], len(l.unread) <= size && l.err() == nil
}

// Read hands the unread text to a parser that does not work by lines.
func (l *lineReader) Read(p []byte) (int, error) {
	for len(l.unread) == 0 {
		if l.end != nil {
			return 0, l.end
		}
		l.fill()
	}
	n := copy(p, l.unread)
	l.unread = l.unread[n:]
	return n, nil
}

// fill reads until the buffer is full or the source ends. It first makes room
// for at least as much again as is unread, but not for much more than the
// longest line allowed.
func (l *lineReader) fill() {
	const least = 32 << 10
	if kept := len(l.unread); 2*kept >= len(l.buffer) {
		l.buffer = make([]byte, kept+max(least, min(kept, int(l.longest)-kept)))
	}
	filled := copy(l.buffer, l.unread)
	for filled < len(l.buffer) && l.end == nil {
		var n int
		n, l.end = l.source.Read(l.buffer[filled:])
		filled += n
	}
	l.unread = l.buffer[:filled]
}

// newlineReader turns CRLF and bare CR into LF.
type newlineReader struct {
	source  io.Reader
	afterCR bool
}

func (r *newlineReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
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
