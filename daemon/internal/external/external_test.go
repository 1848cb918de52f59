package external

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
)

// answer writes a proper coloring of the path on three vertices.
const answer = `printf '1\n2\n1\n' >"$2"`

// script returns a command whose $1 is the graph and whose $2 is the output.
func script(dir, body string, more ...string) Command {
	return Command{Name: "mine", Version: "1", Dir: dir, Args: append([]string{"sh", "-c", body, "sh", "{graph}", "{output}"}, more...)}
}

func solve(ctx context.Context, t *testing.T, c Command, opts solver.Options) (solver.Result, error) {
	t.Helper()
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}})
	if err != nil {
		t.Fatal(err)
	}
	if err := c.Check(); err != nil {
		t.Fatal(err)
	}
	return solver.Solve(ctx, c.Algorithm(), g, opts)
}

func TestCheck(t *testing.T) {
	args := func(args ...string) Command { return Command{Name: "mine", Version: "1", Args: args} }
	for want, c := range map[string]Command{
		"must start with a letter":           {Name: "my solver"},
		"version is missing":                 {Name: "mine"},
		"command is missing":                 args(),
		"NUL":                                args("x", "\x00"),
		"list each argument apart":           args("x {graph} {output}"),
		"lacks the placeholder {graph}":      args("x", "${graph}", "{output}"),
		"lacks the placeholder {output}":     args("x", "{graph}"),
		"did you mean {output}?":             args("x", "{graph}", "{ouptut}"),
		"did you mean {seed}?":               args("x", "{graph}", "{output}", "--seed={SEED}"),
		"the parameter would change nothing": {Name: "mine", Version: "1", Args: []string{"x", "{graph}", "{output}"}, Params: solver.Params{"k": 1}},
		"give the parameter another name":    {Name: "mine", Version: "1", Args: []string{"x", "{graph}", "{output}"}, Params: solver.Params{"seed": 1}},
		"neither a path nor a glob":          {Name: "mine", Version: "1", Args: []string{"x", "{graph}", "{output}"}, Files: []string{"["}},
	} {
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", c.Args, err, want)
		}
	}
}

func TestWhatTheProgramIsGiven(t *testing.T) {
	for _, secret := range []string{"COLORBASE_DATABASE_URL", "DATABASE_URL", "PGPASSWORD"} {
		t.Setenv(secret, "secret")
	}
	t.Setenv("LICENSE", "kept")
	scratch, dir := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	body := answer + `; { grep -v ^c "$1"; shift 2; printf '[%s]' "$@" "$LICENSE"; env | grep =secret$; } >seen; true`
	c := script(dir, body, "-s={seed}", "{budget}/{threads}", "$(id); * {print} ${seed} {start}")
	result, err := solve(t.Context(), t, c, solver.Options{Seed: 7, Threads: 3, Budget: 90500 * time.Millisecond})
	if err != nil || result.Best.Colors != 2 {
		t.Fatalf("%d colors, %v", result.Best.Colors, err)
	}
	seen, _ := os.ReadFile(filepath.Join(dir, "seen"))
	if want := "p edge 3 2\ne 1 2\ne 2 3\n[-s=7][90.5/3][$(id); * {print} ${seed} {start}][kept]"; string(seen) != want {
		t.Errorf("the program saw %q, want %q", seen, want)
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestParametersTargetAndStart(t *testing.T) {
	dir := t.TempDir()
	c := script(dir, `echo $3 $4 $(cat "$5") >seen`, "{seeds}/{noise}", "{target}", "{start}")
	c.Params = solver.Params{"seeds": 1e6, "noise": 0.5}
	result, err := solve(t.Context(), t, c, solver.Options{Params: solver.Params{"noise": -0.25}, Target: 2, Start: graph.Coloring{0, 1, 2}})
	if seen, _ := os.ReadFile(filepath.Join(dir, "seen")); err != nil || result.Best.Colors != 3 || string(seen) != "1000000/-0.25 2 1 2 3\n" {
		t.Errorf("the program saw %q and left %d colors: %v", seen, result.Best.Colors, err)
	}
}

func TestColoringsOnTheWayMakeATrace(t *testing.T) {
	// It would never end by itself, and leaves half a file when it is told to.
	c := script("", `trap 'echo 1 >"$2"; exit' TERM; printf '1\n2\n3\n' >"$2"; sleep 1; `+answer+`; sleep 600 & wait`)
	result, err := solve(t.Context(), t, c, solver.Options{Target: 2})
	if trace := result.Trace; err != nil || result.Interrupted || len(trace) != 2 || trace[0].Colors != 3 || trace[0].Elapsed >= trace[1].Elapsed {
		t.Errorf("the trace is %v, interrupted %t: %v", trace, result.Interrupted, err)
	}
}

func TestFailures(t *testing.T) {
	const long, short = time.Minute, time.Millisecond
	for name, c := range map[string]struct {
		command Command
		budget  time.Duration
		want    string
	}{
		"lies":         {script("", `printf '1\n1\n1\n' >"$2"`), long, "mine gave a false answer: improper coloring: 2 conflicting edges"},
		"omits":        {script("", `printf '1\n2\n' >"$2"`), long, "mine gave an unreadable answer: {output}"},
		"is silent":    {script("", `true`), long, "mine wrote no answer"},
		"makes a pipe": {script("", `mkfifo "$2"`), long, "other than a file"},
		"exits": {
			script("", answer+`; printf 'bad\0\33\377\n\nnews\n' >&2; exit 3`), long, "mine crashed (exit status 3); its stderr ends: bad ?\nnews",
		},
		"is killed": {script("", `kill -s KILL $$`), long, "mine crashed (signal: killed)"},
		"floods":    {script("", `yes | head -c 3000000 >&2; echo last >&2; exit 1`), long, "y\ny\nlast"},
		"hangs":     {script("", `sleep 600`), short, "mine was stopped at its budget and wrote no answer"},
		"is absent": {Command{Name: "mine", Version: "1", Args: []string{"./absent", "{graph}", "{output}"}}, long, "cannot start mine"},
		"lacks a file": {
			Command{Name: "mine", Version: "1", Args: []string{"true", "{graph}", "{output}"}, Files: []string{"*.absent"}}, long, "matches nothing",
		},
		"has no time": {script("", answer, "{budget}"), 0, "needs a budget"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result, err := solve(t.Context(), t, c.command, solver.Options{Budget: c.budget})
			if err == nil || !strings.Contains(err.Error(), c.want) || len(err.Error()) > 3*tailBytes {
				t.Errorf("got %v, want %q", err, c.want)
			}
			if result.Best.Coloring != nil {
				t.Error("a failed run offered a coloring")
			}
		})
	}
}

// A witness is a named pipe, dir/witness, that a script holds open. Its children
// inherit that, so the pipe ends when the last of them has.
type witness struct {
	dir           string
	opened, ended chan struct{}
}

const holdWitness = "exec 3>witness; "

func newWitness(t *testing.T) witness {
	w := witness{t.TempDir(), make(chan struct{}), make(chan struct{})}
	path := filepath.Join(w.dir, "witness")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(w.ended)
		pipe, err := os.Open(path)
		close(w.opened)
		if err == nil {
			_, _ = io.Copy(io.Discard, pipe)
			pipe.Close()
		}
	}()
	return w
}

