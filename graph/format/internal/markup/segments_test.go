package markup

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// On a small grid, many segments touch, overlap or are points.
func TestTheMatrixHasTheCrossingsOfTheSweep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, scale := range []int64{1, 1 << 26, 1 << 48} {
		random := func() point { return point{(rng.Int64N(9) - 4) * scale, (rng.Int64N(9) - 4) * scale} }
		d := make(Drawing, 300)
		for i := range d {
			d[i] = segment{random(), random()}
		}
		want, count := make([]uint64, 5*len(d)), int64(0)
		err := d.EachCrossing(t.Context(), func(u, v int32) error {
			want[5*min(u, v)+max(u, v)/64] |= 1 << (max(u, v) % 64)
			count++
			return nil
		})
		got, matrixErr := d.Matrix(t.Context())
		if estimate := d.Crossings(); err != nil || matrixErr != nil || !slices.Equal(got, want) || estimate < count*19/20 || estimate > count*21/20 {
			t.Errorf("scale %d: the matrices differ, or %d crossings were estimated as %d: %v, %v", scale, count, estimate, err, matrixErr)
		}
	}
}
