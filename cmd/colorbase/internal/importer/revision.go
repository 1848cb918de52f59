package importer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/recolor"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
	"github.com/colorbase/colorbase/store"
)

// Label returns what a vertex is called, given labels as a document has them.
func Label(labels []string, v int32) string {
	if labels == nil {
		return strconv.Itoa(int(v) + 1)
	}
	return labels[v]
}

// match returns for each vertex of an entry the stored one with its label, or −1.
func match(entry store.Entry, stored store.Instance, labels []string) []int32 {
	byLabel := make(map[string]int32, stored.Vertices)
	for v := range int32(stored.Vertices) {
		byLabel[Label(labels, v)] = v + 1
	}
	matched := make([]int32, entry.Graph.Vertices())
	for v := range matched {
		matched[v] = byLabel[Label(entry.Labels, int32(v))] - 1
	}
	return matched
}

// inStoredOrder renumbers an entry that is what its name stands for already, but
// for the order of the rows, by which text labels are numbered.
func (im *Importer) inStoredOrder(ctx context.Context, entry *store.Entry) error {
	if entry.Labels == nil {
		return nil
	}
	stored, err := im.Store.Holder(ctx, entry.Name)
	if err != nil || stored.Vertices != entry.Graph.Vertices() || stored.Edges != entry.Graph.Edges() {
		return err
	}
	labels, err := im.Store.Labels(ctx, entry.Name)
	if err != nil || len(labels) != stored.Vertices || slices.Equal(labels, entry.Labels) || im.Relabel && entry.Graph.Hash() == stored.SHA256 {
		return err
	}
	to := match(*entry, stored, labels)
	if slices.Contains(to, -1) {
		return nil
	}
	edges := make([]graph.Edge, 0, stored.Edges)
	for u, v := range entry.Graph.AllEdges() {
		edges = append(edges, graph.Edge{U: to[u], V: to[v]})
	}
	g, err := graph.New(stored.Vertices, edges)
	if err == nil && g.Hash() == stored.SHA256 {
		entry.Graph, entry.Labels = g, labels
	}
	return err
}

// carryOver repairs the best coloring of the revision before, and submits it.
func (im *Importer) carryOver(ctx context.Context, to store.Registration, entry store.Entry) (notes []string, err error) {
	before, err := im.Store.Instance(ctx, to.Previous)
	if err != nil {
		return nil, err
	}
	best, err := im.Store.BestColoring(ctx, before)
	if errors.Is(err, store.ErrNoColoring) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	labels, err := im.Store.Labels(ctx, to.Previous)
	if err != nil {
		return nil, err
	}
	if labels != nil && len(labels) != before.Vertices {
		return nil, errors.New(`its labels are damaged, as "colorbase verify" shows`)
	}
	old := graph.Coloring(match(entry, before, labels))
	if slices.Max(old) < 0 {
		return nil, errors.New("the two have no label in common")
	}
	for v, was := range old {
		if was >= 0 {
			old[v] = best.Coloring[was]
		}
	}
	repaired, err := recolor.Repair(ctx, entry.Graph, old, best.Colors, auto.Portfolio(), solver.Options{Budget: recolor.Budget(entry.Graph, true)})
	if err != nil {
		return nil, err
	}
	moves := closeGaps(repaired.Coloring)
	verdict, err := im.Store.Submit(ctx, to.Instance, store.Submission{
		Coloring: repaired.Coloring, KeepNumbers: true, Note: fmt.Sprintf("Carried over from %s. %s", to.Previous, repaired.Summary()),
	})
	if err != nil {
		return nil, err
	}
	if !verdict.Improved {
		return []string{fmt.Sprintf("this graph keeps the record that it has, of %d colors", verdict.Previous)}, nil
	}
	for _, v := range repaired.Moved {
		moves = append(moves, fmt.Sprintf("%s: %d -> %d", Label(entry.Labels, v), old[v]+1, repaired.Coloring[v]+1))
	}
	return append([]string{fmt.Sprintf("carried over its coloring, with %d colors. %s", verdict.Colors, repaired.Summary())}, moves...), nil
}

// closeGaps gives the number of each color that has fallen out of use to the
// highest one, since the registry takes no gaps.
func closeGaps(c graph.Coloring) (notes []string) {
	for gap := range int32(c.Colors()) {
		if slices.Contains(c, gap) {
			continue
		}
		highest := slices.Max(c)
		for v := range c {
			if c[v] == highest {
				c[v] = gap
			}
		}
		notes = append(notes, fmt.Sprintf("color %d fell out of use, and color %d took its number", gap+1, highest+1))
	}
	return notes
}
