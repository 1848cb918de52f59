package linalg

import "math"

// Triangle is the lower half of a symmetric matrix: row i has i+1 entries.
type Triangle [][]float64

// TriangleBytes returns the memory that a Triangle of order n takes.
func TriangleBytes(n int) int64 { return 4 * int64(n) * int64(n+7) }

// NewTriangle returns the zero matrix of order n.
func NewTriangle(n int) Triangle {
	t, entries := make(Triangle, n), make([]float64, n*(n+1)/2)
	for i := range t {
		t[i], entries = entries[:i+1:i+1], entries[i+1:]
	}
	return t
}

// Factor overwrites t with its Cholesky factor, and reports whether it has one.
//
// If so, no eigenvalue of t was below -(n+1)·2⁻⁵² times its trace, whatever the
// rounding errors were (Higham, Accuracy and Stability of Numerical Algorithms,
// theorem 10.3).
func (t Triangle) Factor(stopped func() bool) bool {
	const panel = 16 // rows that stay in cache while the earlier ones stream past
	for top := 0; top < len(t); top += panel {
		end := min(top+panel, len(t))
		for j, earlier := range t[:end] {
			if j >= top {
				pivot := earlier[j] - Dot(earlier[:j], earlier)
				if !(pivot > 0) {
					return false
				}
				earlier[j] = math.Sqrt(pivot)
			}
			for _, row := range t[max(top, j+1):end] {
				row[j] = (row[j] - Dot(earlier[:j], row)) / earlier[j]
			}
			if j%256 == 0 && stopped() {
				return false
			}
		}
	}
	return true
}
