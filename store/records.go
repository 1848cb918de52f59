package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

// ErrNoColoring says that an instance has not been colored yet.
var ErrNoColoring = errors.New("no coloring yet")

var errCreditNotText = errors.New("the author or note holds a NUL or is not UTF-8, which PostgreSQL cannot store")

// Record is a stored coloring.
type Record struct {
	ID       int64
	Colors   int
	Coloring graph.Coloring
}

// BestColoring returns the best-known coloring, or an error that wraps
// [ErrNoColoring].
func (s *Store) BestColoring(ctx context.Context, instance Instance) (Record, error) {
	var best Record
	err := s.pool.QueryRow(ctx, `SELECT id, colors, array_send(assignment) FROM colorings
		WHERE instance_id = $1 AND colors = (SELECT colors FROM standings WHERE instance_id = $1)`, instance.ID).
		Scan(&best.ID, &best.Colors, (*pgarray.FromZero)(&best.Coloring))
	if errors.Is(err, pgx.ErrNoRows) {
		return Record{}, fmt.Errorf(`%q has %w: "colorbase solve" finds one`, instance.Name, ErrNoColoring)
	}
	return best, postgres.Wrap("load coloring", err)
}

// Submission is a coloring found elsewhere.
type Submission struct {
	Coloring graph.Coloring
	Author   string
	Note     string
	// KeepNumbers stores the colors as they are, from 0 without gaps, and not in
	// canonical form, as where they stand for time slots.
	KeepNumbers bool
}

// Verdict says how a proper coloring or a true bound stands against the record.
type Verdict struct {
	Colors   int
	Previous int  // the record that it met, or 0 if there was none
	Improved bool // it is the new record, and was stored
}

// Submit verifies a coloring and stores it if it beats the record. For an
// improper one the error is a [*graph.ConflictError].
func (s *Store) Submit(ctx context.Context, instance Instance, submission Submission) (Verdict, error) {
	if !text.Storable(submission.Author + " " + submission.Note) {
		return Verdict{}, errCreditNotText
	}
	g, err := s.Graph(ctx, instance)
	if err != nil {
		return Verdict{}, err
	}
	if err := g.Verify(submission.Coloring); err != nil {
		return Verdict{}, err
	}
	if !submission.KeepNumbers {
		submission.Coloring = submission.Coloring.Canonical()
	}
	verdict := Verdict{Colors: submission.Coloring.Colors(), Improved: true}
	err = s.pool.QueryRow(ctx, `INSERT INTO colorings (instance_id, colors, assignment, author, note)
		VALUES ($1, $2, $3, nullif($4, ''), nullif($5, '')) RETURNING coalesce(previous_colors, 0)`,
		instance.ID, verdict.Colors, pgarray.FromOne(submission.Coloring), submission.Author, submission.Note).
		Scan(&verdict.Previous)
	if errors.Is(err, pgx.ErrNoRows) {
		verdict.Improved = false
		err = s.pool.QueryRow(ctx, `SELECT colors FROM standings WHERE instance_id = $1`, instance.ID).Scan(&verdict.Previous)
	}
	return verdict, postgres.Wrap("submit coloring", err)
}

// Standing is where an instance stands. A figure that is not known is 0.
type Standing struct {
	Colors     int // of the best verified coloring
	LowerBound int
	Optimal    bool
	Published  int // reported in the literature, and not verified
}

// Standing returns the figures of an instance in the view best_results.
func (s *Store) Standing(ctx context.Context, instance Instance) (Standing, error) {
	rows, _ := s.pool.Query(ctx, `SELECT coalesce(colors, 0), coalesce(lower_bound, 0), optimal, coalesce(published_colors, 0)
		FROM best_results WHERE instance_id = $1`, instance.ID)
	standing, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Standing])
	return standing, postgres.Wrap("read standing", err)
}
