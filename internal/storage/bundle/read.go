package bundle

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
)

// A coloring with its angles, or a weight for each edge, is one line. So the limit on
// a line grows with its graph. The size is only a claim, so memory caps that growth.
const (
	bytesPerVertex = 64
	bytesPerEdge   = 32
	memoryPerByte  = 16 // what parsing a line can take
)

var hash = regexp.MustCompile(`^[0-9a-f]{64}$`)

// Reader reads a bundle, and holds one graph at a time. It checks the graphs and the
// form of the file, and no claim. Only once [Reader.Next] has returned nil is the
// bundle known to be whole.
type Reader struct {
	Heading
	lines  lines
	limits format.Limits
	seen   map[string]bool // hashes
}

// Entry is an instance with its names.
type Entry struct {
	Instance
	Graph *graph.Graph // nil if the bundle leaves it out
	Names []Name       // at least one
}

// NewReader reads the heading.
func NewReader(input io.Reader, limits format.Limits) (*Reader, error) {
	text, err := unpack(input)
	if err != nil {
		return nil, err
	}
	defaults := format.DefaultLimits()
	limits.Vertices = min(cmp.Or(limits.Vertices, defaults.Vertices), graph.MaxVertices)
	limits.Edges = cmp.Or(limits.Edges, defaults.Edges)
	limits.Graphs = cmp.Or(limits.Graphs, defaults.Graphs)
	limits.LineBytes = cmp.Or(limits.LineBytes, defaults.LineBytes)
	limits.Memory = cmp.Or(max(limits.Memory, 0), math.MaxInt64)
	r := &Reader{limits: limits, seen: map[string]bool{}}
	r.lines = lines{text: text, longest: limits.LineBytes, mostBytes: cmp.Or(limits.DecompressedBytes, defaults.DecompressedBytes)}
	line, err := r.lines.take(func(l *Line) bool { return l.Heading != nil })
	switch {
	case err != nil:
		return nil, err
	case line == nil || line.Heading.Version < 1:
		return nil, errForeign
	case line.Heading.Version > Version:
		return nil, fmt.Errorf("the bundle has version %d, and this Colorbase reads version %d: upgrade it", line.Heading.Version, Version)
	case strings.TrimSpace(line.Heading.Origin) == "":
		return nil, errors.New("the bundle does not say where it came from")
	}
	r.Heading = *line.Heading
	return r, nil
}

// Line returns the number of the last line that was read.
func (r *Reader) Line() int64 { return r.lines.number }

// Next returns the next instance, or nil at the end. It passes over what is left of the last one's history.
func (r *Reader) Next() (*Entry, error) {
	for len(r.seen) > 0 {
		if line, err := r.History(); err != nil {
			return nil, err
		} else if line == nil {
			break
		}
	}
	line, err := r.lines.take(func(l *Line) bool { return l.Instance != nil || l.End != nil })
	switch {
	case err != nil:
		return nil, err
	case line == nil:
		return nil, errors.New("the bundle is damaged: this line is out of order")
	case line.End != nil:
		return nil, r.lines.finish(line.End)
	}
	entry := &Entry{Instance: *line.Instance}
	if err := r.admit(entry.Instance); err != nil {
		return nil, err
	}
	if entry.Instance.Graph {
		if entry.Graph, err = r.graph(entry.Instance); err != nil {
			return nil, err
		}
	}
	entry.Names, err = r.names(entry.Instance)
	return entry, err
}

// History returns the next record, citation or run of the last instance, or nil if it has no more.
func (r *Reader) History() (*Line, error) {
	return r.lines.take(func(l *Line) bool {
		return l.Coloring != nil || l.Bound != nil || l.Circle != nil || l.Citation != nil || l.Result != nil || l.Run != nil
	})
}

// admit holds what an instance declares against the limits.
func (r *Reader) admit(i Instance) error {
	vertices, edges := int64(i.Vertices), int64(i.Edges)
	switch {
	case !hash.MatchString(i.SHA256) || vertices < 1 || edges < 0:
		return errors.New("the bundle is damaged: an instance has a hash, 1 vertex or more, and 0 edges or more")
	case r.seen[i.SHA256]:
		return fmt.Errorf("the bundle is damaged: it has the graph %.12s… twice", i.SHA256)
	case int64(len(r.seen)) >= r.limits.Graphs:
		return overLimit("its graphs are", r.limits.Graphs, "graphs")
	case vertices > r.limits.Vertices:
		return overLimit(fmt.Sprint(vertices, " vertices are"), r.limits.Vertices, "vertices")
	case edges > r.limits.Edges:
		return overLimit(fmt.Sprint(edges, " edges are"), r.limits.Edges, "edges")
	}
	if err := graph.CheckMemory(vertices, edges, 1, r.limits.Memory); err != nil {
		return fmt.Errorf("%w: if the bundle is right, raise that limit in the configuration", err)
	}
	r.seen[i.SHA256] = true
	r.lines.longest = r.limits.LineBytes + min(bytesPerVertex*vertices+bytesPerEdge*edges, r.limits.Memory/memoryPerByte)
	return nil
}

func (r *Reader) graph(i Instance) (*graph.Graph, error) {
	var chunks [][]graph.Edge
	for listed := 0; listed < i.Edges; {
		line, err := r.lines.take(func(l *Line) bool { return l.Edges != nil })
		if err != nil {
			return nil, err
		}
		if line == nil || len(line.Edges.U) == 0 || len(line.Edges.U) != len(line.Edges.V) || listed+len(line.Edges.U) > i.Edges {
			return nil, fmt.Errorf("the bundle is damaged: it does not list the %d edges of the graph %.12s…", i.Edges, i.SHA256)
		}
		chunk := make([]graph.Edge, len(line.Edges.U))
		for k := range chunk {
			chunk[k] = graph.Edge{U: line.Edges.U[k] - 1, V: line.Edges.V[k] - 1}
		}
		chunks = append(chunks, chunk)
		listed += len(chunk)
	}
	g, err := graph.New(i.Vertices, chunks...)
	if err == nil && g.Hash() != i.SHA256 {
		err = fmt.Errorf("the edges are not those of the graph %.12s…", i.SHA256)
	}
	return g, err
}

func (r *Reader) names(i Instance) (names []Name, err error) {
	for start := r.lines.bytes; ; {
		line, err := r.lines.take(func(l *Line) bool { return l.Name != nil || l.Labels != nil && names != nil })
		if err != nil {
			return nil, err
		} else if line == nil {
			break
		}
		if r.lines.bytes-start > r.limits.Memory/memoryPerByte {
			return nil, fmt.Errorf("the names and labels of the graph %.12s… are too many for daemon.memory: "+
				"if the bundle is right, raise that limit in the configuration", i.SHA256)
		}
		if line.Name != nil {
			names = append(names, *line.Name)
			continue
		}
		last := &names[len(names)-1]
		last.Labels = append(last.Labels, line.Labels...)
		if len(last.Labels) > i.Vertices {
			return nil, fmt.Errorf("%q has more labels than its %d vertices", last.Name, i.Vertices)
		}
	}
	if names == nil {
		return nil, fmt.Errorf("the bundle is damaged: the graph %.12s… has no name", i.SHA256)
	}
	return names, nil
}
