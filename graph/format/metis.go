package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// metisHeader is the line "VERTICES EDGES [FORMAT [CONSTRAINTS]]".
type metisHeader struct {
	vertices, edges int64
	leading         int // the sizes and weights that come before a vertex's neighbors
	stride          int // 2 if a weight follows each neighbor
}

func parseMETISHeader(words [][]byte) (h metisHeader, ok bool) {
	numbers, ok := scan.Naturals(words)
	if !ok || len(numbers) < 2 || len(numbers) > 4 {
		return h, false
	}
	numbers = append(numbers, 0, 0)
	flags, constraints := numbers[2], max(1, numbers[3])
	sizes, vertexWeights, edgeWeights := flags/100, flags/10%10, flags%10
	h = metisHeader{numbers[0], numbers[1], int(sizes + vertexWeights*constraints), int(1 + edgeWeights)}
	return h, max(sizes, vertexWeights, edgeWeights) <= 1 && constraints <= 1<<16
}

// neighbors parses a vertex's line in the space of into. They count from 1.
func (h metisHeader) neighbors(into []int32, words [][]byte) ([]int32, error) {
	into = into[:0]
	if len(words) > 0 && (len(words) < h.leading || (len(words)-h.leading)%h.stride != 0) {
		return nil, errors.New("the line lacks a weight that the header's format code calls for")
	}
	for i, word := range words {
		if i < h.leading || (i-h.leading)%h.stride != 0 {
			if !scan.IsNumber(word) {
				return nil, fmt.Errorf("expected a weight, found %s", intake.Excerpt(word))
			}
			continue
		}
		v, ok := scan.Natural(word)
		if !ok || v < 1 || v > h.vertices {
			return nil, fmt.Errorf("expected a neighbor from 1 to %d, found %s", h.vertices, intake.Excerpt(word))
		}
		into = append(into, int32(v))
	}
	return into, nil
}

func (s *source) mayBeMETIS() bool { return s.opts.Header == Auto && isMETIS(s.start, s.opts.Name) }

// isMETIS tells adjacency lines from an edge list under "VERTICES EDGES". The
// proof is that neighbors name each other. Without it, lines of many lengths
// still point to METIS, whose reader will then say what is wrong.
func isMETIS(s scan.Sample, name string) bool {
	var header metisHeader
	var rows [][]int32
	var above scan.Titles
	widths := map[int]int{}
	filled, entries := 0, int64(0)
	named := hasEnding(name, ".graph", ".metis", ".chaco")
	for _, line := range s.Lines {
		words := scan.SplitWords(nil, line)
		switch {
		case len(words) > 0 && scan.IsComment(words[0]):
		case header.stride > 0:
			row, err := header.neighbors(nil, words)
			if len(words) > 0 {
				widths[len(words)]++
				filled++
			}
			if err != nil && !named {
				return false
			}
			slices.Sort(row)
			rows, entries = append(rows, row), entries+int64(len(row))
		case len(words) == 0, scan.HasText(words) && above.Skip(0, line):
		default:
			var ok bool
			if header, ok = parseMETISHeader(words); !ok {
				return false
			}
		}
	}
	if filled == 0 {
		return header.stride > 0 && (named || header.edges == 0 && int64(len(rows)) == header.vertices)
	}
	edgeLike := max(widths[2]+widths[3], widths[4])*5 > filled*4
	confirmed, refuted := checkMutual(rows)
	switch {
	case !edgeLike && named:
		return true
	case int64(filled) > header.vertices:
		return false
	case !edgeLike:
		return true
	case s.Whole && !named:
		return !refuted && confirmed && entries == 2*header.edges
	}
	return !refuted && (confirmed || named && !s.Whole)
}

// checkMutual looks among the first rows of a graph for two vertices that name
// each other, and for one that names another in vain.
func checkMutual(rows [][]int32) (confirmed, refuted bool) {
	for i, row := range rows {
		for _, v := range row {
			if v < 1 || int(v) > len(rows) {
				continue
			}
			_, mutual := slices.BinarySearch(rows[v-1], int32(i+1))
			if !mutual || int(v) == i+1 {
				return confirmed, true
			}
			confirmed = true
		}
	}
	return confirmed, false
}

const blankMeansIsolated = "in METIS each line is a vertex and a blank one is an isolated vertex, so check for stray or missing lines; for an edge list, give --format edgelist"

