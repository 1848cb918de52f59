package vectorsdp

import "github.com/colorbase/colorbase/internal/base/linalg"

// A field holds a vector for each vertex, one after another.
type field struct {
	rank    int // the dimension of each vector
	entries []float64
}

func newField(vertices, rank int) field {
	return field{rank, make([]float64, vertices*rank)}
}

func (f field) at(v int32) []float64 { return f.entries[int(v)*f.rank:][:f.rank] }

// chunk is how many entries are handled between two looks at whether to stop.
const chunk = 1 << 18

// A halt reports whether the run has stopped. Its methods give up when it has,
// and leave nonsense behind; nothing that was computed is offered without asking
// it once more.
type halt func() bool

func (stopped halt) dot(x, y field) float64 {
	sum := 0.0
	for i := 0; i < len(x.entries) && !stopped(); i += chunk {
		sum += linalg.Dot(x.entries[i:min(i+chunk, len(x.entries))], y.entries[i:])
	}
	return sum
}

func (stopped halt) addScaled(dst field, scale float64, x field) {
	for i := 0; i < len(x.entries) && !stopped(); i += chunk {
		linalg.AddScaled(dst.entries[i:min(i+chunk, len(x.entries))], scale, x.entries[i:])
	}
}

// subtract sets dst to x - y.
func (stopped halt) subtract(dst, x, y field) {
	for i := 0; i < len(x.entries) && !stopped(); i += chunk {
		end := min(i+chunk, len(x.entries))
		copy(dst.entries[i:end], x.entries[i:end])
		linalg.AddScaled(dst.entries[i:end], -1, y.entries[i:end])
	}
}
