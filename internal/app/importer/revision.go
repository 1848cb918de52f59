package importer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
	"github.com/colorbase/colorbase/solver/recolor"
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

// inStoredOrder renumbers an entry that is what its name stands for already, or once
// did, but for the order of the rows, by which text labels are numbered.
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
	if same := slices.Equal(labels, entry.Labels); same || im.Relabel {
		if known := entry.Graph.Hash() == stored.SHA256; known || same {
			return known, nil
		}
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

// errInterrupted leaves the new revision without a coloring, by which the next import
// knows to try again.
var errInterrupted = errors.New("the repair was interrupted, and the same import with --replace takes it up again")

// carryOver repairs the best coloring of the revision before, and submits it. The name
// has moved on by now, so the end of ctx cuts short only the search.
func (im *Importer) carryOver(ctx context.Context, to store.Registration, entry store.Entry, report *format.Report) error {
	steady := context.WithoutCancel(ctx)
	previous, err := im.owing(steady, to, entry.Name)
	if err != nil || previous == "" {
		return err
	}
	old, colors, err := im.earlierColoring(steady, previous, entry)
	if errors.Is(err, store.ErrNoColoring) {
		return nil
	} else if err != nil {
		return err
	}
	if to.Previous == "" {
		report.Notes = append(report.Notes, fmt.Sprintf("this has no coloring yet, and the revision before is %q", previous))
	}
	repaired, err := recolor.Repair(ctx, entry.Graph, old, colors, auto.Portfolio(), solver.Options{Budget: recolor.Budget(entry.Graph, true)})
	if ctx.Err() != nil && (err != nil || repaired.Added > 0) { // more time might have saved those colors
		return errInterrupted
	} else if err != nil {
		return err
	}
	gaps := closeGaps(repaired.Coloring)
	verdict, err := im.Store.Submit(steady, to.Instance, store.Submission{
		Coloring: repaired.Coloring, KeepNumbers: true, Note: fmt.Sprintf("Carried over from %s. %s", previous, repaired.Summary()),
	})
	if err != nil {
		return err
	}
	changes := func(now graph.Coloring) []string {
		return recolor.Changes(old, now, func(v int32) string { return Label(entry.Labels, v) }, func(color int32) string { return strconv.Itoa(int(color) + 1) })
	}
	if verdict.Improved {
		summary := fmt.Sprintf("carried over its coloring, with %d colors. %s", verdict.Colors, repaired.Summary())
		report.Notes = slices.Concat(report.Notes, []string{summary}, gaps, changes(repaired.Coloring))
		return nil
	}
	record, err := im.Store.BestColoring(steady, to.Instance)
	if err != nil {
		return err
	}
	report.Notes = slices.Concat(report.Notes, []string{fmt.Sprintf("this graph keeps the record that it has, of %d colors", record.Colors)}, changes(record.Coloring))
	if moved := len(recolor.Moved(old, record.Coloring)); moved > 0 {
		report.Warnings = append(report.Warnings, fmt.Sprintf(`the record that this graph has already gives %s another color than in %q: to keep those, export its coloring with --format csv for "colorbase color --start"`,
			english.Plural(moved, "vertex", "vertices"), previous))
	}
	return nil
}

// owing returns the revision whose coloring is to be carried over, or "": the one just
// replaced, or the last one if an earlier import has left this one without a coloring.
func (im *Importer) owing(ctx context.Context, to store.Registration, name string) (string, error) {
	if to.Outcome != store.Unchanged {
		return to.Previous, nil
	}
	if _, err := im.Store.BestColoring(ctx, to.Instance); !errors.Is(err, store.ErrNoColoring) {
		return "", err
	}
	revisions, err := im.Store.Revisions(ctx, name)
	if len(revisions) == 0 {
		return "", err
	}
	return revisions[0], nil
}

// earlierColoring returns the color that a revision's record gives to each label of an
// entry, or −1, and the record's number of colors.
func (im *Importer) earlierColoring(ctx context.Context, revision string, entry store.Entry) (old graph.Coloring, colors int, err error) {
	before, err := im.Store.Instance(ctx, revision)
	if err != nil {
		return nil, 0, err
	}
	best, err := im.Store.BestColoring(ctx, before)
	if err != nil {
		return nil, 0, err
	}
	labels, err := im.Store.Labels(ctx, revision)
	if err != nil {
		return nil, 0, err
	}
	if labels != nil && len(labels) != before.Vertices {
		return nil, 0, errors.New(`its labels are damaged, as "colorbase verify" shows`)
	}
	old = match(entry, before, labels)
	if slices.Max(old) < 0 {
		return nil, 0, errors.New("the two have no label in common")
	}
	for v, was := range old {
		if was >= 0 {
			old[v] = best.Coloring[was]
		}
	}
	return old, best.Colors, nil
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
