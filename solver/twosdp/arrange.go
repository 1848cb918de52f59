package twosdp

import (
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// An arranger chooses the order in which classes are laid around the circle.
//
// Vertices drift toward the early places. With the large classes there, the
// small ones drain and end up side by side, where one cut less can do. Order by
// size alone soon repeats itself, so sizes are blurred, and one order in
// shuffleOneIn is wholly random.
type arranger struct {
	ranked []uint64 // blurred size above class
	places []int32
}

const (
	shuffleOneIn = 6
	// A size is multiplied by a random number from 1 to 1 + blur/256.
	blur = 192
)

// arrange returns the place of each class, valid until the next call.
func (a *arranger) arrange(classes graph.Coloring, colors int, rng *rand.Rand) []int32 {
	a.ranked = slices.Grow(a.ranked[:0], colors)[:colors]
	a.places = slices.Grow(a.places[:0], colors)[:colors]
	clear(a.ranked)
	for _, class := range classes {
		a.ranked[class]++
	}
	shuffle := rng.IntN(shuffleOneIn) == 0
	for class, size := range a.ranked {
		weight := uint64(rng.Uint32())
		if !shuffle {
			weight = size * (1<<23 + weight*blur>>17) / uint64(len(classes)) << 7
		}
		a.ranked[class] = weight<<32 | uint64(class)
	}
	slices.Sort(a.ranked)
	for rank, key := range a.ranked {
		a.places[int32(key)] = int32(colors - 1 - rank)
	}
	return a.places
}
