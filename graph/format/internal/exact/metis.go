package exact

import (
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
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

// LikeMETIS is the reading of a text as METIS, which has no signature.
func LikeMETIS(s *build.Source) build.Reading {
	reading := build.Reading{Format: "metis", What: "METIS", Read: func() error { return METIS(s) }}
	if s.Header == build.Auto && s.Delimiter == 0 {
		reading.Evidence = metisEvidence(s.Sample, s.EndingFormat == reading.Format)
	}
	return reading
}

// metisEvidence tells adjacency lines from an edge list under "VERTICES EDGES". The
// proof is that neighbors name each other. Without it, lines of many lengths
// still point to METIS, whose reader will then say what is wrong.
func metisEvidence(s *scan.Sample, named bool) build.Evidence {
	var header metisHeader
	var rows [][]int32
	widths := map[int]int{}
	var titles, filled int // lines
	var entries int64
	for _, line := range s.Lines {
		words := scan.SplitWords(nil, line)
		switch {
		case scan.IsCommentLine(words):
		case header.stride > 0:
			row, err := header.neighbors(nil, words)
			if len(words) > 0 {
				widths[len(words)]++
				filled++
			}
			if err != nil && !named {
				return build.None
			}
			slices.Sort(row)
			rows = append(rows, row)
			entries += int64(len(row))
		case len(words) == 0:
		case scan.HasText(words) && titles < scan.MostTitleLines:
			titles++
		default:
			var ok bool
			header, ok = parseMETISHeader(words)
			if !ok {
				return build.None
			}
		}
	}
	edgeLike := max(widths[2]+widths[3], widths[4])*5 > filled*4
	confirmed, refuted := scan.CheckMutual(rows)
	fits := int64(filled) <= header.vertices
	mutual := fits && confirmed && !refuted
	switch {
	case header.stride == 0:
		return build.None
	case named && !edgeLike, mutual && (named || !s.Whole || entries == 2*header.edges):
		return build.Proven
	case filled == 0 && (header.edges > 0 || int64(len(rows)) != header.vertices):
		return build.None
	case filled == 0, mutual && !edgeLike:
		return build.Proven
	case fits && (!edgeLike || named && !s.Whole && !refuted):
		return build.Likely
	}
	return build.None
}

const blankMeansIsolated = "in METIS each line is a vertex and a blank one is an isolated vertex, so check for stray or missing lines; " +
	"for an edge list, give --format edgelist"

type metisReader struct {
	*build.EdgeBuilder
	header     metisHeader
	headerLine int
	degrees    []int32 // as listed, of the vertices so far
	labels     labelComments
	row        []int32
}

// METIS reads a header, and then the neighbors of a vertex from each line.
func METIS(s *build.Source) error {
	r := &metisReader{EdgeBuilder: build.NewEdgeBuilder(s.Options)}
	if err := s.EachLine(r.readLine); err != nil {
		return err
	}
	return s.Emit(r.finish())
}

func (r *metisReader) readLine(l *build.Line) (err error) {
	switch words := l.Words(); {
	case scan.IsCommentLine(words):
		r.labels.take(l)
	case r.headerLine > 0:
		l.TakeAll()
		if r.row, err = r.header.neighbors(r.row, words); err != nil {
			return err
		}
		return r.addRow(r.row, len(words))
	case len(words) == 0, scan.HasText(words) && l.PassTitle():
	default:
		l.TakeAll()
		header, ok := parseMETISHeader(words)
		if !ok {
			return fmt.Errorf(`expected the METIS header "VERTICES EDGES [FORMAT [CONSTRAINTS]]", found %s`, intake.Excerpt(l.Text))
		}
		r.header = header
		r.headerLine = l.Number
		return r.Limits.CheckSize(header.vertices, header.edges)
	}
	return nil
}

func (r *metisReader) addRow(neighbors []int32, words int) error {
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
		if err := r.Add(u, v-1); err != nil {
			return err
		}
	}
	return nil
}

func (r *metisReader) finish() (*build.Document, error) {
	if r.headerLine == 0 {
		return nil, build.ErrNoGraph
	}
	// Editors strip the blank lines of the last isolated vertices, so missing
	// lines alone do not show a cut.
	h := r.header
	found := int64(len(r.degrees))
	cut := intake.AtLine(r.headerLine, build.CutShort(intake.Count(h.vertices, "vertex"), found))
	if found < h.vertices && r.Listings() < 2*h.edges && r.Listings() != h.edges {
		return nil, cut
	}
	doc, err := r.Build(int(h.vertices), nil)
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
			return nil, fmt.Errorf("vertex %d lists %s but has %d, counting those that list it: %s",
				v+1, intake.Count(listed, "neighbor"), degree, blankMeansIsolated)
		}
		allPairs = allPairs && listed == 2
	}
	if found < h.vertices {
		doc.Report.Warn("line %d declares %s, and only %d have a line: took the rest as isolated, as where an editor has stripped blank lines",
			r.headerLine, intake.Count(h.vertices, "vertex"), found)
	}
	if allPairs && r.Format == "" {
		doc.Report.Note("the lines list each other, so took them as METIS: --format edgelist reads each as an edge")
	}
	r.labels.applyTo(doc)
	if listed := doc.Report.Listed; listed == 2*h.edges || listed == h.edges {
		return doc, nil
	} else if listed < 2*h.edges && listed-doc.Report.Loops < 2*(h.edges-doc.Report.Loops) {
		return nil, intake.AtLine(r.headerLine, build.CutShort(intake.Count(h.edges, "edge"), int64(doc.Graph.Edges())))
	}
	if err := build.CheckEdgeCount(doc, h.edges, r.headerLine); err != nil {
		return nil, err
	}
	return doc, nil
}
