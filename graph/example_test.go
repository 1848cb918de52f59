package graph_test

import (
	"fmt"
	"log"

	"github.com/colorbase/colorbase/graph"
)

func Example() {
	square, err := graph.New(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}})
	if err != nil {
		log.Fatal(err)
	}
	proper := graph.Coloring{0, 1, 0, 1}
	fmt.Println(proper.Colors(), square.Verify(proper))
	fmt.Println(square.Verify(graph.Coloring{0, 1, 1, 2}))
	// Output:
	// 2 <nil>
	// improper coloring: 1 conflicting edge, for example between vertices 2 and 3
}
