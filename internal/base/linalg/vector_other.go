//go:build !amd64

package linalg

func dotBlocks(x, y []float64) float64 { return dotBlocksPortable(x, y) }

func addScaledBlocks(dst []float64, scale float64, x []float64) {
	addScaledBlocksPortable(dst, scale, x)
}
