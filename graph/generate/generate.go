// Package generate builds the standard families of benchmark graphs. The random
// ones depend only on their arguments, the seed included.
package generate

import (
	"fmt"

	"github.com/colorbase/colorbase/graph"
)

// The largest graph that is generated. Requests beyond it are refused before
// anything is allocated.
const (
	maxVertices = 50_000_000
	maxEdges    = 500_000_000
)

func checkSize(vertices, edges float64) error {
	if vertices > maxVertices || edges > maxEdges {
		return fmt.Errorf("that graph would have about %.3g vertices and %.3g edges; generators stop at %d and %d",
			vertices, edges, maxVertices, maxEdges)
	}
	return nil
}

// Queen returns the graph of a chessboard whose squares, numbered row by row,
// are adjacent when a queen moves from one to the other.
func Queen(rows, columns int) (*graph.Graph, error) {
	if rows < 1 || columns < 1 {
		return nil, fmt.Errorf("a board has at least 1 row and 1 column, not %d×%d", rows, columns)
	}
	r, c := float64(rows), float64(columns)
	if err := checkSize(r*c, r*c*(r+c+2*min(r, c))/2); err != nil {
		return nil, err
	}
	var edges []graph.Edge
	for square := range rows * columns {
		for _, step := range [][2]int{{0, 1}, {1, -1}, {1, 0}, {1, 1}} {
			row, column := square/columns+step[0], square%columns+step[1]
			for ; row < rows && column >= 0 && column < columns; row, column = row+step[0], column+step[1] {
				edges = append(edges, graph.Edge{U: int32(square), V: int32(row*columns + column)})
			}
		}
	}
	return graph.New(rows*columns, edges)
}

// Mycielski returns the triangle-free graph that needs order+1 colors, numbered
// like the DIMACS graph myciel<order>.
func Mycielski(order int) (*graph.Graph, error) {
	const maxOrder = 17 // 107 million edges; each order triples them
	if order < 1 || order > maxOrder {
		return nil, fmt.Errorf("the order of a Mycielski graph is from 1 to %d, not %d", maxOrder, order)
	}
	n := int32(2)
	edges := []graph.Edge{{U: 0, V: 1}}
	for range order - 1 {
		for _, e := range edges {
			edges = append(edges, graph.Edge{U: e.U, V: n + e.V}, graph.Edge{U: e.V, V: n + e.U})
		}
		for v := range n {
			edges = append(edges, graph.Edge{U: n + v, V: 2 * n})
		}
		n = 2*n + 1
	}
	return graph.New(int(n), edges)
}
