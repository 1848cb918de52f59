//go:build !linux

package external

import (
	"syscall"
	"time"
)

func groupLeader() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// groupCPU returns 0: here only the time that the kernel credits to the leader
// is known.
func groupCPU(int) time.Duration { return 0 }
