package build

import (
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
