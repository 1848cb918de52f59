package exact

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"regexp"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// binaryStart matches the preamble's length and the start of its first line.
var binaryStart = regexp.MustCompile(`^ *\d{1,12} *\r?\n\s*(c\s[^\n]*\n\s*([cp]\s|$)|c\s[^\n]*$|p\s+[a-z]+\s+\d)`)

// IsDIMACSBinary looks at bytes that may not be text.
func IsDIMACSBinary(input *bufio.Reader) bool {
	start, _ := input.Peek(512) // a fault shows again on the next read
	return binaryStart.Match(start)
}

const textMode = "fetch the file again, in binary mode"

// DIMACSBinary reads a length, a text preamble of that length, and then the
// lower triangle of the adjacency matrix with its diagonal, a bit an entry.
func DIMACSBinary(s *build.Source, input *bufio.Reader) error {
	s.ZeroBased = build.No
	r := newDIMACSReader(s.Options)
	matrix, err := r.readPreamble(s, input)
	if err != nil {
		return err
	}
	return s.Emit(r.readMatrix(matrix))
}

func (r *dimacsReader) readMatrix(matrix io.Reader) (*build.Document, error) {
	var row []byte
	for i := range int32(r.vertices) {
		if i%8 == 0 {
			row = append(row, 0)
		}
		if _, err := io.ReadFull(matrix, row); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, build.CutShort(intake.Count(r.vertices, "matrix row"), int64(i))
		} else if err != nil {
			return nil, err
		}
		if err := r.readRow(i, row); err != nil {
			return nil, err
		}
	}
	rest, err := io.ReadAll(io.LimitReader(matrix, 3))
	if err != nil {
		return nil, err
	}
	if len(rest) > 2 || len(bytes.TrimSpace(rest)) > 0 {
		return nil, fmt.Errorf("data follows the last of the %s: %s", intake.Count(r.vertices, "matrix row"), textMode)
	}
	// The matrix is whole, so a count that disagrees shows no cut. It is usually
	// that of a text file with repeats.
	declared := r.edges
	r.edges = -1
	doc, err := r.finish()
	if err == nil && declared >= 0 && build.CheckEdgeCount(doc, declared, r.problemLine) != nil {
		doc.Report.Warn("line %d declares %s, but the matrix holds %d: took the matrix", r.problemLine, intake.Count(declared, "edge"), doc.Report.Listed)
	}
	return doc, err
}

// readPreamble returns what follows the preamble.
func (r *dimacsReader) readPreamble(s *build.Source, input *bufio.Reader) (matrix io.Reader, err error) {
	first, err := input.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return nil, err
	}
	length, ok := scan.Natural(bytes.TrimSpace(first))
	switch longest := r.Limits.LineBytes; {
	case !ok:
		return nil, intake.AtLine(1, fmt.Errorf("expected the length of a DIMACS binary preamble, found %s: for text, give --format dimacs",
			intake.Excerpt(first)))
	case bytes.HasSuffix(first, []byte("\r\n")):
		return nil, intake.AtLine(1, errors.New("this DIMACS binary file has had its line ends converted, which corrupts the matrix: "+textMode))
	case length > longest:
		return nil, intake.AtLine(1, intake.OverLimit("the preamble's length in bytes is", longest, "line"))
	}
	preamble, err := io.ReadAll(io.LimitReader(input, length))
	if err != nil {
		return nil, err
	}
	if int64(len(preamble)) < length {
		return nil, intake.AtLine(1, build.CutShort(intake.Count(length, "preamble byte"), int64(len(preamble))))
	}
	// Some published files count a '%' in the comments that their converter then
	// dropped. The first row, a zero byte, shows where the text really ends.
	matrix = input
	if end := bytes.Index(preamble, []byte("\n\x00")) + 1; end > 0 {
		r.Note("the preamble is %s shorter than line 1 says", intake.Count(len(preamble)-end, "byte"))
		matrix = io.MultiReader(bytes.NewReader(preamble[end:]), input)
		preamble = preamble[:end]
	}
	s.Lines = intake.NewLineReader(&intake.NewlineReader{Source: bytes.NewReader(preamble)}, length)
	s.Lines.Number = 1
	if err := s.EachLine(r.readLine); err != nil {
		return nil, err
	}
	if r.problemLine == 0 || r.Listings() > 0 {
		return nil, errors.New(`the preamble of a DIMACS binary file needs a line "p edge VERTICES EDGES", and no edges`)
	}
	return matrix, nil
}

func (r *dimacsReader) readRow(i int32, row []byte) error {
	for at, set := range row {
		for set != 0 {
			bit := bits.LeadingZeros8(set)
			set &^= 0x80 >> bit
			j := int32(8*at + bit)
			if j > i {
				return fmt.Errorf("matrix row %d has a bit beyond the diagonal, so the data is damaged: %s", i+1, textMode)
			}
			if err := r.AddPlain(i+1, j+1); err != nil {
				return err
			}
		}
	}
	return nil
}
