package exact

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/markup"
)

// nodeGraph builds the graphs of a format that declares nodes and edges by id.
type nodeGraph struct {
	*build.Builder
	source    *build.Source
	labelKey  string // the attribute that gives the labels, if all nodes have distinct ones
	graphs    int
	nodes     int
	declared  int64             // nodes, or 0
	zeros     int               // edges whose value is zero
	names     map[string]string // by node id
	otherName string            // an attribute that names nodes otherwise than their ids do
}

// ByNodes adapts a parser of such a format.
func ByNodes(name, labelKey string, parse func(markup.Text) error) func(*build.Source) error {
	return func(s *build.Source) error {
		if s.NumericIDs == build.Auto {
			s.NumericIDs = build.No // ids are exact: "007" is not "7"
		}
		g := &nodeGraph{source: s, labelKey: cmp.Or(s.LabelKey, labelKey)}
		g.reset()
		err := parse(markup.Text{
			Lines: s.Lines, Decoded: s.Decoded, Depth: s.Limits.XMLDepth, Chosen: s.Format != "", Lists: s.Format == "adjlist", Sink: g,
		})
		if err == nil && g.graphs == 0 {
			return fmt.Errorf("read as %s, the file holds no graph", name)
		}
		return err
	}
}

func (g *nodeGraph) reset() {
	*g = nodeGraph{Builder: build.New(g.source.Options), source: g.source, labelKey: g.labelKey, graphs: g.graphs, names: map[string]string{}}
}

// Node implements [markup.Sink].
func (g *nodeGraph) Node(id string) error {
	if id == "" {
		return errors.New("a node has no id")
	}
	g.nodes++
	return g.AddVertex([]byte(id))
}

// Range implements [markup.Sink].
func (g *nodeGraph) Range(n int64) error {
	err := g.Limits.CheckSize(n, 0)
	for v := int64(1); v <= n && err == nil; v++ {
		err = g.Node(strconv.FormatInt(v, 10))
	}
	return err
}

// Wants implements [markup.Sink].
func (g *nodeGraph) Wants(key string) bool {
	return strings.EqualFold(key, g.labelKey) || g.labelKey == "" && (strings.EqualFold(key, "label") || strings.EqualFold(key, "name"))
}

// Attribute implements [markup.Sink].
func (g *nodeGraph) Attribute(id, key, value string) {
	value = strings.TrimSpace(value)
	switch {
	case !g.Wants(key) || value == "":
	case g.labelKey != "":
		g.names[intake.LegacyText(id)] = intake.LegacyText(value)
	case value != id:
		g.otherName = key
	}
}

// Edge implements [markup.Sink].
func (g *nodeGraph) Edge(from, to string, directed bool) error {
	if from == "" || to == "" {
		return errors.New("an edge lacks its source or its target")
	}
	if directed {
		g.Directed++
	}
	return g.AddEdge([]byte(from), []byte(to))
}

// Expect implements [markup.Sink].
func (g *nodeGraph) Expect(edges int64) error { return g.Limits.CheckSize(0, g.Listings()+edges) }

// ZeroEdge implements [markup.Sink].
func (g *nodeGraph) ZeroEdge(from, to string) error {
	g.zeros++
	if g.DropZeros == build.Yes {
		return g.Node(to)
	}
	return g.Edge(from, to, false)
}

// Count implements [markup.Sink].
func (g *nodeGraph) Count(n int64) { g.declared = n }

// buildCounted keeps the isolated vertices that only a count shows.
func (g *nodeGraph) buildCounted() (*build.Document, error) {
	if g.declared > 0 && g.nodes == 0 {
		return g.BuildCounted(g.declared)
	}
	return g.BuildSeen()
}

// Weight implements [markup.Sink].
func (g *nodeGraph) Weight() { g.Weights++ }

// End implements [markup.Sink].
func (g *nodeGraph) End(d markup.Declaration) error {
	if g.zeros > 0 && g.DropZeros == build.Auto {
		g.Note("kept %s whose value is zero or false: --zeros drop leaves them out", intake.Count(g.zeros, "edge"))
	}
	doc, err := g.buildCounted()
	if err != nil {
		return err
	}
	switch n := doc.Graph.Vertices(); {
	case d == markup.Optional:
	case n > g.nodes && d == markup.Required:
		return fmt.Errorf("the edges name %s that no node has: they may count the nodes from another start, or the file is cut short",
			intake.Count(n-g.nodes, "id"))
	case n > g.nodes:
		doc.Report.Warn("edges name %s that no node declares: took them as vertices", intake.Count(n-g.nodes, "id"))
	case n < g.nodes:
		doc.Report.Warn("%s repeat the id of another: took each id as one vertex", intake.Count(g.nodes-n, "node"))
	}
	if g.otherName != "" {
		doc.Report.Note("the labels are the nodes' ids: --label-key %s takes that attribute instead", intake.Excerpt(g.otherName))
	}
	if err := g.label(doc); err != nil && g.LabelKey != "" {
		return fmt.Errorf("%w: choose another --label-key", err)
	} else if err != nil && len(g.names) > 0 {
		doc.Report.Note("the labels are the nodes' ids, since %v", err)
	}
	g.graphs++
	g.reset()
	return g.source.Emit(doc, nil)
}

func (g *nodeGraph) label(doc *build.Document) error {
	if g.labelKey == "" {
		return nil
	}
	labels := slices.Clone(doc.Labels)
	if labels == nil {
		labels = build.NumberLabels("", 1, int64(doc.Graph.Vertices()))
	}
	for v, id := range labels {
		labels[v] = g.names[id]
		if labels[v] == "" {
			return fmt.Errorf("node %s has no attribute %s", intake.Excerpt(id), intake.Excerpt(g.labelKey))
		}
	}
	if err := build.CheckLabels(labels, len(labels)); err != nil {
		return err
	}
	doc.Labels = build.NilIfOneToN(labels)
	return nil
}
