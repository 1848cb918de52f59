package linalg

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// lanczos makes up to the given number of steps from a unit vector, and returns
// the tridiagonal matrix that they build. It calls visit with each basis vector.
// The basis is not kept orthogonal, which does no harm to the extreme values.
func (w *Weights) lanczos(start []float64, steps int, visit func([]float64)) (diagonal, beside []float64) {
	previous, current := make([]float64, w.order), slices.Clone(start)
	length := 0.0
	for range steps {
		visit(current)
		for i := range previous {
			previous[i] *= -length
		}
		w.addProduct(previous, current)
		along := Dot(previous, current)
		AddScaled(previous, -along, current)
		length = Normalize(previous)
		diagonal = append(diagonal, along)
		beside = append(beside, length)
		if length < 1e-9 || w.stopped() {
			break
		}
		previous, current = current, previous
	}
	return diagonal, beside
}

// estimateSmallest returns a value close to the smallest eigenvalue. It may lie
// on either side of it.
func (w *Weights) estimateSmallest() float64 {
	const steps = 120
	start := make([]float64, w.order)
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range start {
		start[i] = rng.Float64() - 0.5
	}
	Normalize(start)
	values, beside := w.lanczos(start, min(steps, 2*w.order), func([]float64) {})
	gonum.Implementation{}.Dsterf(len(values), values, beside)
	return slices.Min(values)
}

// largestFromBelow returns a value that is at most the largest eigenvalue: the
// Rayleigh quotient of a good vector, less its rounding error.
func (w *Weights) largestFromBelow() float64 {
	const steps, restarts = 20, 30
	x := slices.Repeat([]float64{1}, w.order)
	best := 0.0
	for range restarts {
		Normalize(x)
		var basis [][]float64
		values, beside := w.lanczos(x, steps, func(v []float64) { basis = append(basis, slices.Clone(v)) })
		k := len(values)
		vectors := make([]float64, k*k)
		gonum.Implementation{}.Dsteqr(lapack.EVTridiag, k, values, beside, vectors, k, make([]float64, 2*k))
		clear(x)
		for i, v := range basis {
			AddScaled(x, vectors[i*k+k-1], v)
		}
		// With no negative term, each sum below has a small relative error.
		for i := range x {
			x[i] = math.Abs(x[i])
		}
		product := make([]float64, w.order)
		w.addProduct(product, x)
		before := best
		if quotient := Dot(product, x) / Dot(x, x); quotient > best {
			best = quotient
		}
		if best < before*(1+1e-9) || w.stopped() {
			break
		}
	}
	return best * (1 - 4*float64(w.order+1)*epsilon)
}
