package external

import (
	"context"
	"os/exec"
	"syscall"
	"time"
)

const (
	// startupAllowance is added to the budget, because a program that times itself
	// starts its clock later than ours and then has yet to write its answer.
	startupAllowance = 250 * time.Millisecond
	// The time from SIGTERM to SIGKILL, at the budget and on cancellation.
	budgetGrace = 500 * time.Millisecond
	cancelGrace = 60 * time.Millisecond
)

// A process is a running program, the leader of its own process group.
type process struct {
	cmd          *exec.Cmd
	stderr       *tail
	dismissGuard func()
}

// An ending says how a process went.
type ending struct {
	stopped bool  // it was signalled rather than ending by itself
	err     error // its exit status or signal, unless that was 0
	cpu     time.Duration
	stderr  string // the last of it
}

// start must be called on a locked thread that outlives the process, since Linux
// takes the death of that thread for the death of the parent.
func start(args []string, dir string, environment []string) (*process, error) {
	stderr, stderrEnd, err := newTail()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	cmd.Env = environment
	cmd.Stderr = stderrEnd
	cmd.SysProcAttr = groupLeader()
	err = cmd.Start()
	stderrEnd.Close()
	if err != nil {
		stderr.finish()
		return nil, err
	}
	return &process{cmd: cmd, stderr: stderr, dismissGuard: guard(cmd.Process.Pid)}, nil
}

// guard puts a watchdog in the process group, which kills the group if this
// process dies and so closes its pipe. As a member it also keeps the group's
// number from being reused. Where it cannot start, the group goes unguarded.
func guard(group int) (dismiss func()) {
	watchdog := exec.Command("/bin/sh", "-c", "trap '' HUP INT TERM; read -r line; kill -s KILL 0", "colorbase-watchdog")
	watchdog.Env = []string{}
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	lifeline, err := watchdog.StdinPipe()
	if err != nil || watchdog.Start() != nil {
		return func() {}
	}
	return func() {
		lifeline.Close()
		_ = watchdog.Wait() // it dies with its group
	}
}

// wait lets the process run until it ends, its budget (if not 0) is spent, or ctx
// ends. Closing enough spends the budget. When it returns, the whole group has been killed.
func (p *process) wait(ctx context.Context, budget time.Duration, enough <-chan struct{}) ending {
	exited := make(chan struct{})
	var status error
	go func() {
		status = p.cmd.Wait()
		close(exited)
	}()
	var spent <-chan time.Time
	if budget > 0 {
		spent = time.After(budget)
	}
	select {
	case <-exited:
	case <-spent:
	case <-enough:
	case <-ctx.Done():
	}
	select {
	case <-exited:
	case <-time.After(startupAllowance):
	case <-ctx.Done():
	}
	end := ending{stopped: true}
	select {
	case <-exited:
		end.stopped = false
	default:
	}
	// The kernel counts a child's CPU time only for a parent that waits for it,
	// which a signalled script does not do.
	group := p.cmd.Process.Pid
	if end.stopped {
		end.cpu = groupCPU(group)
		_ = syscall.Kill(-group, syscall.SIGTERM) // fails only if all are gone
		p.awaitShutdown(ctx, exited)
	}
	_ = syscall.Kill(-group, syscall.SIGKILL)
	_ = p.cmd.Process.Kill() // in case it has moved to another group
	<-exited
	p.dismissGuard()
	if state := p.cmd.ProcessState; state != nil {
		end.cpu = max(end.cpu, state.UserTime()+state.SystemTime())
	}
	end.err = status
	end.stderr = p.stderr.finish()
	return end
}

// awaitShutdown gives a signalled group time to write its answer. A wrapper
// script dies at once while its child is still at it, so the group counts as
// done only when the leader has exited and nobody holds its stderr open.
func (p *process) awaitShutdown(ctx context.Context, exited <-chan struct{}) {
	grace, giveUp := context.WithTimeout(context.Background(), budgetGrace)
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(cancelGrace, giveUp) })()
	for _, done := range []<-chan struct{}{exited, p.stderr.closed} {
		select {
		case <-done:
		case <-grace.Done():
		}
	}
}
