package linalg

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func dotBlocks(x, y []float64) float64 {
	if hasAVX2 {
		return dotBlocksAVX2(x, y)
	}
	return dotBlocksPortable(x, y)
}

func addScaledBlocks(dst []float64, scale float64, x []float64) {
	if hasAVX2 {
		addScaledBlocksAVX2(dst, scale, x)
		return
	}
	addScaledBlocksPortable(dst, scale, x)
}

//go:noescape
func dotBlocksAVX2(x, y []float64) float64

//go:noescape
func addScaledBlocksAVX2(dst []float64, scale float64, x []float64)
