package vectorsdp

import (
	"math"
	"math/rand/v2"

	"github.com/colorbase/colorbase/internal/base/linalg"
)

// rankUnit is the first rank and divides every other, to suit the kernels.
const rankUnit = 16

// widen returns the vectors with more dimensions. A little noise in those lets
// the descent tell which way to use them. From no dimensions it gives uniformly
// random unit vectors.
func widen(old field, vertices, rank int, rng *rand.Rand, stopped halt) field {
	const noise = 0.05
	vectors, spread := newField(vertices, rank), noise/math.Sqrt(float64(rank-old.rank))
	for v := range int32(vertices) {
		vector := vectors.at(v)
		for i := copy(vector, old.at(v)); i < rank; i++ {
			vector[i] = spread * rng.NormFloat64()
		}
		linalg.Normalize(vector)
		if v%1024 == 1023 && stopped() {
			break
		}
	}
	return vectors
}

// reserve claims the memory for vectors of the given rank, in place of the last.
func (r *relaxation) reserve(rank int) error {
	const fields = descentFields + 1 // the old vectors, or a rounding's random ones
	r.release()
	release, err := r.search.Reserve(8 * fields * int64(r.search.Graph().Vertices()) * int64(rank))
	if err != nil {
		release = func() {}
	}
	r.release = release
	return err
}

// nextRank returns the rank that the vectors should have.
//
// A local minimum that leaves a dimension unused is a global one (Burer and
// Monteiro 2005), so the rank grows while the loaded vertices use every one. Some
// optimum has a rank within √(2·constraints) (Pataki 1998).
func (d *descent) nextRank(loads []float64) int {
	rank, n := d.vectors.rank, d.graph.Vertices()
	enough := min(n, int(math.Sqrt(2*float64(n+d.graph.Edges())))+1)
	if rank >= enough || !d.usesEveryDimension(loads) {
		return rank
	}
	return (min(enough, rank*3/2) + rankUnit - 1) / rankUnit * rankUnit
}

// usesEveryDimension reports whether the vectors, weighted by their loads, have
// a fair part of their length in every direction.
func (d *descent) usesEveryDimension(loads []float64) bool {
	const fairPart = 0.02 // of an even share
	rank, total := d.vectors.rank, 0.0
	moments := linalg.NewTriangle(rank)
	for v := int32(0); int(v) < len(loads) && !d.stopped(); v++ {
		if loads[v] == 0 {
			continue
		}
		total += loads[v]
		vector := d.vectors.at(v)
		for i, row := range moments {
			linalg.AddScaled(row, loads[v]*vector[i], vector)
		}
	}
	for i, row := range moments {
		row[i] -= fairPart * total / float64(rank)
	}
	return moments.Factor(d.stopped)
}
