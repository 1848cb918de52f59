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
