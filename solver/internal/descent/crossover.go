package descent

import (
	"math/rand/v2"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
)

// crossover is the greedy partition crossover (GPX) of Galinier and Hao. The
// parents give by turns their class with the most vertices not yet given. The
// vertices left over stay uncolored.
func crossover(parents [2]graph.Coloring, k int, rng *rand.Rand) graph.Coloring {
	var classes [2][][]int32
	var sizes [2][]int
	for i, parent := range parents {
		classes[i], sizes[i] = construct.Classes(parent, k), make([]int, k)
		for c, class := range classes[i] {
			sizes[i][c] = len(class)
		}
	}
	child := construct.Blank(len(parents[0]))
	for color := range int32(k) {
		giver := color % 2
		for _, v := range classes[giver][largest(sizes[giver], rng.IntN(k))] {
			if child[v] < 0 {
				child[v] = color
				sizes[0][parents[0][v]]--
				sizes[1][parents[1][v]]--
			}
		}
	}
	return child
}

// largest returns the first index of the greatest size, going round from start.
func largest(sizes []int, start int) int {
	best := start
	for _, span := range [2][2]int{{start, len(sizes)}, {0, start}} {
		for c := span[0]; c < span[1]; c++ {
			if sizes[c] > sizes[best] {
				best = c
			}
		}
	}
	return best
}

// distance returns how many vertices lie outside the class of b that most of
// their class of a lies in. It is 0 for the same partition under other names.
func distance(a, b graph.Coloring, k int) int {
	apart, shared := len(a), make([]int, k)
	for _, class := range construct.Classes(a, k) {
		most := 0
		for _, v := range class {
			shared[b[v]]++
			most = max(most, shared[b[v]])
		}
		for _, v := range class {
			shared[b[v]] = 0
		}
		apart -= most
	}
	return apart
}
