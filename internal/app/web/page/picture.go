package page

import (
	"context"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/circle"
)

// Picture shows a coloring that set a record.
type Picture struct {
	*circle.Circle
	Found       queries.Improvement
	AllEdges    int
	OtherColors int // from the other rounding of the same angles, or 0
	coloring    graph.Coloring
}

func loadPicture(ctx context.Context, s queries.Snapshot, r queries.Record, found queries.Improvement, edges []graph.Edge) (*Picture, error) {
	coloring, err := s.Coloring(ctx, r, found.Colors)
	if err != nil {
		return nil, err
	}
	drawn := circle.New(coloring.Assignment, coloring.Angles, edges)
	drawn.DrawRoundings(coloring.Sectors, coloring.PiercingCuts)
	return &Picture{drawn, found, r.Edges, coloring.OtherColors, coloring.Assignment}, nil
}
