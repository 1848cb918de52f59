package store

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

// Audit is the result of checking one instance.
type Audit struct {
	Colorings, Bounds int      // how many were checked
	Problems          []string // none if all is sound
	Repairable        int      // how many of them [Store.Repair] can mend
	// Refused are the false bounds that other roles than the owner had inserted for a check. They never
	// counted, so they are no problem of the registry's. A role that may record runs retracts them.
	Refused []string
}

// Verify re-checks the hash, labels, colorings, angles, bounds, runs and standing of an
// instance, with code that shares nothing with the database's triggers. A true
// bound that was waiting for its check counts from then on. The error is for a
// check that could not be made.
func (s *Store) Verify(ctx context.Context, instance Instance) (Audit, error) {
	a, err := s.audit(ctx, instance)
	return a.Audit, err
}

// Repair is [Store.Verify] after retracting the bounds, colorings and runs that
// fail it. It also returns the problems that are thereby mended.
func (s *Store) Repair(ctx context.Context, instance Instance) (left Audit, mended []string, err error) {
	var refused []string
	for {
		a, err := s.audit(ctx, instance)
		refused = append(refused, a.Refused...)
		a.Refused = refused
		// One retraction can expose another: a run may have rested on a false record.
		if err != nil || len(a.repairs) == 0 || slices.Contains(mended, a.repairs[0].problem) {
			return a.Audit, mended, err
		}
		err = s.amend(ctx, "repair", instance.ID, func(change amendment) error {
			for _, r := range a.repairs {
				if err := r.apply(ctx, change); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return a.Audit, mended, err
		}
		for _, r := range a.repairs {
			mended = append(mended, r.problem)
		}
	}
}

// auditor checks an instance in one snapshot, so that a record set meanwhile is
// not taken for a mismatch.
type auditor struct {
	Audit
	tx       pgx.Tx
	instance Instance
	graph    *graph.Graph
	repairs  []repair
	checked  []checkedBound // those that waited for their check
}

type checkedBound struct {
	bound     int64
	objection error
}

func (a *auditor) problem(format string, args ...any) {
	a.Problems = append(a.Problems, fmt.Sprintf(format, args...))
}

func (a *auditor) repairable(r repair) {
	a.Problems = append(a.Problems, r.problem)
	a.repairs = append(a.repairs, r)
	a.Repairable++
}

func (s *Store) audit(ctx context.Context, instance Instance) (*auditor, error) {
	a := &auditor{}
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err := pgx.BeginTxFunc(ctx, s.pool, snapshot, func(tx pgx.Tx) (err error) {
		a.tx = tx
		if a.instance, err = instanceByID(ctx, tx, instance.ID, ""); err != nil {
			return err
		}
		a.graph, err = loadGraph(ctx, tx, a.instance)
		if damaged(ctx, err) {
			a.problem(`%v; "colorbase remove" erases it`, err)
			return nil
		} else if err != nil {
			return err
		}
		if hash := a.graph.Hash(); hash != a.instance.SHA256 {
			a.problem(`the stored edges have hash %s, not %s; "colorbase remove" erases them`, hash, a.instance.SHA256)
		}
		for _, check := range []func(context.Context) error{a.checkLabels, a.checkColorings, a.checkCircles, a.checkBounds, a.checkStanding, a.checkRuns} {
			if err := check(ctx); err != nil {
				return err
			}
		}
		return nil
	})
	for i := 0; err == nil && i < len(a.checked); i++ {
		err = s.judge(ctx, a.checked[i].bound, a.checked[i].objection)
	}
	return a, postgres.Wrap(fmt.Sprintf("verify %q", instance.Name), err)
}

func (a *auditor) checkLabels(ctx context.Context) error {
	type named struct{ Name, Hash string }
	names, err := postgres.Rows[named](ctx, a.tx, `SELECT name, coalesce(labels_sha256, '')
		FROM instance_names WHERE instance_id = $1 ORDER BY name`, a.instance.ID)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(names, func(n named) bool { return n.Name == a.instance.Name }) {
		a.problem(`instance_names lacks its first name; "colorbase remove" erases it`)
	}
	for _, n := range names {
		labels, err := loadLabels(ctx, a.tx, n.Name)
		if err != nil {
			return err
		}
		if labelsHash(labels) != n.Hash || labels != nil && len(labels) != a.instance.Vertices {
			a.problem(`the %d labels of %q are not those that came with its %d vertices; "colorbase import --relabel" replaces them`,
				len(labels), n.Name, a.instance.Vertices)
		}
	}
	return nil
}

func (a *auditor) checkColorings(ctx context.Context) error {
	var id int64
	var colors, previous, before int
	var coloring graph.Coloring
	var oddAngles bool
	// A NULL color reads as no color, and an array that is not a list as no coloring.
	rows, _ := a.tx.Query(ctx, `SELECT id, colors, coalesce(previous_colors, 0),
			array_send(CASE WHEN array_ndims(assignment) = 1 THEN array_replace(assignment, NULL, 0) END), (array_ndims(angles) > 1) IS TRUE
		FROM colorings WHERE instance_id = $1 ORDER BY colors DESC`, a.instance.ID)
	_, err := pgx.ForEachRow(rows, []any{&id, &colors, &previous, (*pgarray.FromZero)(&coloring), &oddAngles}, func() error {
		a.Colorings++
		if err := a.graph.Verify(coloring); err != nil {
			a.repairable(repair{falseColoring, id, fmt.Sprintf("coloring %d: %v", id, err)})
		} else if used := coloring.Colors(); used != colors {
			a.repairable(repair{falseColoring, id, fmt.Sprintf("coloring %d claims %d colors and uses %d", id, colors, used)})
		}
		if oddAngles {
			a.repairable(repair{falseAngles, id, fmt.Sprintf("the angles of coloring %d are not a list", id)})
		}
		if previous != before {
			a.repairable(repair{falseSummary, id, fmt.Sprintf("coloring %d claims to beat a record of %d, and the one before it has %d", id, previous, before)})
		}
		before = colors
		return nil
	})
	return err
}

func (a *auditor) checkBounds(ctx context.Context) error {
	type stored struct {
		ID       int64
		Counted  bool
		Claimant string // the role that waits for its check, unless that is the owner
	}
	bounds, err := postgres.Rows[stored](ctx, a.tx, `SELECT id, status = 'checked',
			CASE WHEN status = 'unchecked' AND recorded_by <> (SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = bounds.tableoid)
			     THEN recorded_by ELSE '' END
		FROM bounds WHERE instance_id = $1 AND status <> 'retracted' ORDER BY id`, a.instance.ID)
	for _, row := range bounds {
		a.Bounds++
		b, err := postgres.LoadBound(ctx, a.tx, `id = $1`, row.ID)
		if err != nil {
			return err
		}
		switch objection, err := b.Object(ctx, a.graph); {
		case err != nil:
			return err
		case objection != nil && row.Claimant != "":
			a.Refused = append(a.Refused, fmt.Sprintf("bound %d, from %q: %v", row.ID, row.Claimant, objection))
			a.checked = append(a.checked, checkedBound{row.ID, objection})
		case objection != nil:
			a.repairable(repair{falseBound, row.ID, fmt.Sprintf("bound %d: %v", row.ID, objection)})
		case !row.Counted:
			a.checked = append(a.checked, checkedBound{row.ID, nil})
		}
	}
	return err
}

// trueStanding is what the standing of the instance @id should be.
const trueStanding = `(SELECT min(colors) FROM colorings WHERE instance_id = @id),
	(SELECT max(lower_bound) FROM bounds WHERE instance_id = @id AND status = 'checked')`

func (a *auditor) checkStanding(ctx context.Context) error {
	var follows bool
	err := a.tx.QueryRow(ctx, `SELECT (s.colors, s.lower_bound) IS NOT DISTINCT FROM (`+trueStanding+`)
		FROM instances i LEFT JOIN standings s ON s.instance_id = i.id WHERE i.id = @id`, pgx.NamedArgs{"id": a.instance.ID}).Scan(&follows)
	if err == nil && !follows {
		a.repairable(repair{falseSummary, 0, "its standing does not follow from its colorings and bounds"})
	}
	return err
}

// checkRuns holds finished runs against the records, which they stored if they beat them.
func (a *auditor) checkRuns(ctx context.Context) error {
	var id int64
	var claim string
	rows, _ := a.tx.Query(ctx, `SELECT id, claim FROM runs, (SELECT min(colors) AS record FROM colorings WHERE instance_id = $1) best,
		(SELECT coalesce(max(lower_bound), 0) AS proven FROM bounds WHERE instance_id = $1 AND status <> 'retracted') certified,
		LATERAL (SELECT least(colors, sector_colors, piercing_colors, (SELECT min(c) FROM unnest(trace_colors) c)) AS fewest) own,
		LATERAL (SELECT CASE
			WHEN fewest < coalesce(record, 2147483647) THEN format('%s colors, and no coloring that good is stored', fewest)
			WHEN lower_bound > proven THEN format('a bound of %s, and no certificate that good is stored', lower_bound) END) claims (claim)
		WHERE instance_id = $1 AND status = 'finished' AND retracted_at IS NULL AND claim IS NOT NULL ORDER BY id`, a.instance.ID)
	_, err := pgx.ForEachRow(rows, []any{&id, &claim}, func() error {
		a.repairable(repair{falseRun, id, fmt.Sprintf("run %d claims %s", id, claim)})
		return nil
	})
	return err
}
