package solver

import "golang.org/x/sys/unix"

// lowerPriority gives the calling thread the lowest, which only root could take back.
func lowerPriority() {
	const nicest = 19
	_ = unix.Setpriority(unix.PRIO_PROCESS, unix.Gettid(), nicest) // a sandbox may refuse
}
