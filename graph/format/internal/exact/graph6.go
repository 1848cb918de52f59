package exact

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The formats of nauty, as its formats.txt defines them, put six bits in each
// character, from '?' to '~'.
const (
	sixBitZero = '?'
	sixBitFull = '~'
)

// graph6Body strips the blanks and the optional header from a line.
func graph6Body(line []byte) (body []byte, headed bool) {
	line = bytes.TrimSpace(line)
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		if len(line) >= len(header) && scan.Is(line[:len(header)], header) {
			return line[len(header):], true
		}
	}
	return line, false
}

// strayCharacter returns the place of the first byte that does not belong in a line, or -1.
func strayCharacter(body []byte) int {
	for i, c := range body {
		if (c < sixBitZero || c > sixBitFull) && (i > 0 || c != ':' && c != '&' && c != ';') {
			return i
		}
	}
	return -1
}

// IsGraph6 accepts lines of one word in the right alphabet, below any title. An
// edge list such as "a|b" fits that too, but not the length that 'a' declares.
func IsGraph6(source *build.Source) bool {
	s := source.Sample
	var (
		encoded, others int // the lines within the alphabet, and the rest
		exact, piped    int // of the encoded: those of the right length, and others that hold a bar
		titleLines      int // of the rest: those above all the encoded
	)
	for _, line := range s.Lines {
		switch body, headed := graph6Body(line); {
		case headed:
			return true
		case len(body) == 0 || scan.IsComment(body):
		case strayCharacter(body) >= 0, bytes.HasSuffix(line, []byte("\t")) && others > 0:
			others++
			if encoded == 0 {
				titleLines++
			}
		default:
			encoded++
			if n, data, ok := readOrder(body); body[0] < sixBitZero || ok && int64(len(data)) == (n*(n-1)/2+5)/6 {
				exact++
			} else if bytes.Contains(body, []byte("|")) && (s.Whole || len(s.Lines) > 1) {
				piped++
			}
		}
	}
	if source.EndingFormat == "graph6" || source.EndingFormat == "sparse6" {
		return encoded > 0 || others == 1
	}
	mostlyEncoded := 2*piped < encoded && (others == 0 || encoded > 2*others && 2*exact >= encoded)
	exactBelowTitle := exact > 0 && exact == encoded && others == titleLines && others <= 3
	return mostlyEncoded || exactBelowTitle
}

// Graph6 reads a graph from each line, in any of nauty's formats.
func Graph6(s *build.Source) error {
	graphs := 0
	err := s.EachLine(func(l *build.Line) error {
		switch body, _ := graph6Body(l.Text); {
		case len(body) == 0:
			l.TakeAll()
		case scan.IsComment(body):
			l.PassAll(build.Comments)
		case graphs > 0 || !bytes.Contains(body, []byte(" ")) || !l.PassTitle():
			l.TakeAll()
			graphs++
			return s.Emit(decodeGraph6(body, s.Options))
		}
		return nil
	})
	if err == nil && graphs == 0 {
		return build.ErrNoGraph
	}
	return err
}

func decodeGraph6(body []byte, opts build.Options) (*build.Document, error) {
	if at := strayCharacter(body); at >= 0 {
		return nil, fmt.Errorf("character %d, %s, cannot occur in graph6 or sparse6: each line must be one graph and nothing else",
			at+1, intake.Excerpt(body[at:at+1]))
	}
	kind := body[0]
	if kind == ';' {
		return nil, errors.New(`incremental sparse6 is not supported: convert the file with nauty's "copyg -s"`)
	}
	if kind < sixBitZero {
		body = body[1:]
	}
	n, data, ok := readOrder(body)
	if !ok {
		return nil, errors.New("the line is cut short (truncated) inside its vertex count: fetch the file again")
	}
	if err := opts.Limits.CheckSize(n, 0); err != nil {
		return nil, err
	}
	d := build.NewEdgeBuilder(opts)
	format := "graph6"
	var err error
	if kind == ':' {
		format = "sparse6"
		err = addSparse6(d, n, data)
	} else {
		err = addMatrix6(d, n, data, kind == '&')
	}
	if err != nil {
		return nil, err
	}
	doc, err := d.Build(int(n), nil)
	if err == nil {
		doc.Format = format
	}
	return doc, err
}

// readOrder decodes the vertex count, which takes 1, 4 or 8 characters.
func readOrder(body []byte) (n int64, rest []byte, ok bool) {
	start, end := 0, 1
	switch {
	case bytes.HasPrefix(body, []byte("~~")):
		start, end = 2, 8
	case bytes.HasPrefix(body, []byte("~")):
		start, end = 1, 4
	}
	if len(body) < end {
		return 0, nil, false
	}
	for _, c := range body[start:end] {
		n = n<<6 | int64(c-sixBitZero)
	}
	return n, body[end:], true
}

// addMatrix6 decodes graph6's upper triangle, or digraph6's whole matrix.
func addMatrix6(d *build.EdgeBuilder, n int64, data []byte, directed bool) error {
	size := n * (n - 1) / 2
	if directed {
		size = n * n
	}
	if need := (size + 5) / 6; int64(len(data)) != need {
		fault := "it is cut short (truncated), or is not graph6"
		if int64(len(data)) > need {
			fault = "a line break is missing, or it is not graph6"
		}
		return fmt.Errorf("a graph6 line of %s needs %s after the count, and this one has %d: %s",
			intake.Count(n, "vertex"), intake.Count(need, "character"), len(data), fault)
	}
	var column, columnStart int64 = 1, 0
	for i, c := range data {
		for set := c - sixBitZero; set != 0; {
			bit := bits.LeadingZeros8(set)
			set &^= 0x80 >> bit
			at := 6*int64(i) + int64(bit) - 2
			if at >= size {
				return errors.New("the padding at the end of the graph6 line is not zero, so the line is damaged or is not graph6")
			}
			var err error
			if directed {
				d.Directed++
				err = d.Add(int32(at/n), int32(at%n))
			} else {
				for ; at >= columnStart+column; column++ {
					columnStart += column
				}
				err = d.Add(int32(at-columnStart), int32(column))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// addSparse6 decodes pairs of a bit, which advances the current vertex, and a
// vertex, which is either a later one to jump to or a neighbor.
func addSparse6(d *build.EdgeBuilder, n int64, data []byte) error {
	width := bits.Len64(uint64(max(n, 1) - 1))
	var held uint64
	var have int
	var v int64
	for i, c := range data {
		held = held<<6 | uint64(c-sixBitZero)
		have += 6
		for have > width {
			have -= width + 1
			x := int64(held >> have & (1<<width - 1))
			v += int64(held >> (have + width) & 1)
			switch {
			case (v >= n || x >= n) && i < len(data)-1:
				return errors.New("the sparse6 line goes on past its last vertex: a line break is missing, or it is damaged")
			case v >= n || x >= n:
				return nil // padding
			case x > v:
				v = x
			default:
				if err := d.Add(int32(x), int32(v)); err != nil {
					return err
				}
			}
		}
	}
	// Padding is under six bits long, and all ones after the first.
	if ones := uint64(1)<<max(have-1, 0) - 1; have >= 6 || held&ones != ones {
		return errors.New("the sparse6 line ends in the middle of an edge, so it is cut short (truncated): fetch the file again")
	}
	return nil
}
