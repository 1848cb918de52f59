package external

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

func groupLeader() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// groupCPU returns the CPU time of a process group's living members and of the
// children that they have waited for.
func groupCPU(group int) time.Duration {
	// Places in proc_pid_stat(5), counted from after the command name.
	const groupField, firstTime, lastTime = 2, 11, 14
	const tick = 10 * time.Millisecond // USER_HZ is 100 on amd64 and arm64
	var total time.Duration
	processes, _ := filepath.Glob("/proc/[0-9]*") // the pattern is valid
	for _, process := range processes {
		stat, _ := os.ReadFile(process + "/stat") // empty if it has just ended
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) <= lastTime || fields[groupField] != strconv.Itoa(group) {
			continue
		}
		for _, field := range fields[firstTime : lastTime+1] {
			ticks, _ := strconv.ParseInt(field, 10, 64)
			total += time.Duration(ticks) * tick
		}
	}
	return total
}
