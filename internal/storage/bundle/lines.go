package bundle

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/gzip"
)

var (
	errForeign = errors.New(`not a bundle, which "colorbase bundle create" writes`)
	errCut     = errors.New("the bundle is cut short: copy it again")

	signature = regexp.MustCompile(`^\{\s*"colorbase_bundle"`)
)

// IsFile reports whether a regular file starts as a bundle does.
func IsFile(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	_, err = unpack(file)
	return err == nil
}

// unpack returns the text of a bundle, compressed or not.
func unpack(input io.Reader) (*bufio.Reader, error) {
	text := bufio.NewReaderSize(input, 64<<10)
	if magic, _ := text.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(text)
		if err != nil {
			return nil, readError(err)
		}
		text = bufio.NewReaderSize(unpacked, 64<<10)
	}
	head, err := text.Peek(32)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, readError(err)
	case !signature.Match(head):
		return nil, errForeign
	}
	return text, nil
}

func readError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCut
	}
	return fmt.Errorf("the bundle is damaged or unreadable: %w", err)
}

func overLimit(subject string, limit int64, key string) error {
	return fmt.Errorf("%s over the limit of %s: if the bundle is right, raise %s under [limits] in the configuration", subject, humanize.Comma(limit), key)
}

// lines parses the lines of a bundle, one ahead of its user if need be.
type lines struct {
	text               *bufio.Reader
	longest, mostBytes int64
	number, bytes      int64 // so far
	buffer             []byte
	waiting            *Line
}

// take returns the next line if it is wanted, and otherwise nil.
func (l *lines) take(wanted func(*Line) bool) (line *Line, err error) {
	if l.waiting == nil {
		if l.waiting, err = l.parse(); err != nil {
			return nil, err
		}
	}
	if wanted(l.waiting) {
		line, l.waiting = l.waiting, nil
	}
	return line, nil
}

func (l *lines) parse() (*Line, error) {
	l.number++
	l.buffer = l.buffer[:0]
	for !bytes.HasSuffix(l.buffer, []byte("\n")) {
		part, err := l.text.ReadSlice('\n')
		l.buffer = append(l.buffer, part...)
		l.bytes += int64(len(part))
		switch {
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return nil, readError(err)
		case int64(len(l.buffer)) > l.longest:
			return nil, overLimit("the bytes of this line are", l.longest, "line")
		case l.bytes > l.mostBytes:
			return nil, overLimit("the bytes of the unpacked bundle are", l.mostBytes, "decompressed")
		}
	}
	var line Line
	if err := json.Unmarshal(l.buffer, &line); err != nil {
		return nil, fmt.Errorf("the bundle is damaged: %w", err)
	}
	kinds := 0
	for _, set := range []bool{
		line.Heading != nil, line.Instance != nil, line.Edges != nil, line.Name != nil, line.Labels != nil, line.Coloring != nil,
		line.Bound != nil, line.Circle != nil, line.Citation != nil, line.Result != nil, line.Run != nil, line.End != nil,
	} {
		if set {
			kinds++
		}
	}
	if kinds != 1 {
		return nil, fmt.Errorf("the bundle is damaged: %.40q is not a line of one known kind", l.buffer)
	}
	return &line, nil
}

// finish checks the last line, and that nothing follows. That is also when gzip checks its sum.
func (l *lines) finish(end *End) error {
	if end.Lines != l.number-1 {
		return fmt.Errorf("the bundle is damaged: it was written with %d lines before its last, and has %d", end.Lines, l.number-1)
	}
	switch _, err := l.text.ReadByte(); {
	case err == nil:
		return errors.New("something follows the end of the bundle: merge each bundle by itself")
	case errors.Is(err, io.EOF):
		return nil
	default:
		return readError(err)
	}
}
