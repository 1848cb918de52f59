package store_test

import (
	"context"
	"fmt"
	"log"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/twosdp"
	"github.com/colorbase/colorbase/store"
)

func Example() {
	ctx := context.Background()
	url := pgtest.ExampleURL() // in your program, what "colorbase db url" prints
	db, err := store.Open(ctx, url)
	if err != nil {
		log.Fatal(err)
	}
	board, err := generate.Queen(5, 5)
	if err != nil {
		log.Fatal(err)
	}
	registered, err := db.Register(ctx, store.Entry{Name: "board", Graph: board})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, twosdp.Relaying(), board, solver.Options{Seed: 1, Iterations: 100_000, Target: 5})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := db.Submit(ctx, registered.Instance, store.Submission{Coloring: result.Best.Coloring, Author: "example"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", verdict)
	db.Close()
	// Output: {Colors:5 Previous:0 Improved:true}
}
