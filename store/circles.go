package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
)

// Circle is a stored solution of the rank-two relaxation.
type Circle struct {
	ID     int64
	Angles []uint32 // of each vertex, in units of 2⁻³² turns
}

// BestCircle returns the angles with the largest β, or the zero Circle if there are none.
func (s *Store) BestCircle(ctx context.Context, instance Instance) (Circle, error) {
	var id int64
	var angles []int32
	err := s.pool.QueryRow(ctx, `SELECT id, angles FROM circles WHERE instance_id = $1 ORDER BY gap DESC LIMIT 1`, instance.ID).Scan(&id, &angles)
	if errors.Is(err, pgx.ErrNoRows) {
		return Circle{}, nil
	}
	return Circle{id, pgarray.Recast[uint32](angles)}, postgres.Wrap("load the angles", err)
}

func (a *auditor) checkCircles(ctx context.Context) error {
	var id, claimed int64
	var angles []int32
	rows, _ := a.tx.Query(ctx, `SELECT id, gap, CASE WHEN array_ndims(angles) = 1 THEN array_remove(angles, NULL) END
		FROM circles WHERE instance_id = $1 ORDER BY id`, a.instance.ID)
	_, err := pgx.ForEachRow(rows, []any{&id, &claimed, &angles}, func() error {
		if len(angles) != a.graph.Vertices() {
			a.repairable(repair{falseCircle, id, fmt.Sprintf("circle %d has %d angles for %d vertices", id, len(angles), a.graph.Vertices())})
			return nil
		}
		gap := int64(1) << 31
		for u, v := range a.graph.AllEdges() {
			gap = min(gap, int64(uint32(angles[u]-angles[v])), int64(uint32(angles[v]-angles[u])))
		}
		if gap != claimed || gap == 0 {
			a.repairable(repair{falseCircle, id, fmt.Sprintf("circle %d claims a gap of %d and has %d", id, claimed, gap)})
		}
		return nil
	})
	return err
}
