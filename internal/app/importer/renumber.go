package importer

import (
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/app/coloring"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/store"
)

// match returns for each vertex of an entry the stored one with its label, or −1.
func match(entry store.Entry, stored store.Instance, labels []string) []int32 {
	byLabel := make(map[string]int32, stored.Vertices)
	for v := range int32(stored.Vertices) {
		byLabel[coloring.Label(labels, v)] = v + 1
	}
	matched := make([]int32, entry.Graph.Vertices())
	for v := range matched {
		matched[v] = byLabel[coloring.Label(entry.Labels, int32(v))] - 1
	}
	return matched
}

// inStoredOrder renumbers an entry that differs only in the order of its rows from the graph that
// has its name, or from an earlier revision. Text labels are numbered in the order of the rows,
// so without this a sorted file would count as another graph.
func (im *Importer) inStoredOrder(ctx context.Context, entry *store.Entry) error {
	if entry.Labels == nil {
		return nil
	}
	found, err := im.renumberAs(ctx, entry, entry.Name)
	if found || err != nil || !im.Replace {
		return err
	}
	revisions, err := im.Store.Revisions(ctx, entry.Name)
	for i := 0; i < len(revisions) && !found && err == nil; i++ {
		found, err = im.renumberAs(ctx, entry, revisions[i])
	}
	return err
}

// renumberAs reports whether an entry is the graph of a name, and if so gives it that order.
func (im *Importer) renumberAs(ctx context.Context, entry *store.Entry, name string) (bool, error) {
	stored, err := im.Store.Holder(ctx, name)
	if err != nil || stored.Vertices != entry.Graph.Vertices() || stored.Edges != entry.Graph.Edges() {
		return false, err
	}
	labels, err := im.Store.Labels(ctx, name)
	if err != nil || len(labels) != stored.Vertices {
		return false, err
	}
	if slices.Equal(labels, entry.Labels) {
		return entry.Graph.Hash() == stored.SHA256, nil
	}
	if im.Relabel && entry.Graph.Hash() == stored.SHA256 {
		return true, nil
	}
	to := match(*entry, stored, labels)
	if slices.Contains(to, -1) {
		return false, nil
	}
	edges := make([]graph.Edge, 0, stored.Edges)
	for u, v := range entry.Graph.AllEdges() {
		edges = append(edges, graph.Edge{U: to[u], V: to[v]})
	}
	g, err := graph.New(stored.Vertices, edges)
	if err != nil || g.Hash() != stored.SHA256 {
		return false, err
	}
	entry.Graph, entry.Labels = g, labels
	return true, nil
}
