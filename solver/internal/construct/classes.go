package construct

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Classes returns the vertices of each color of c, leaving out the uncolored.
func Classes(c graph.Coloring, k int) [][]int32 {
	sizes := make([]int, k)
	for _, color := range c {
		if color >= 0 {
			sizes[color]++
		}
	}
	classes, room := make([][]int32, k), make([]int32, len(c))
	for color, size := range sizes {
		classes[color], room = room[:0:size], room[size:]
	}
	for v, color := range c {
		if color >= 0 {
			classes[color] = append(classes[color], int32(v))
		}
	}
	return classes
}

// Shuffle puts s in a random order.
func Shuffle[T int32 | []int32](s []T, rng *rand.Rand) {
	rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
}

// LargestFirst sorts classes by falling size, with ties in a random order.
func LargestFirst(classes [][]int32, rng *rand.Rand) {
	Shuffle(classes, rng)
	slices.SortStableFunc(classes, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
}

// Partial returns the coloring of n vertices that has just the given classes.
func Partial(n int, classes [][]int32) graph.Coloring {
	c := Blank(n)
	for color, class := range classes {
		for _, v := range class {
			c[v] = int32(color)
		}
	}
	return c
}

// Regroup is one pass of iterated greedy: it colors the classes of a proper
// coloring again by first fit, one after another, which never adds a color.
// Their order is reversed, largest first or random, in the ratio 5:5:3 that
// Culberson and Luo found best.
func Regroup(g *adjacency.Graph, c graph.Coloring, rng *rand.Rand, stop meter.Stop) graph.Coloring {
	classes := Classes(c, Count(c))
	switch draw := rng.IntN(13); {
	case draw < 5:
		slices.Reverse(classes)
	case draw < 10:
		LargestFirst(classes, rng)
	default:
		Shuffle(classes, rng)
	}
	order := slices.Concat(classes...)
	if RegroupWork(g, len(classes)) < g.Pass() && g.Bits() != nil {
		return firstFitDense(g, order, len(classes), stop)
	}
	return FirstFit(g, Blank(len(c)), order, stop)
}

// RegroupWork estimates the work of regrouping a coloring with k colors.
func RegroupWork(g *adjacency.Graph, k int) int64 {
	return min(g.Pass(), int64(g.Vertices())*int64(30+k/2+g.Words()))
}

// firstFitDense is [FirstFit] on rows of bits, for an order of all the vertices
// that needs at most k colors.
func firstFitDense(g *adjacency.Graph, order []int32, k int, stop meter.Stop) graph.Coloring {
	c, bits, words := make(graph.Coloring, len(order)), g.Bits(), g.Words()
	blocked := make([]uint64, words*k) // at w*k+color, word w of the class's neighbors
	for i, v := range order {
		if stop.At(i) {
			return nil
		}
		color, bit := 0, uint64(1)<<(v&63)
		for row := blocked[int(v>>6)*k:]; row[color]&bit != 0; {
			color++
		}
		c[v] = int32(color)
		for w, word := range bits[int(v)*words:][:words] {
			blocked[w*k+color] |= word
		}
	}
	return c
}
