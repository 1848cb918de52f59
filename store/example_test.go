package store_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/twosdp"
	"github.com/colorbase/colorbase/store"
)

func Example() {
	ctx := context.Background()
	db, err := store.Open(ctx, os.Getenv("COLORBASE_DATABASE_URL")) // what "colorbase db url" prints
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
