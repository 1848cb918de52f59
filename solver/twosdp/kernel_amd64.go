//go:build !purego

package twosdp

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI2

func fill(buckets []bucket, angles []angle, vertices []int32, shift uint) {
	if hasAVX2 {
		fillAVX2(buckets, angles, vertices, shift)
		return
	}
	fillPortable(buckets, angles, vertices, shift)
}

// fillAVX2 updates both halves of a bucket with one maximum and one store. It
// checks no bounds.
//
//go:noescape
func fillAVX2(buckets []bucket, angles []angle, vertices []int32, shift uint)

// least takes loads in a number that 8 divides.
func least(loads []int32) int32 {
	if hasAVX2 {
		return leastAVX2(loads)
	}
	return leastPortable(loads)
}

//go:noescape
func leastAVX2(loads []int32) int32

func firstNear(place, vertices []int32, point, points, reach int32) int {
	passed := 0
	if hasAVX2 {
		passed = skipFarAVX2(place, vertices, point, points, reach)
	}
	return passed + firstNearPortable(place, vertices[passed:], point, points, reach)
}

// skipFarAVX2 is firstNear, but stops short of the last few vertices that do not make eight.
//
//go:noescape
func skipFarAVX2(place, vertices []int32, point, points, reach int32) int
