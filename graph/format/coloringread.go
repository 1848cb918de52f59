package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph"
)

// ColoringOptions steers [ReadColoring]. The zero value works everything out
// from the content.
type ColoringOptions struct {
	Name     string // of the file, for messages
	Layout   Layout
	Limits   Limits
	Encoding string // as in [Options]
}

// ColoringDocument is a coloring as a file gave it.
type ColoringDocument struct {
	Coloring graph.Coloring // in canonical form; complete, but not checked against the edges
	Layout   Layout
	Warnings []string
}

// ReadColoring reads a coloring of g, which may be compressed. Labels is nil or
// has an entry for each vertex. The file may name vertices by label or by
// number, from 0 or 1, and colors by any numbers or words.
func ReadColoring(r io.Reader, g *graph.Graph, labels []string, opts ColoringOptions) (*ColoringDocument, error) {
	doc, err := readColoring(r, g, labels, opts)
	if err != nil {
		return nil, inFile(opts.Name, err)
	}
	doc.Coloring = doc.Coloring.Canonical()
	return doc, nil
}

// coloringReader holds a coloring file, to try each layout on it.
type coloringReader struct {
	g        *graph.Graph
	n        int
	names    *vertexNames
	text     []byte
	warnings []string
}

func readColoring(input io.Reader, g *graph.Graph, labels []string, opts ColoringOptions) (*ColoringDocument, error) {
	if labels != nil && len(labels) != g.Vertices() {
		return nil, checkLabels(labels, g.Vertices())
	}
	r := &coloringReader{g: g, n: g.Vertices(), names: newVertexNames(g.Vertices(), labels)}
	if err := r.load(input, labels, opts); err != nil {
		return nil, err
	}
	layouts := []Layout{CulbersonLayout, DIMACSLayout, PairsLayout, ClassesLayout, ListLayout}
	if opts.Layout != "" {
		layout, err := ParseLayout(string(opts.Layout))
		if err != nil {
			return nil, err
		}
		layouts = []Layout{layout}
	}
	splits := r.splittings()
	var closest attempt
	for _, layout := range layouts {
		for _, split := range splits {
			r.warnings = nil
			tried := r.try(layout, split.rows, opts.Layout != "")
			if tried.err == nil {
				if layout == PairsLayout && split.delimiter != blanks && split.delimiter != '\t' {
					layout = CSVLayout
				}
				return &ColoringDocument{Coloring: tried.coloring, Layout: layout, Warnings: r.warnings}, nil
			}
			if tried.likeness > closest.likeness || closest.err == nil {
				closest = tried
			}
		}
		if closest.likeness == certainly {
			break
		}
	}
	return nil, closest.err
}

// attempt is the outcome of reading a file in one layout.
type attempt struct {
	coloring graph.Coloring
	err      error
	likeness likeness // of the file to the layout; the likeliest's error is the one reported
}

type likeness int

const (
	hardly likeness = iota
	possibly
	probably
	certainly
)

func failure(likeness likeness, err error) attempt { return attempt{err: err, likeness: likeness} }

func (r *coloringReader) try(layout Layout, rows []row, chosen bool) attempt {
	switch layout {
	case CulbersonLayout:
		return r.readCulberson(rows)
	case DIMACSLayout:
		return r.readSolution(rows)
	case PairsLayout, CSVLayout:
		return r.readPairs(rows, chosen)
	case ClassesLayout:
		return r.readClasses(rows, chosen)
	default:
		return r.readList(rows, chosen)
	}
}

// load reads the text. The graph bounds its size, so that a wrong file is refused early.
func (r *coloringReader) load(input io.Reader, labels []string, opts ColoringOptions) error {
	limits := opts.Limits.withDefaults()
	plain, err := decompress(input, limits.DecompressedBytes)
	if err != nil {
		return err
	}
	lines, _, err := openText(plain, opts.Encoding, limits)
	if err != nil {
		return err
	}
	most := 4<<20 + 256*r.n
	for _, label := range labels {
		most += 4 * len(label)
	}
	for line, ok := lines.next(); ok; line, ok = lines.next() {
		if r.text = append(append(r.text, line...), '\n'); len(r.text) > most {
			return fmt.Errorf("the file is far too long for a coloring of %s: is it the right one?", count(r.n, "vertex"))
		}
	}
	if lines.err() == nil && len(bytes.TrimSpace(r.text)) == 0 && r.n > 0 {
		return errEmpty
	}
	return lines.err()
}

// splittings returns the rows under each delimiter that the text has.
func (r *coloringReader) splittings() []splitting {
	var splits []splitting
	for _, delimiter := range []byte{'\t', ';', ',', blanks} {
		if delimiter == blanks || bytes.IndexByte(r.text, delimiter) >= 0 {
			splits = append(splits, splitting{delimiter: delimiter, rows: r.rows(delimiter)})
		}
	}
	// The delimiter that cuts the most rows explains a failure best.
	cut := func(s splitting) (n int) {
		for _, row := range s.rows {
			if len(row.cells) > 1 {
				n++
			}
		}
		return n
	}
	slices.SortStableFunc(splits, func(a, b splitting) int { return cut(b) - cut(a) })
	return splits
}

// rows splits the text, less comments and empty rows and cells. A row that
// starts with a label is no comment, whatever it looks like.
func (r *coloringReader) rows(delimiter byte) []row {
	lines := &lineReader{unread: r.text, longest: int64(len(r.text)), end: io.EOF}
	splitter := rowSplitter{lines: lines, delimiter: delimiter}
	var rows []row
	for line, ok := lines.next(); ok; line, ok = lines.next() {
		number := lines.number
		if isComment(line) {
			first, _ := splitter.bareCell(trimLeftBlanks(line))
			if _, isLabel := r.names.byLabel(string(first)); !isLabel {
				continue
			}
		}
		if isBlankRow(line) {
			continue
		}
		if splitter.split(line) != nil {
			return rows
		}
		kept := splitter.keep(number)
		if kept.cells = kept.cells[:filled(kept.cells)]; len(kept.cells) > 0 {
			rows = append(rows, kept)
		}
	}
	return rows
}

// palette numbers the colors of a file, which may be numbers or words.
type palette map[string]int32

func (p palette) color(word string) (int32, error) {
	if plain, whole := wholeNumber(word); whole {
		word = plain
	}
	switch {
	case strings.HasPrefix(word, "-") && isNumber(word), slices.Contains([]string{"", "na", "nan", "n/a", "#n/a", "null", "none", "?", "-"}, strings.ToLower(word)):
		return 0, fmt.Errorf("%s marks a vertex without a color: only a complete coloring can be recorded", excerpt(word))
	case isNumber(word) && !isWhole(word) && strings.ContainsAny(word, ".,"):
		return 0, errors.New("the color " + excerpt(word) + " is not a whole number: check the delimiter and the order of the columns")
	}
	color, known := p[word]
	if !known {
		color = int32(len(p))
		p[word] = color
	}
	return color, nil
}

// checkClaim warns if a file's own count of its colors is wrong.
func (r *coloringReader) checkClaim(c graph.Coloring, claim row, column int) {
	if claimed, ok := natural(claim.cell(column)); ok && claimed != int64(c.Colors()) {
		r.warnings = append(r.warnings, fmt.Sprintf("line %d claims %s, but the coloring has %d", claim.line, count(claimed, "color"), c.Colors()))
	}
}
