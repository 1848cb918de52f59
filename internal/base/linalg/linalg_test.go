package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/colorbase/colorbase/graph/generate"
)

func never() bool { return false }

func randomVector(n int, rng *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func TestKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 100 {
		x, y := randomVector(n, rng), randomVector(n, rng)
		if got, want := Dot(x, y), floats.Dot(x, y); math.Abs(got-want) > 1e-12 {
			t.Errorf("length %d: Dot = %v, want %v", n, got, want)
		}
		got, want := slices.Clone(y), slices.Clone(y)
		AddScaled(got, 0.3, x)
		floats.AddScaled(want, 0.3, x)
		if !floats.EqualApprox(got, want, 1e-14) {
			t.Errorf("length %d: AddScaled = %v, want %v", n, got, want)
		}
	}
}

func TestKernelsRoundLikeThePortableOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := 0; n < 40*lanes; n += lanes {
		x, y := randomVector(n, rng), randomVector(n, rng)
		if got, want := dotBlocks(x, y), dotBlocksPortable(x, y); got != want {
			t.Errorf("length %d: dot product %v, portable %v", n, got, want)
		}
		got, want := slices.Clone(y), slices.Clone(y)
		addScaledBlocks(got, 0.3, x)
		addScaledBlocksPortable(want, 0.3, x)
		if !slices.Equal(got, want) {
			t.Errorf("length %d: the scaled sums differ", n)
		}
	}
}

func TestRatioAgreesWithDenseEigenvalues(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range int64(300) {
		n := 2 + rng.IntN(60)
		g, err := generate.Planted(n, 2+rng.IntN(n-1)/4, rng.Float64()*rng.Float64(), trial)
		if err != nil {
			t.Fatal(err)
		}
		// The weights span anything from one magnitude to many.
		spread, dense := 5*rng.Float64(), mat.NewSymDense(n, nil)
		var weights []float64
		for u, v := range g.AllEdges() {
			weights = append(weights, math.Exp(spread*rng.NormFloat64()))
			dense.SetSym(int(u), int(v), weights[len(weights)-1])
		}
		var eigen mat.EigenSym
		eigen.Factorize(dense, false)
		want := 1 - eigen.RawValues()[n-1]/eigen.RawValues()[0]

		w, err := NewWeights(g, weights, never)
		if err != nil {
			t.Fatal(err)
		}
		if got := w.ProvenRatio(); got > want*(1+1e-12) || got < want*(1-1e-5) {
			t.Errorf("trial %d: proves %v, and the ratio is %v", trial, got, want)
		}
		if w.Proves(want * (1 + 1e-12)) {
			t.Errorf("trial %d: proves more than the ratio %v", trial, want)
		}
	}
}

func TestFactorGivesUpWhenStopped(t *testing.T) {
	identity := NewTriangle(40)
	for i, row := range identity {
		row[i] = 1
	}
	if !identity.Factor(never) || identity.Factor(func() bool { return true }) {
		t.Error("the identity should have a factor unless the work is stopped")
	}
}

func BenchmarkFactor1500(b *testing.B) {
	for b.Loop() {
		t := NewTriangle(1500)
		for i, row := range t {
			row[i] = 1
		}
		t.Factor(never)
	}
}
