package solver_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
)

func ExampleSolve() {
	g, err := generate.Queen(7, 7)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), auto.Portfolio(), g, solver.Options{Seed: 1, Budget: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d colors, and no fewer than %d will do\n", result.Best.Colors, result.Bound.Colors)
	// Output: 7 colors, and no fewer than 7 will do
}

func ExampleAlgorithm() {
	rainbow := solver.Algorithm{
		Name: "rainbow", Summary: "A color for each vertex", Version: "1", Iteration: "pass",
		Run: func(s *solver.Search) error {
			c := make(graph.Coloring, s.Graph().Vertices())
			for v := range c {
				c[v] = int32(v)
			}
			s.Offer(c, solver.Origin{})
			s.Advance(1)
			return nil
		},
	}
	g, err := generate.Mycielski(3)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), rainbow, g, solver.Options{})
	fmt.Println(result.Best.Colors, err)
	// Output: 11 <nil>
}
