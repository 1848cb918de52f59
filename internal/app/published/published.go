// Package published matches the rows of a table from a paper with the graphs that they are about.
package published

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/store"
)

// Import says how to take one table of results.
type Import struct {
	File        string // what messages call the table
	Algorithm   string // for rows without their own
	Source      string // likewise; by default the file's name
	SkipUnknown bool   // pass over graphs that are neither registered nor standard
	// OnWarning hears of each result with fewer colors than its graph is proven to need.
	OnWarning func(message string)
}

// Resolve returns the results to cite, each once, and the sorted names of the graphs that it
// passed over. If any row is wrong, the error names its line.
func (im Import) Resolve(ctx context.Context, db *store.Store, rows []format.Result) (results []store.PublishedResult, unknown []string, err error) {
	standard, err := db.StandardGraphs(ctx)
	if err != nil {
		return nil, nil, err
	}
	graphs := finder{db: db, standard: standard, cache: map[string]match{}}
	source := cmp.Or(strings.TrimSpace(im.Source), filepath.Base(im.File))
	type key struct{ hash, algorithm, source string }
	seen := map[key]format.Result{}
	skipped := map[string]bool{}
	for _, row := range rows {
		at := fmt.Sprintf("%s:%d", im.File, row.Line)
		g := graphs.find(ctx, row.Instance)
		if g.missing() && im.SkipUnknown {
			skipped[row.Instance] = true
			continue
		}
		if g.missing() {
			return nil, nil, fmt.Errorf("%s: %w\nImport the graph first, or pass over such rows with --skip-unknown", at, g.err)
		}
		if err := cmp.Or(g.err, g.instance.CheckColors(row.Colors)); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", at, err)
		}
		if row.Colors < g.lowerBound {
			im.OnWarning(fmt.Sprintf("%s: %q is proven to need at least %d colors, not %d: check the value and the graph",
				at, g.name, g.lowerBound, row.Colors))
		}
		r := store.PublishedResult{
			Name: g.name, SHA256: g.instance.SHA256, Colors: row.Colors, Seconds: row.Seconds,
			Algorithm: cmp.Or(row.Algorithm, strings.TrimSpace(im.Algorithm)), Source: cmp.Or(row.Source, source),
		}
		k := key{r.SHA256, r.Algorithm, r.Source}
		first, repeated := seen[k]
		switch {
		case r.Algorithm == "":
			return nil, nil, fmt.Errorf("%s: the result names no algorithm; add that column, or give --algorithm", at)
		case !repeated:
			seen[k] = row
			results = append(results, r)
		case first.Colors != row.Colors:
			return nil, nil, fmt.Errorf("%s: %q on %q has %d colors, and on line %d has %d; keep one, or name them apart",
				at, r.Algorithm, r.Name, r.Colors, first.Line, first.Colors)
		}
	}
	return results, slices.Sorted(maps.Keys(skipped)), nil
}

// finder looks each name up once, however many rows have it.
type finder struct {
	db       *store.Store
	standard []store.StandardGraph
	cache    map[string]match
}

// match is the graph of a name, or the reason that there is none.
type match struct {
	name       string
	instance   store.Instance
	lowerBound int
	err        error
}

func (m match) missing() bool {
	_, missing := errors.AsType[*store.NotFoundError](m.err)
	return missing
}

// find takes a graph's name, or the path of its file.
func (f finder) find(ctx context.Context, name string) match {
	m, cached := f.cache[name]
	if cached {
		return m
	}
	m = f.named(ctx, name)
	if stem := format.Stem(strings.ReplaceAll(name, `\`, "/")); m.missing() && stem != name {
		m = f.named(ctx, stem)
	}
	f.cache[name] = m
	return m
}

// named looks in the registry, and then among the standard graphs, whose names papers write in any case.
func (f finder) named(ctx context.Context, name string) match {
	m := match{name: name}
	m.instance, m.err = f.db.Instance(ctx, name)
	i := slices.IndexFunc(f.standard, func(g store.StandardGraph) bool { return strings.EqualFold(g.Name, name) && g.SHA256 != "" })
	if m.missing() && i >= 0 {
		g := f.standard[i]
		if !g.Registered {
			return match{name: name, instance: store.Instance{Name: g.Name, SHA256: g.SHA256, Vertices: g.Vertices()}, lowerBound: g.Optimum}
		}
		m.instance, m.err = f.db.Instance(ctx, g.Name)
	}
	if m.err != nil {
		return m
	}
	best, err := f.db.Standing(ctx, m.instance)
	return match{name, m.instance, best.LowerBound, err}
}
