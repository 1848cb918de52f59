//go:build !purego

package extract

import "golang.org/x/sys/cpu"

func fastestKernel() kernel {
	switch {
	case cpu.X86.HasAVX512F:
		return avx512Kernel
	case cpu.X86.HasAVX2:
		return avx2Kernel
	}
	return portableKernel
}

func (w *walk) tally() (found int) {
	switch w.kernel {
	case avx512Kernel:
		return tallyAVX512(w)
	case avx2Kernel:
		return tallyAVX2(w)
	}
	return w.tallyPortable()
}

//go:noescape
func tallyAVX2(w *walk) (found int)

//go:noescape
func tallyAVX512(w *walk) (found int)
