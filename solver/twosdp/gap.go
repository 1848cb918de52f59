package twosdp

import "math/bits"

// A bucket holds the extremes of the angles in one slice of the circle. The
// least is stored complemented, so that both are maxima and zero means empty.
type bucket struct{ most, notLeast angle }

// gapFinder finds the widest gap among angles without sorting them. Buckets no
// wider than that gap cannot hold it, so it lies between two of them.
type gapFinder struct {
	buckets []bucket // all zero between calls
}

func newGapFinder(maxDegree int) gapFinder {
	return gapFinder{buckets: make([]bucket, 1<<bits.Len(uint(maxDegree)))}
}

// middleOfWidest returns the middle of the widest gap between the angles of the
// vertices, of which there is at least one. Among equals it takes the gap that
// starts last. Some point must be at least clearance from all of them.
func (f gapFinder) middleOfWidest(angles []angle, vertices []int32, clearance angle) angle {
	// The widest gap is at least the mean gap, and at least twice the clearance.
	// On dense graphs the second needs far fewer buckets.
	depth := max(1, min(bits.Len(uint(len(vertices)-1)), bits.LeadingZeros32(clearance)))
	buckets := f.buckets[:1<<depth]
	fill(buckets, angles, vertices, uint(32-depth))

	last := len(buckets) - 1
	for buckets[last] == (bucket{}) {
		last--
	}
	// A gap is ranked as its width less one, which a whole turn fits, above its
	// start.
	var widest uint64
	start := buckets[last].most
	for _, b := range buckets[:last+1] {
		gap, next := uint64(^b.notLeast-start-1)<<32|uint64(start), b.most
		if b.most|b.notLeast == 0 {
			gap, next = 0, start
		}
		widest, start = max(widest, gap), next
	}
	clear(buckets)
	return angle(widest) + angle((widest>>32+1)/2)
}

// fillPortable puts the angle of each vertex in the bucket that its top bits
// name. There are 2^(32-shift) buckets.
func fillPortable(buckets []bucket, angles []angle, vertices []int32, shift uint) {
	for _, v := range vertices {
		a := angles[v]
		b := &buckets[a>>(shift&31)]
		b.most, b.notLeast = max(b.most, a), max(b.notLeast, ^a)
	}
}
