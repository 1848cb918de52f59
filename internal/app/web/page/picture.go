package page

import (
	"context"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/chart"
)

// Picture shows a coloring that set a record.
type Picture struct {
	*chart.Circle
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
	circle := chart.NewCircle(coloring.Assignment, coloring.Angles, edges)
	circle.DrawRoundings(coloring.Sectors, coloring.PiercingCuts)
	return &Picture{circle, found, r.Edges, coloring.OtherColors, coloring.Assignment}, nil
}

// level returns a level for a plot if its value is known.
func level(name string, colors *int) []chart.Level {
	if colors == nil {
		return nil
	}
	return []chart.Level{{Name: name, Value: *colors}}
}