type metisReader struct {
	*draft
	header     metisHeader
	headerLine int
	degrees    []int32 // as listed, of the vertices so far
	labels     labelComments
}

func readMETIS(lines *intake.LineReader, opts Options) (*Document, error) {
	r := &metisReader{draft: &draft{opts: opts}}
	var above scan.Titles
	var words [][]byte
	var row []int32
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		var err error
		switch words = scan.SplitWords(words, line); {
		case len(words) > 0 && scan.IsComment(words[0]):
			r.labels.take(line)
		case r.headerLine > 0:
			if row, err = r.header.neighbors(row, words); err == nil {
				err = r.addVertex(row, len(words))
			}
		case len(words) == 0, scan.HasText(words) && above.Skip(lines.Number, line):
		default:
			r.headerLine = lines.Number
			if r.header, ok = parseMETISHeader(words); ok {
				err = opts.Limits.checkSize(r.header.vertices, r.header.edges)
			} else {
				err = fmt.Errorf(`expected the METIS header "VERTICES EDGES [FORMAT [CONSTRAINTS]]", found %s`, intake.Excerpt(line))
			}
		}
		if err != nil {
			return nil, intake.AtLine(lines.Number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	r.noteTitles(above)
	return r.finish()
}

func (r *metisReader) addVertex(neighbors []int32, words int) error {
	u := int32(len(r.degrees))
	if int64(u) == r.header.vertices {
		if words == 0 {
			return nil
		}
		return fmt.Errorf("more lines than the %s that line %d declares: %s", intake.Count(r.header.vertices, "vertex"), r.headerLine, blankMeansIsolated)
	}
	r.degrees = append(r.degrees, int32(len(neighbors)))
	r.Weights += int64(words - len(neighbors))
	for _, v := range neighbors {
		if err := r.add(u, v-1); err != nil {
			return err
		}
	}
	return nil
}

func (r *metisReader) finish() (*Document, error) {
	if r.headerLine == 0 {
		return nil, errNoGraph
	}
	// Editors strip the blank lines of the last isolated vertices, so missing
	// lines alone do not show a cut.
	h, found := r.header, int64(len(r.degrees))
	cut := intake.AtLine(r.headerLine, cutShort(intake.Count(h.vertices, "vertex"), found))
	if found < h.vertices && r.listed() < 2*h.edges && r.listed() != h.edges {
		return nil, cut
	}
	doc, err := r.build(METIS, int(h.vertices), nil)
	if err != nil {
		return nil, err
	}
	allPairs := h.stride == 1 && h.leading == 0 && h.vertices > 3
	for v := range int32(h.vertices) {
		listed := 0
		if int64(v) < found {
			listed = int(r.degrees[v])
		}
		if degree := doc.Graph.Degree(v); listed < degree && int64(v) >= found {
			return nil, cut
		} else if listed < degree {
			return nil, fmt.Errorf("vertex %d lists %s but has %d, counting those that list it: %s", v+1, intake.Count(listed, "neighbor"), degree, blankMeansIsolated)
		}
		allPairs = allPairs && listed == 2
	}
	if found < h.vertices {
		doc.Report.warn("line %d declares %s, and only %d have a line: took the rest as isolated, as where an editor has stripped blank lines",
			r.headerLine, intake.Count(h.vertices, "vertex"), found)
	}
	if allPairs && r.opts.Format == "" {
		doc.Report.warn("each line holds two numbers, so this could also be an edge list: read it as METIS; --format metis or --format edgelist settles it")
	}
	r.labels.applyTo(doc)
	if listed := doc.Report.Listed; listed == 2*h.edges || listed == h.edges {
		return doc, nil
	} else if listed < 2*h.edges && listed-doc.Report.Loops < 2*(h.edges-doc.Report.Loops) {
		return nil, intake.AtLine(r.headerLine, cutShort(intake.Count(h.edges, "edge"), int64(doc.Graph.Edges())))
	}
	if err := checkEdgeCount(doc, h.edges, r.headerLine); err != nil {
		return nil, err
	}
	return doc, nil
}

func writeMETIS(out *output) {
	out.labelComments("%")
	fmt.Fprintf(out, "%d %d\n", out.g.Vertices(), out.g.Edges())
	for u := range int32(out.g.Vertices()) {
		for i, v := range out.g.Neighbors(u) {
			if i > 0 {
				out.putByte(' ')
			}
			out.number(v)
		}
		out.putByte('\n')
	}
}
