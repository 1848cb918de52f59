//go:build !amd64

package twosdp

func fill(buckets []bucket, angles []angle, vertices []int32, shift uint) {
	fillPortable(buckets, angles, vertices, shift)
}
