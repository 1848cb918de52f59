package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/storage/bundle"
)

// MergeOptions say how to merge a bundle.
type MergeOptions struct {
	Limits  format.Limits
	DryRun  bool // check and count, and store nothing
	Restore bool // also take the graphs that were removed from this registry
}

// The outcomes of [Store.Merge], besides [Added] and [Unchanged].
const (
	Updated Outcome = "updated" // a known graph has more history or names
	Skipped Outcome = "skipped" // a graph that the registry lacks, and cannot or should not take
)

// Merged says what a merge did to one instance.
type Merged struct {
	Name, SHA256 string // the name is this registry's, unless the graph was skipped
	Outcome      Outcome
	// These count what was added.
	Names, Runs, Colorings, Bounds, Circles, Citations int
	// These are the records before and after, or 0.
	PreviousColors, Colors, PreviousBound, LowerBound int
	Warnings                                          []string
}

// Merge adds what a bundle has and the registry lacks, all of it or none. It checks each
// coloring and certificate, and undoes nothing that was removed, renamed, retracted or
// withdrawn here. It needs the registry's owner. docs/bundles.md has the rules.
func (s *Store) Merge(ctx context.Context, input io.Reader, opts MergeOptions) ([]Merged, error) {
	in, err := bundle.NewReader(input, opts.Limits)
	if err != nil {
		return nil, err
	}
	tx, err := s.pool.BeginTx(ctx, readCommitted)
	if err != nil {
		return nil, err
	}
	defer func() { _ = tx.Rollback(ctx) }() // it does nothing after a commit
	m := &merger{tx: tx, in: in, restore: opts.Restore}
	if err := m.all(ctx); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	report := make([]Merged, len(m.arrivals))
	for i, g := range m.arrivals {
		if g.Outcome == Unchanged && g.Names+g.Runs+g.Colorings+g.Bounds+g.Circles+g.Citations > 0 {
			g.Outcome = Updated
		}
		report[i] = g.Merged
	}
	if opts.DryRun {
		return report, nil
	}
	return report, tx.Commit(ctx)
}

// merger is a merge under way.
type merger struct {
	tx       pgx.Tx
	in       *bundle.Reader
	restore  bool
	arrivals []*arrival
}

// arrival is a graph that the bundle brings, with what has become of it so far.
type arrival struct {
	Merged
	instance Instance     // the zero one if it is skipped
	graph    *graph.Graph // while its lines are being read, once it is needed
	gap      int64        // of its best circle
}

func (g *arrival) warn(format string, args ...any) {
	g.Warnings = append(g.Warnings, fmt.Sprintf(format, args...))
}

func (m *merger) all(ctx context.Context) error {
	if err := checkName("bundle's origin", m.in.Origin); err != nil {
		return err
	}
	if err := allowAmending(ctx, m.tx, errors.New("only the owner of the registry can merge a bundle")); err != nil {
		return err
	}
	if err := execAll(ctx, m.tx, nil, lockAllNames, `SET LOCAL jit = off`, createIncomingRecords, createIncomingRuns); err != nil {
		return err
	}
	for {
		entry, err := m.in.Next()
		if err == nil && entry == nil {
			return m.storeRuns(ctx)
		}
		if err == nil {
			err = m.instance(ctx, entry)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", m.in.Line(), err)
		}
	}
}

func (m *merger) instance(ctx context.Context, entry *bundle.Entry) error {
	g := &arrival{Merged: Merged{Name: entry.Names[0].Name, SHA256: entry.SHA256, Outcome: Unchanged}, graph: entry.Graph}
	m.arrivals = append(m.arrivals, g)
	err := m.admit(ctx, g, entry)
	if err == nil && g.Outcome != Skipped {
		err = m.history(ctx, g)
	}
	g.graph = nil
	if err != nil {
		return fmt.Errorf("%q: %w", entry.Names[0].Name, err)
	}
	return nil
}

// history stores the records and citations of an instance, and sets its runs aside.
func (m *merger) history(ctx context.Context, g *arrival) error {
	err := m.tx.QueryRow(ctx, `SELECT coalesce(max(colors), 0), coalesce(max(lower_bound), 0), coalesce(max(circle_gap), 0)
		FROM standings WHERE instance_id = $1`, g.instance.ID).Scan(&g.Colors, &g.LowerBound, &g.gap)
	g.PreviousColors, g.PreviousBound = g.Colors, g.LowerBound
	var runs runBatch
	for err == nil {
		var line *bundle.Line
		line, err = m.in.History()
		switch {
		case err != nil:
		case line == nil:
			return m.stage(ctx, g, &runs)
		case line.Coloring != nil:
			err = m.coloring(ctx, g, line.Coloring)
		case line.Bound != nil:
			err = m.bound(ctx, g, line.Bound)
		case line.Circle != nil:
			err = m.circle(ctx, g, line.Circle)
		case line.Citation != nil:
			err = m.citation(ctx, g, line.Citation)
		case line.Result != nil:
			err = m.result(ctx, g, line.Result)
		default:
			if full := runs.add(line.Run); full {
				err = m.stage(ctx, g, &runs)
			}
		}
	}
	return err
}
