package daemon_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// rainbow gives each vertex its own color, which is optimal for a complete graph.
var rainbow = solver.Algorithm{Name: "rainbow", Version: "1", Run: func(s *solver.Search) error {
	vertices := make([]int32, s.Graph().Vertices())
	for v := range vertices {
		vertices[v] = int32(v)
	}
	s.OfferBound(bound.FromClique(vertices))
	s.Offer(graph.Coloring(vertices), solver.Origin{})
	return nil
}}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// This program schedules an algorithm of its own in the registry that the
// colorbase command uses.
func Example() {
	ctx := context.Background()
	cfg, err := config.Load("", rainbow)
	check(err)
	cfg.Schedules = []config.Schedule{{Name: "mine", Cron: "@hourly", Algorithm: "rainbow", Budget: time.Second, Match: "row"}}
	d, err := daemon.Open(ctx, daemon.Options{Config: &cfg})
	check(err)
	defer d.Close()

	row, err := generate.Queen(1, 7)
	check(err)
	registered, err := d.Store().Register(ctx, store.Entry{Name: "row", Graph: row})
	check(err)
	check(d.Once(ctx)) // or d.Run(ctx), to go on until ctx ends

	standing, err := d.Store().Standing(ctx, registered.Instance)
	check(err)
	fmt.Println(standing.Colors, standing.Optimal, d.Tally().Finished)
	// Output: 7 true 1
}
