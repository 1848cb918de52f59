package queries

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Improvement is a row of improvement_history.
type Improvement struct {
	ColoringID     int64     `json:"coloring_id"`
	Instance       string    `json:"instance"`
	Colors         int       `json:"colors"`
	PreviousColors *int      `json:"previous_colors"`
	Algorithm      string    `json:"algorithm"`
	Member         *string   `json:"member"`
	Rounding       *string   `json:"rounding"`
	Author         *string   `json:"author"`
	Note           *string   `json:"note"`
	RunID          *int64    `json:"run_id"`
	FoundAt        time.Time `json:"found_at"`
	SecondsIntoRun *Real     `json:"seconds_into_run"`

	OtherRoundingColors *int    `json:"other_rounding_colors"`
	Origin              *string `json:"origin"`
	RecordedBy          *string `json:"recorded_by"` // nil in a public snapshot
}

// History is a [Listing] of improvement_history or bound_history, newest first. A zero field selects all.
type History struct {
	Bounds            bool // in place of records
	InstanceID, RunID int64
	Since             time.Time
	OldestFirst       bool
	Window            // its key is that of a coloring
}

func (h History) from() (string, pgx.NamedArgs) {
	view, best, newest := `improvement_history WHERE (@before::bigint = 0 OR coloring_id < @before)`, "colors", "coloring_id DESC"
	if h.Bounds {
		view, best, newest = "bound_history WHERE true", "-lower_bound", "found_at DESC"
	}
	// Two concurrent writers can draw their keys in one order and set their records in
	// the other. So an instance's whole history is ordered by its colors or bounds.
	order := newest
	switch whole := h.InstanceID != 0 && h.Window == (Window{}); {
	case whole && h.OldestFirst:
		order = best + " DESC"
	case whole:
		order = best
	case h.OldestFirst:
		order = "found_at, instance_id, " + best + " DESC"
	}
	return `FROM ` + view + ` AND (@instance::bigint = 0 OR instance_id = @instance) AND (@run::bigint = 0 OR run_id = @run)
			AND (NOT @recent::boolean OR found_at >= @since)
			ORDER BY ` + order + ` LIMIT nullif(@limit::bigint, 0)`,
		pgx.NamedArgs{"instance": h.InstanceID, "run": h.RunID, "recent": !h.Since.IsZero(), "since": h.Since, "before": h.Before, "limit": h.Limit}
}

// recordedBy selects that column. A role's name is half of a login, so it is not published.
func (s Snapshot) recordedBy() string {
	if s.public != nil {
		return "NULL::text AS recorded_by"
	}
	return "recorded_by"
}

// Improvements returns the times that a record fell.
func (s Snapshot) Improvements(ctx context.Context, h History) ([]Improvement, error) {
	found, err := list[Improvement](ctx, s, "the improvements", `coloring_id, instance, colors, previous_colors, algorithm,
		member, rounding, author, note, run_id, found_at, seconds_into_run, other_rounding_colors, origin, `+s.recordedBy(), h)
	for i := range found {
		found[i].Instance = s.Shown(found[i].Instance)
	}
	return found, err
}

// Bound is a row of bound_history.
type Bound struct {
	LowerBound    int       `json:"lower_bound"`
	Certificate   string    `json:"certificate"`
	Clique        []int     `json:"clique"`
	ProofVertices []int     `json:"proof_vertices"`
	Algorithm     string    `json:"algorithm"`
	RunID         *int64    `json:"run_id"`
	FoundAt       time.Time `json:"found_at"`
	Author        *string   `json:"author"`
	Note          *string   `json:"note"`
	Origin        *string   `json:"origin"`
	RecordedBy    *string   `json:"recorded_by"` // nil in a public snapshot
}

// Bounds returns the lower bounds of an instance, best first.
func (s Snapshot) Bounds(ctx context.Context, r Record) ([]Bound, error) {
	columns := `lower_bound, certificate, clique, proof_vertices, algorithm, run_id, found_at, author, note, origin, ` + s.recordedBy()
	return list[Bound](ctx, s, "the bounds", columns, History{Bounds: true, InstanceID: r.InstanceID})
}

// LargestClique returns the vertices of the best clique among an instance's
// bounds, or nil.
func LargestClique(bounds []Bound) []int {
	for _, b := range bounds {
		if b.Clique != nil {
			return b.Clique
		}
	}
	return nil
}

// Proof returns the best bound of an instance with its certificate.
func (s Snapshot) Proof(ctx context.Context, r Record) (bound.Bound, error) {
	b, err := postgres.LoadBound(ctx, s.tx, postgres.BestBound, r.InstanceID)
	if errors.Is(err, pgx.ErrNoRows) {
		return b, NotFoundError(fmt.Sprintf("%q has no lower bound on record", r.Name))
	}
	return b, postgres.Wrap("read the certificate", err)
}
