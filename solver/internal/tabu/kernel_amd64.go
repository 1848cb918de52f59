//go:build !purego

package tabu

import "golang.org/x/sys/cpu"

func fastestKernel() kernel {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return portableKernel
	case x.HasAVX512F && x.HasAVX512BW:
		return avx512Kernel
	}
	return avx2Kernel
}

// Each method here does what its portable namesake says.

func (p *packed) spread(v, c int32, step int8) []int32 {
	switch {
	case p.adjacent == nil || p.kernel == portableKernel:
		return p.spreadPortable(v, c, step)
	case p.kernel == avx512Kernel:
		return p.joined[:spreadAVX512(p, int(v), int(c), int(step))]
	}
	return p.joined[:spreadAVX2(p, int(v), int(c), int(step))]
}

func (p *packed) shift(v, from, to int32) (left, joined int) {
	switch {
	case p.adjacent == nil || p.kernel == portableKernel:
		return p.shiftPortable(v, from, to)
	case p.kernel == avx512Kernel:
		return shiftAVX512(p, int(v), int(from), int(to))
	}
	return shiftAVX2(p, int(v), int(from), int(to))
}

func (p *packed) gather(slot int) {
	if p.kernel == portableKernel {
		p.gatherPortable(slot)
		return
	}
	gatherScalar(p, slot, int(p.list[slot]))
}

func (p *packed) refresh(a, b int32) {
	switch {
	case p.kernel == portableKernel:
		p.refreshPortable(a, b)
	case len(p.list) > 0:
		refreshScalar(p, int(a), int(b), &p.list[0], len(p.list))
	}
}

func (p *packed) least(blocks int, limit byte, draw uint32) int {
	switch p.kernel {
	case avx512Kernel:
		return leastAVX512(p, blocks, int(limit), uint64(draw))
	case avx2Kernel:
		return leastAVX2(p, blocks, int(limit), uint64(draw))
	}
	return p.leastPortable(blocks, limit, draw)
}

//go:noescape
func spreadAVX2(p *packed, v, c, step int) (joined int)

//go:noescape
func spreadAVX512(p *packed, v, c, step int) (joined int)

//go:noescape
func shiftAVX2(p *packed, v, from, to int) (left, joined int)

//go:noescape
func shiftAVX512(p *packed, v, from, to int) (left, joined int)

//go:noescape
func gatherScalar(p *packed, slot, v int)

//go:noescape
func refreshScalar(p *packed, a, b int, list *int32, slots int)

//go:noescape
func leastAVX2(p *packed, blocks, limit int, draw uint64) int

//go:noescape
func leastAVX512(p *packed, blocks, limit int, draw uint64) int
