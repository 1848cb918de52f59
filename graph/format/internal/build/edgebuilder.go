package build

import (
	"fmt"
	"iter"
	"math/bits"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// EdgeBuilder collects the edges of one graph whose vertices are numbered already. The edges go into
// chunks that are never copied, so memory follows what the file holds rather than what it declares.
type EdgeBuilder struct {
	Report
	Options
	chunks      [][]graph.Edge // full ones
	tail        []graph.Edge
	stored      int64 // in chunks, or dropped from them
	vertexLoops int64 // loops that the file does not have: they only mark a vertex
	Omitted     int64 // listings that the file marks as no edge
	repeats
}

// NewEdgeBuilder returns a builder without edges.
func NewEdgeBuilder(opts Options) *EdgeBuilder { return &EdgeBuilder{Options: opts} }

// Add lists an edge between two vertices, which count from 0.
func (d *EdgeBuilder) Add(u, v int32) error {
	if len(d.tail) == cap(d.tail) {
		if err := d.grow(); err != nil {
			return err
		}
	}
	d.tail = append(d.tail, graph.Edge{U: u, V: v})
	return nil
}

func (d *EdgeBuilder) grow() error {
	const smallest, largest = 16, 1 << 17
	room := d.Limits.Edges - d.Listings()
	if room <= 0 {
		return intake.OverLimit("the number of edges is", d.Limits.Edges, "edges")
	}
	d.chunks = append(d.chunks, d.tail)
	d.stored += int64(len(d.tail))
	if d.mostlyRepeats(d.chunks, d.stored-d.dropped) {
		d.chunks = d.drop(d.chunks)
	}
	d.tail = make([]graph.Edge, 0, min(max(smallest, d.stored), largest, room))
	if held := d.stored - d.dropped; held >= fewEdges { // from there on, at least a third of them are distinct
		return d.Limits.checkMemory(0, held/3)
	}
	return nil
}

// Listings returns the number of edges so far, with repeats and loops.
func (d *EdgeBuilder) Listings() int64 { return d.stored + int64(len(d.tail)) - d.vertexLoops }

func (d *EdgeBuilder) allChunks() [][]graph.Edge { return append(d.chunks, d.tail) }

// Edges yields each edge in the order of the file, to be read or changed.
func (d *EdgeBuilder) Edges() iter.Seq[*graph.Edge] {
	return func(yield func(*graph.Edge) bool) {
		for _, chunk := range d.allChunks() {
			for i := range chunk {
				if !yield(&chunk[i]) {
					return
				}
			}
		}
	}
}

// Build makes the document.
func (d *EdgeBuilder) Build(vertices int, labels []string) (*Document, error) {
	d.Listed = d.Listings()
	d.Loops = d.droppedLoops - d.vertexLoops
	for e := range d.Edges() {
		if e.U == e.V {
			d.Loops++
		}
	}
	g, err := graph.New(vertices, d.allChunks()...)
	if err == nil {
		err = d.Limits.checkMemory(int64(vertices), int64(g.Edges()))
	}
	if err != nil {
		return nil, err
	}
	d.Repeats = d.Listed - d.Loops - int64(g.Edges())
	return &Document{Graph: g, Labels: labels, Report: d.Report}, nil
}

// BuildBits makes the document of a matrix that has each edge once, above its diagonal.
func (d *EdgeBuilder) BuildBits(vertices int, matrix []uint64, labels []string) (*Document, error) {
	for _, word := range matrix {
		d.Listed += int64(bits.OnesCount64(word))
	}
	if err := d.Limits.CheckBits(int64(vertices), d.Listed); err != nil {
		return nil, err
	}
	g, err := graph.FromBits(vertices, matrix)
	return &Document{Graph: g, Labels: labels, Report: d.Report}, err
}

// BuildDeclared runs build between two checks of a declared edge count, which is
// negative if there is none. The first check refuses a file that is cut short before its vertices take any memory.
func (d *EdgeBuilder) BuildDeclared(declared int64, line int, build func() (*Document, error)) (*Document, error) {
	if declared >= d.Omitted {
		declared -= d.Omitted
	}
	if declared > 2*d.Listings() {
		return nil, intake.AtLine(line, CutShort(intake.Count(declared, "edge"), d.Listings()))
	}
	doc, err := build()
	if err == nil && declared >= 0 {
		err = CheckEdgeCount(doc, declared, line)
	}
	if err != nil {
		return nil, err
	}
	return doc, nil
}

// CheckEdgeCount compares the edges read with the number that a header line
// declares. Headers count an edge once or twice, and files list it once or
// twice, in every combination. But a file that lists both directions has no
// reason to double its count again, so there a half is a cut.
func CheckEdgeCount(doc *Document, declared int64, line int) error {
	r := &doc.Report
	edges := int64(doc.Graph.Edges())
	doubled := declared == 2*r.Listed || declared == 2*r.Listed-r.Loops || declared == 2*edges
	switch {
	case declared == r.Listed:
	case declared > r.Listed && doubled && r.Repeats*10 <= r.Listed:
		r.Note("line %d declares %s for the %d listed: taken to count each edge twice", line, intake.Count(declared, "edge"), r.Listed)
	case declared > r.Listed:
		return intake.AtLine(line, CutShort(intake.Count(declared, "edge"), r.Listed))
	case declared != edges && declared != edges+r.Loops && declared != r.Listed-r.Loops && 2*declared != r.Listed:
		r.Warn("line %d declares %s, but %d are listed: all were read", line, intake.Count(declared, "edge"), r.Listed)
	}
	return nil
}

// CutShort refuses a file that has less than it declares.
func CutShort(declared string, found int64) error {
	return fmt.Errorf("the header declares %s but the file ends after %d, so it looks cut short (truncated): fetch it again, or correct the header",
		declared, found)
}
