package backup

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"

	"github.com/klauspost/compress/gzip"
)

const endOfRows = "\\.\n"

var (
	copyLine   = regexp.MustCompile(`^COPY (.+?) \((.*)\) FROM stdin;\n$`)
	setvalLine = regexp.MustCompile(`^SELECT pg_catalog.setval\('public\.(\w+)', (\d+), true\);\n$`)
	columnName = regexp.MustCompile(`"(?:[^"]|"")+"|\w+`)

	errCut     = errors.New("unexpected end of file: the backup is cut short")
	errForeign = errors.New("the file is not a backup of a Colorbase registry")
)

// archive is a backup being read. Nothing in it is ever run as SQL.
type archive struct {
	version       int
	wholeDatabase bool // it may hold users' objects too
	text          *bufio.Reader
	lastIDs       map[string]int64 // by sequence, as far as it has been read
	// finish returns nil if the text that has been read was all of it.
	finish func(lastLine string) error
}

// openArchive tells a backup's format by its first bytes. What it starts ends with ctx.
func openArchive(ctx context.Context, file *os.File, binDir string) (*archive, error) {
	input := bufio.NewReader(file)
	if magic, _ := input.Peek(5); string(magic) == "PGDMP" {
		return openPgDump(ctx, input, binDir)
	}
	unpacked, err := gzip.NewReader(input)
	if err != nil {
		return nil, errForeign
	}
	a := &archive{text: bufio.NewReaderSize(unpacked, 1<<16), lastIDs: map[string]int64{}, finish: func(lastLine string) error {
		if lastLine != closing {
			return errCut
		}
		return nil
	}}
	if _, err := fmt.Fscanf(a.text, heading, &a.version); err != nil {
		return nil, errForeign
	}
	return a, nil
}

// blocks calls visit with the table, columns and rows of each COPY block. The rows
// last until it returns.
func (a *archive) blocks(visit func(table string, columns []string, rows io.Reader) error) error {
	for last := ""; ; {
		line, err := a.text.ReadString('\n')
		if errors.Is(err, io.EOF) {
			return a.finish(last)
		} else if err != nil {
			return damaged(err)
		}
		last = line
		if match := setvalLine.FindStringSubmatch(line); match != nil {
			a.lastIDs[match[1]], _ = strconv.ParseInt(match[2], 10, 64)
		} else if match := copyLine.FindStringSubmatch(line); match != nil {
			rows := &rowReader{text: a.text, atStart: true}
			err := visit(match[1], columnName.FindAllString(match[2], -1), rows)
			if err == nil {
				_, _ = io.Copy(io.Discard, rows) // rows keeps its error
			}
			if errors.Is(rows.err, errCut) {
				return cmp.Or(a.finish(""), errCut)
			}
			if err = cmp.Or(rows.err, err); err != nil {
				return err
			}
		}
	}
}

func damaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCut
	}
	return fmt.Errorf("the backup is damaged: %w", err)
}

// rowReader reads up to the line that ends a block.
type rowReader struct {
	text          *bufio.Reader
	pending       []byte
	atStart, done bool
	err           error
}

func (r *rowReader) Read(p []byte) (n int, err error) {
	for n < len(p) && !r.done && r.err == nil {
		if len(r.pending) == 0 {
			r.pending, err = r.text.ReadSlice('\n')
			if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
				r.err = damaged(err)
				break
			}
			r.done = r.atStart && string(r.pending) == endOfRows
			r.atStart = err == nil // a line that fills the buffer goes on in the next read
			continue
		}
		copied := copy(p[n:], r.pending)
		n += copied
		r.pending = r.pending[copied:]
	}
	if n == 0 && r.done {
		return 0, io.EOF
	}
	return n, r.err
}
