package importer

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/coloring"
	"github.com/colorbase/colorbase/solver/recolor"
	"github.com/colorbase/colorbase/store"
)

// errInterrupted leaves the new revision without a coloring, by which the next import
// knows to try again.
var errInterrupted = errors.New("the repair was interrupted, and the same import with --replace takes it up again")

// carryOver repairs the best coloring of the revision before, and submits it. The name
// has moved on by now, so the end of ctx cuts short only the search.
func (im *Importer) carryOver(ctx context.Context, to store.Registration, entry store.Entry, report *format.Report) error {
	storing := context.WithoutCancel(ctx)
	previous, err := im.revisionToCarry(storing, to, entry.Name)
	if err != nil || previous == "" {
		return err
	}
	old, colors, err := im.earlierColoring(storing, previous, entry)
	if errors.Is(err, store.ErrNoColoring) {
		return nil
	} else if err != nil {
		return err
	}
	if to.Previous == "" {
		report.Notes = append(report.Notes, fmt.Sprintf("this has no coloring yet, and the revision before is %q", previous))
	}
	repaired, err := recolor.Repair(ctx, entry.Graph, old, recolor.Options{Colors: colors, Budget: coloring.RepairBudget(entry.Graph)})
	if ctx.Err() != nil && (err != nil || repaired.AddedColors > 0) { // more time might have saved those colors
		return errInterrupted
	} else if err != nil {
		return err
	}
	renumbered := reuseFreedColors(repaired.Coloring)
	verdict, err := im.Store.Submit(storing, to.Instance, store.Submission{
		Coloring: repaired.Coloring, KeepNumbers: true, Note: fmt.Sprintf("Carried over from %s. %s", previous, coloring.Summary(repaired)),
	})
	if err != nil {
		return err
	}
	if verdict.Improved {
		summary := fmt.Sprintf("carried over its coloring, with %d colors. %s", verdict.Colors, coloring.Summary(repaired))
		changes, _ := coloring.Changes(old, repaired.Coloring, entry.Labels, nil)
		report.Notes = slices.Concat(report.Notes, []string{summary}, renumbered, changes)
		return nil
	}
	record, err := im.Store.BestColoring(storing, to.Instance)
	if err != nil {
		return err
	}
	changes, moved := coloring.Changes(old, record.Coloring, entry.Labels, nil)
	report.Notes = append(report.Notes, fmt.Sprintf("this graph keeps the record that it has, of %d colors", record.Colors))
	report.Notes = append(report.Notes, changes...)
	if moved > 0 {
		report.Warnings = append(report.Warnings, fmt.Sprintf(`the record that this graph has already gives %s another color than in %q: `+
			`to keep those, export its coloring with --format csv for "colorbase color --start"`,
			english.Plural(moved, "vertex", "vertices"), previous))
	}
	return nil
}

// revisionToCarry returns the revision whose coloring is to be carried over, or "": the one just
// replaced, or the last one if an earlier import has left this one without a coloring.
func (im *Importer) revisionToCarry(ctx context.Context, to store.Registration, name string) (string, error) {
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
// entry, or [recolor.NoColor], and the record's number of colors.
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

// reuseFreedColors gives the number of each color that has fallen out of use to the
// highest one, since the registry wants the colors numbered from 1 without a hole.
func reuseFreedColors(c graph.Coloring) (notes []string) {
	for color := range int32(c.Colors()) {
		if slices.Contains(c, color) {
			continue
		}
		highest := slices.Max(c)
		for v := range c {
			if c[v] == highest {
				c[v] = color
			}
		}
		notes = append(notes, fmt.Sprintf("color %d fell out of use, and color %d took its number", color+1, highest+1))
	}
	return notes
}
