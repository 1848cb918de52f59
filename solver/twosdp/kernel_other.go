//go:build !amd64 || purego

package twosdp

func fill(buckets []bucket, angles []angle, vertices []int32, shift uint) {
	fillPortable(buckets, angles, vertices, shift)
}

func least(loads []int32) int32 { return leastPortable(loads) }

func firstNear(place, vertices []int32, point, points, reach int32) int {
	return firstNearPortable(place, vertices, point, points, reach)
}
