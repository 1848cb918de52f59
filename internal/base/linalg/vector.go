// Package linalg is the linear algebra that finding and checking a spectral
// lower bound share: vector kernels, a test of positive definiteness, and the
// extreme eigenvalues of edge weights.
//
// Long computations take a function that reports whether to stop. Once it has
// said so, their results mean nothing.
package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// lanes is how many partial sums a dot product keeps. The portable kernels round
// exactly as the AVX2 ones do, so results do not depend on the processor.
const lanes = 16

// Dot returns the inner product of x and the first len(x) entries of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	whole := len(x) &^ (lanes - 1)
	sum := dotBlocks(x[:whole], y)
	for i := whole; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// AddScaled adds scale times x to dst.
func AddScaled(dst []float64, scale float64, x []float64) {
	x = x[:len(dst)]
	whole := len(dst) &^ (lanes - 1)
	addScaledBlocks(dst[:whole], scale, x)
	for i := whole; i < len(dst); i++ {
		dst[i] += scale * x[i]
	}
}

// Normalize scales x to length 1, unless it is zero, and returns its old length.
func Normalize(x []float64) float64 {
	length := math.Sqrt(Dot(x, x))
	if length > 0 {
		floats.Scale(1/length, x)
	}
	return length
}

func dotBlocksPortable(x, y []float64) float64 {
	var s [lanes]float64
	for i := 0; i < len(x); i += lanes {
		a, b := (*[lanes]float64)(x[i:]), (*[lanes]float64)(y[i:])
		for lane := range s {
			s[lane] = math.FMA(a[lane], b[lane], s[lane])
		}
	}
	for half := lanes / 2; half > 0; half /= 2 {
		for lane := range half {
			s[lane] += s[lane+half]
		}
	}
	return s[0]
}

func addScaledBlocksPortable(dst []float64, scale float64, x []float64) {
	for i, value := range x[:len(dst)] {
		dst[i] = math.FMA(scale, value, dst[i])
	}
}
