package recolor_test

import (
	"context"
	"fmt"
	"log"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/recolor"
)

// Exams 0 to 3 have slots. Now exam 0 also clashes with 2 and 3, and exam 4 is new.
func ExampleRepair() {
	g, err := graph.New(5, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 0, V: 3}, {U: 0, V: 4}, {U: 1, V: 2}, {U: 1, V: 4}})
	if err != nil {
		log.Fatal(err)
	}
	old := graph.Coloring{0, 1, 0, 0, recolor.NoColor}

	result, err := recolor.Repair(context.Background(), g, old, recolor.Options{Colors: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("slots:", result.Coloring)
	fmt.Println("moved:", result.Moved, "fewest:", result.FewestMoves, "added:", result.AddedColors)
	// Output:
	// slots: [2 1 0 0 0]
	// moved: [0] fewest: true added: 0
}