func (w witness) awaitEnd(t *testing.T) {
	select {
	case <-w.ended:
	case <-time.After(30 * time.Second):
		t.Error("a process of the group lives on")
	}
}

func TestTheWholeGroupEnds(t *testing.T) {
	for name, c := range map[string]struct {
		body   string
		budget time.Duration
	}{
		"after the leader":     {answer + `; sleep 60 &`, time.Minute},
		"ignoring SIGTERM":     {answer + `; trap '' TERM; sleep 60 & sleep 60`, time.Second},
		"answering on SIGTERM": {`(done_() { ` + answer + `; exit; }; trap 'done_ "$@"' TERM; sleep 60 & wait); true`, time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWitness(t)
			result, err := solve(t.Context(), t, script(w.dir, holdWitness+c.body), solver.Options{Budget: c.budget})
			if err != nil || result.Best.Colors != 2 {
				t.Errorf("%d colors, %v", result.Best.Colors, err)
			}
			w.awaitEnd(t)
		})
	}
}

func TestCancellation(t *testing.T) {
	for before, colors := range map[string]int{"true": 0, answer: 2} {
		w := newWitness(t)
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			<-w.opened
			cancel()
		}()
		result, err := solve(ctx, t, script(w.dir, before+"; trap '' TERM; "+holdWitness+"sleep 60 & sleep 60"), solver.Options{})
		if err != nil || result.Best.Colors != colors || !result.Interrupted {
			t.Errorf("%d colors, want %d; interrupted %t, %v", result.Best.Colors, colors, result.Interrupted, err)
		}
		w.awaitEnd(t)
	}
}

func TestTheGroupDiesWithUs(t *testing.T) {
	const variable = "EXTERNAL_TEST_WITNESS"
	if dir := os.Getenv(variable); dir != "" {
		runtime.LockOSThread()
		if _, err := start([]string{"sh", "-c", "exec 3>witness; sleep 60 & exec 4>ready; sleep 60"}, dir, os.Environ()); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Open(filepath.Join(dir, "ready")); err != nil {
			t.Fatal(err)
		}
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
		select {}
	}
	w := newWitness(t)
	if err := syscall.Mkfifo(filepath.Join(w.dir, "ready"), 0o600); err != nil {
		t.Fatal(err)
	}
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), variable+"="+w.dir)
	if err := victim.Run(); err == nil || err.Error() != "signal: killed" {
		t.Fatalf("the parent ended with %v", err)
	}
	w.awaitEnd(t)
}

func TestCPUOfChildrenIsCounted(t *testing.T) {
	// The child spins until the kernel ends it, about a second of CPU time later.
	const spin = `sh -c 'ulimit -c 0; ulimit -t 1; while :; do :; done'; `
	result, err := solve(t.Context(), t, script("", spin+answer), solver.Options{})
	if err != nil || result.CPU < 500*time.Millisecond {
		t.Errorf("%v of CPU time, %v", result.CPU, err)
	}
	if runtime.GOOS != "linux" {
		return
	}
	w := newWitness(t)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-w.opened
		cancel()
	}()
	result, err = solve(ctx, t, script(w.dir, "("+spin+holdWitness+"sleep 60; true); true"), solver.Options{})
	if err != nil || result.CPU < 500*time.Millisecond {
		t.Errorf("%v of CPU time below a stopped script, %v", result.CPU, err)
	}
}
