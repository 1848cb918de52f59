// Package intake takes a file down to its lines of text, through compression,
// archives, workbooks and encodings, and words the errors about them.
package intake

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
)

// Opener takes one file down to its text, through compression, archives and
// workbooks. Its limits hold for all of that together.
type Opener struct {
	Ctx                            context.Context
	Encoding, Sheet                string
	LineBytes, Cells, Decompressed int64
	AnyRatio                       bool // the file may expand by any factor
	PreferUTF8                     bool // Encoding is only for a text that is not UTF-8

	packed, expanded int64 // the bytes read from the file, and those unpacked from them
	stop             error // the limit that was passed, or the end of Ctx
	tempFiles        []*os.File
}

// open removes the compression from the file itself.
func (o *Opener) open(r io.Reader) (*bufio.Reader, error) { return o.decompress(&counter{r, o}) }

// Close removes what was put on the disk.
func (o *Opener) Close() {
	for _, tempFile := range o.tempFiles {
		tempFile.Close()
	}
}

// counter counts the bytes of the file itself, and stops when the opener must.
type counter struct {
	source io.Reader
	opener *Opener
}

func (c *counter) Read(p []byte) (int, error) {
	if err := c.opener.expand(0); err != nil {
		return 0, err
	}
	n, err := c.source.Read(p)
	c.opener.packed += int64(n)
	return n, err
}

// expand accounts for unpacked bytes, and says when to stop.
func (o *Opener) expand(bytes int64) error {
	// No graph comes near this: gzip itself cannot pass a factor of about 1,000.
	const small, mostRatio = 256 << 20, 10_000
	o.expanded += bytes
	switch {
	case o.stop != nil:
	case o.expanded > o.Decompressed:
		o.stop = OverLimit("the decompressed size in bytes is", o.Decompressed, "decompressed")
	case o.expanded > small && o.expanded/mostRatio > o.packed && !o.AnyRatio:
		o.stop = OverLimit("the factor by which the file expands is", mostRatio, "decompressed")
	default:
		o.stop = o.Ctx.Err()
	}
	return o.stop
}

// tempFile returns a temporary file that has no name, so that nothing is left behind.
func (o *Opener) tempFile() (*os.File, error) {
	file, err := os.CreateTemp("", "colorbase-*")
	if err != nil {
		return nil, err
	}
	o.tempFiles = append(o.tempFiles, file)
	return file, os.Remove(file.Name())
}

// Text prepares to read the input by lines. It reports whether their
// encoding was known, and refuses input that is not text.
func (o *Opener) Text(input *bufio.Reader) (lines *LineReader, decoded bool, err error) {
	start, _ := input.Peek(512) // a fault shows again on the next read
	if err := refuseContainer(start); err != nil {
		return nil, false, err
	}
	text, decoded, err := o.decodeText(input)
	if err != nil {
		return nil, false, err
	}
	lines = NewLineReader(text, o.LineBytes)
	lines.Cells = o.Cells
	ahead, _ := lines.Peek(4096)
	if before, _, found := bytes.Cut(ahead, []byte{0}); found {
		return nil, false, AtLine(1+bytes.Count(before, []byte("\n")),
			errors.New("found a NUL byte, so this is binary data and not text: if it is text after all, name its --encoding"))
	}
	return lines, decoded, nil
}

// refuseContainer names the binary files that people try in place of what is inside them.
func refuseContainer(start []byte) error {
	starts := func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return errors.New("this is an older or encrypted Office document: save the sheet as CSV or xlsx")
	case starts("7z\xbc\xaf"), starts("Rar!\x1a"):
		return errors.New("this is a 7z or RAR archive: unpack it first")
	case starts("MATLAB 5"), starts("MATLAB 7"):
		return errors.New("this is a MATLAB file: use the Matrix Market version of the matrix")
	}
	return nil
}
