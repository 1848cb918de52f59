package format

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"slices"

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

// isGraph6 accepts lines of one word in the right alphabet, below any title. An
// edge list such as "a|b" fits that too, but not the length that 'a' declares.
func isGraph6(s scan.Sample, name string) bool {
	encoded, exact, piped, titleLines, others := 0, 0, 0, 0, 0
	for _, line := range s.Lines {
		switch body, headed := graph6Body(line); {
		case headed:
			return true
		case len(body) == 0 || scan.IsComment(body):
		case strayCharacter(body) >= 0, bytes.HasSuffix(line, []byte("\t")) && others > 0:
			if others++; encoded == 0 {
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
	if hasEnding(name, ".g6", ".s6", ".d6", ".graph6", ".sparse6") {
		return encoded > 0 || others == 1
	}
	return 2*piped < encoded && (others == 0 || encoded > 2*others && 2*exact >= encoded) || exact > 0 && exact == encoded && others == titleLines && others <= 3
}

func readGraph6(s *source) error {
	lines, opts := s.lines, s.opts
	var above scan.Titles
	graphs := 0
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		body, _ := graph6Body(line)
		if len(body) == 0 || scan.IsComment(body) || graphs == 0 && bytes.Contains(body, []byte(" ")) && above.Skip(lines.Number, line) {
			continue
		}
		doc, err := decodeGraph6(body, opts)
		if err != nil {
			return intake.AtLine(lines.Number, err)
		}
		if graphs++; graphs == 1 {
			doc.Report.noteTitles(above)
		}
		if err := s.emit(doc); err != nil {
			return err
		}
	}
	if lines.Err() == nil && graphs == 0 {
		return errNoGraph
	}
	return lines.Err()
}

func decodeGraph6(body []byte, opts Options) (*Document, error) {
	if at := strayCharacter(body); at >= 0 {
		return nil, fmt.Errorf("character %d, %s, cannot occur in graph6 or sparse6: each line must be one graph and nothing else", at+1, intake.Excerpt(body[at:at+1]))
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
	if err := opts.Limits.checkSize(n, 0); err != nil {
		return nil, err
	}
	d, f := &draft{opts: opts}, Graph6
	var err error
	if kind == ':' {
		f, err = Sparse6, d.addSparse6(n, data)
	} else {
		err = d.addMatrix6(n, data, kind == '&')
	}
	if err != nil {
		return nil, err
	}
	return d.build(f, int(n), nil)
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
func (d *draft) addMatrix6(n int64, data []byte, directed bool) error {
	size := n * (n - 1) / 2
	if directed {
		size = n * n
	}
	if need := (size + 5) / 6; int64(len(data)) != need {
		fault := "it is cut short (truncated), or is not graph6"
		if int64(len(data)) > need {
			fault = "a line break is missing, or it is not graph6"
		}
		return fmt.Errorf("a graph6 line of %s needs %s after the count, and this one has %d: %s", intake.Count(n, "vertex"), intake.Count(need, "character"), len(data), fault)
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
				err = d.add(int32(at/n), int32(at%n))
			} else {
				for ; at >= columnStart+column; column++ {
					columnStart += column
				}
				err = d.add(int32(at-columnStart), int32(column))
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
func (d *draft) addSparse6(n int64, data []byte) error {
	width := bits.Len64(uint64(max(n, 1) - 1))
	var held uint64
	var have int
	var v int64
	for i, c := range data {
		held, have = held<<6|uint64(c-sixBitZero), have+6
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
				if err := d.add(int32(x), int32(v)); err != nil {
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

// sixBitWriter packs bits into characters, most significant first.
type sixBitWriter struct {
	out  *output
	held uint64
	have int
}

func (w *sixBitWriter) write(value uint64, width int) {
	w.held, w.have = w.held<<width|value, w.have+width
	for w.have >= 6 {
		w.have -= 6
		w.out.putByte(sixBitZero + byte(w.held>>w.have&63))
	}
}

func (w *sixBitWriter) order(n int) {
	switch {
	case n <= 62:
		w.write(uint64(n), 6)
	case n <= 258047:
		w.write(63<<18|uint64(n), 24)
	default:
		w.write(4095<<36|uint64(n), 48)
	}
}

func (w *sixBitWriter) zeros(count int) {
	for ; count > 0; count -= 48 {
		w.write(0, min(count, 48))
	}
}

// missing returns the number of bits that would complete the last character.
func (w *sixBitWriter) missing() int { return (6 - w.have) % 6 }

func writeGraph6(out *output) {
	w := sixBitWriter{out: out}
	w.order(out.g.Vertices())
	for v := range int32(out.g.Vertices()) {
		var next int32
		for _, u := range below(out.g, v) {
			w.zeros(int(u - next))
			w.write(1, 1)
			next = u + 1
		}
		w.zeros(int(v - next))
	}
	w.zeros(w.missing())
	out.putByte('\n')
}

func writeSparse6(out *output) {
	out.putByte(':')
	n := out.g.Vertices()
	w := sixBitWriter{out: out}
	w.order(n)
	width := bits.Len(uint(max(n, 1) - 1))
	var current int32
	for v := range int32(n) {
		for _, u := range below(out.g, v) {
			var advance uint64
			if v == current+1 {
				advance = 1
			} else if v > current {
				w.write(1<<width|uint64(v), width+1)
			}
			w.write(advance<<width|uint64(u), width+1)
			current = v
		}
	}
	// Here padding of all ones would read as a loop at the last vertex.
	if slices.Contains([]int{2, 4, 8, 16}, n) && int(current) == n-2 && w.missing() > width {
		w.write(0, 1)
	}
	w.write(1<<w.missing()-1, w.missing())
	out.putByte('\n')
}
