package bound

import (
	"fmt"

	"github.com/colorbase/colorbase/graph"
)

// MaxTowerEdges limits the size of a tower.
const MaxTowerEdges = 1 << 20

// Tower is a generalized Mycielski graph, mapped into the graph edge onto edge.
//
// It starts as a clique of two or more. A step with r layers takes the s vertices
// so far as layer 0, and numbers v in layer i as i·s + v. For each edge uv it joins
// u in each layer to v in the next, and it joins a last vertex, the apex, to all
// of layer r−1. Each step needs one more color (Stiebitz 1985; see Müller and
// Stehlík, arXiv 1710.01072). That holds only for a tower that starts from a clique.
type Tower struct {
	Layers   []int32 // of each step; the clique has the rest of the bound's colors
	Vertices []int32 // the image of each vertex of the tower
}

func (t *Tower) check(g *graph.Graph, colors int) error {
	size := colors - len(t.Layers)
	if size < 2 || size > len(t.Vertices) || len(t.Layers) == 0 {
		return fmt.Errorf("a tower of %d steps and %d vertices does not prove %d colors", len(t.Layers), len(t.Vertices), colors)
	}
	tooLarge := fmt.Errorf("the tower has more than the limit of %d edges", MaxTowerEdges)
	if size*(size-1)/2 > MaxTowerEdges {
		return tooLarge
	}
	var edges [][2]int
	for v := range size {
		for u := range v {
			edges = append(edges, [2]int{u, v})
		}
	}
	for _, count := range t.Layers {
		layers := int(count)
		below := edges
		if layers < 1 {
			return fmt.Errorf("a step of a tower has 1 layer or more, not %d", layers)
		} else if (2*layers-1)*len(below)+size > MaxTowerEdges {
			return tooLarge
		}
		for first := size; first < layers*size; first += size {
			for _, e := range below {
				edges = append(edges, [2]int{first - size + e[0], first + e[1]}, [2]int{first - size + e[1], first + e[0]})
			}
		}
		apex := layers * size
		for v := apex - size; v < apex; v++ {
			edges = append(edges, [2]int{v, apex})
		}
		size = apex + 1
	}
	if size != len(t.Vertices) {
		return fmt.Errorf("a tower for %d colors with these layers has %d vertices, not %d", colors, size, len(t.Vertices))
	}
	for _, v := range t.Vertices {
		if err := checkVertex(g, v); err != nil {
			return err
		}
	}
	for _, e := range edges {
		if u, v := t.Vertices[e[0]], t.Vertices[e[1]]; !g.Adjacent(u, v) {
			return fmt.Errorf("not a tower: no edge joins vertices %d and %d", u+1, v+1)
		}
	}
	return nil
}
