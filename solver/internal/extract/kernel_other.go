//go:build !amd64 || purego

package extract

func fastestKernel() kernel { return portableKernel }

func (w *walk) tally() (found int) { return w.tallyPortable() }
