package store

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/postgres/pgarray"
)

// Audit is the result of checking one instance.
type Audit struct {
	Colorings, Bounds int      // how many were checked
	Problems          []string // none if all is sound
}

func (a *Audit) problem(format string, args ...any) {
	a.Problems = append(a.Problems, fmt.Sprintf(format, args...))
}

// Verify re-checks the hash, colorings, bounds and standing of an instance, with
// code that shares nothing with the database's triggers. The error is for a
// check that could not be made.
func (s *Store) Verify(ctx context.Context, instance Instance) (Audit, error) {
	var audit Audit
	g, err := s.Graph(ctx, instance)
	if ctx.Err() != nil || postgres.Transient(err) {
		return audit, postgres.Wrap("verify", cmp.Or(ctx.Err(), err))
	}
	if err != nil {
		audit.problem("%v", err)
		return audit, nil
	}
	if hash := g.Hash(); hash != instance.SHA256 {
		audit.problem("the stored edges have hash %s, not %s", hash, instance.SHA256)
	}
	// One snapshot, so that a record set meanwhile is not taken for a mismatch.
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, s.pool, snapshot, func(tx pgx.Tx) error {
		if err := audit.checkColorings(ctx, tx, instance, g); err != nil {
			return err
		}
		if err := audit.checkBounds(ctx, tx, instance, g); err != nil {
			return err
		}
		return audit.checkStanding(ctx, tx, instance)
	})
	return audit, postgres.Wrap(fmt.Sprintf("verify %q", instance.Name), err)
}

func (a *Audit) checkColorings(ctx context.Context, tx pgx.Tx, instance Instance, g *graph.Graph) error {
	var id int64
	var colors, previous, before int
	var coloring graph.Coloring
	// A NULL color reads as no color.
	rows, _ := tx.Query(ctx, `SELECT id, colors, coalesce(previous_colors, 0), array_send(array_replace(assignment, NULL, 0))
		FROM colorings WHERE instance_id = $1 ORDER BY colors DESC`, instance.ID)
	_, err := pgx.ForEachRow(rows, []any{&id, &colors, &previous, (*pgarray.FromZero)(&coloring)}, func() error {
		a.Colorings++
		if err := g.Verify(coloring); err != nil {
			a.problem("coloring %d: %v", id, err)
		} else if used := coloring.Colors(); used != colors {
			a.problem("coloring %d claims %d colors and uses %d", id, colors, used)
		}
		if previous != before {
			a.problem("coloring %d claims to beat a record of %d, and the one before it has %d", id, previous, before)
		}
		before = colors
		return nil
	})
	return err
}

func (a *Audit) checkBounds(ctx context.Context, tx pgx.Tx, instance Instance, g *graph.Graph) error {
	var id int64
	var b bound.Bound
	rows, _ := tx.Query(ctx, `SELECT id, lower_bound, array_send(array_replace(clique, NULL, 0)), array_replace(weights, NULL, 'NaN')
		FROM bounds WHERE instance_id = $1`, instance.ID)
	_, err := pgx.ForEachRow(rows, []any{&id, &b.Colors, (*pgarray.FromZero)(&b.Clique), &b.Weights}, func() error {
		a.Bounds++
		if err := b.Verify(g); err != nil {
			a.problem("bound %d: %v", id, err)
		}
		return nil
	})
	return err
}

func (a *Audit) checkStanding(ctx context.Context, tx pgx.Tx, instance Instance) error {
	var follows bool
	err := tx.QueryRow(ctx, `SELECT (s.colors, s.lower_bound) IS NOT DISTINCT FROM (
			(SELECT min(colors) FROM colorings WHERE instance_id = i.id),
			(SELECT max(lower_bound) FROM bounds WHERE instance_id = i.id))
		FROM instances i LEFT JOIN standings s ON s.instance_id = i.id WHERE i.id = $1`, instance.ID).Scan(&follows)
	if err == nil && !follows {
		a.problem("its standing does not follow from its colorings and bounds")
	}
	return err
}
