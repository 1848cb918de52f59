package book

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/postgres"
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

	OtherRoundingColors *int `json:"other_rounding_colors"`
}

// ImprovementFilter selects improvements. A zero field selects all.
type ImprovementFilter struct {
	InstanceID, RunID int64
	Window
}

// Improvements returns the times that a record fell, newest first.
func (s Snapshot) Improvements(ctx context.Context, f ImprovementFilter) ([]Improvement, error) {
	// Rival writers can draw their keys in one order and set their records in the
	// other, so a whole history is ordered by what it is about.
	order := "coloring_id DESC"
	if f.Window == (Window{}) && f.InstanceID != 0 {
		order = "colors"
	}
	return collect[Improvement](ctx, s, "the improvements", `SELECT coloring_id, instance, colors, previous_colors, algorithm,
			member, rounding, author, note, run_id, found_at, seconds_into_run, other_rounding_colors
		FROM improvement_history
		WHERE ($1::bigint = 0 OR instance_id = $1) AND ($2::bigint = 0 OR run_id = $2) AND ($3::bigint = 0 OR coloring_id < $3)
		ORDER BY `+order+` LIMIT nullif($4::bigint, 0)`, f.InstanceID, f.RunID, f.Before, f.Limit)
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
}

// Bounds returns the lower bounds of an instance, best first.
func (s Snapshot) Bounds(ctx context.Context, r Record) ([]Bound, error) {
	return collect[Bound](ctx, s, "the bounds", `SELECT lower_bound, certificate, clique, proof_vertices, algorithm, run_id, found_at
		FROM bound_history WHERE instance_id = $1 ORDER BY lower_bound DESC`, r.InstanceID)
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
		return b, NotFoundError(fmt.Sprintf("%q has no lower bound on record", r.Instance))
	}
	return b, postgres.Wrap("read the certificate", err)
}
