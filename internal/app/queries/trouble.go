package queries

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"
	"time"
)

// mostGrouped is how many of the newest failures are grouped by their causes.
const mostGrouped = 2000

// Trouble is the runs of the last day that failed or were lost.
type Trouble struct {
	Failures []Run   `json:"failures"`       // the latest that failed
	Causes   []Cause `json:"failure_causes"` // the most frequent first
	Failed   int     `json:"failed_runs"`
	Lost     int     `json:"lost_runs"`
}

// Cause is the runs of an algorithm that ended badly in one way.
type Cause struct {
	Algorithm string `json:"algorithm"`
	Status    Status `json:"status"`
	Cause     string `json:"cause"`
	Runs      int    `json:"runs"`
	Instances int    `json:"instances"`
	// These are the newest run's.
	RunID    int64     `json:"run_id"`
	Instance string    `json:"instance"`
	Error    string    `json:"error"`
	EndedAt  time.Time `json:"ended_at"`
}

// Unsorted counts the runs that are too old to be among the causes.
func (t Trouble) Unsorted() int { return max(0, t.Failed+t.Lost-mostGrouped) }

// numbers matches addresses, counts and the like, which differ between runs that fail alike.
var numbers = regexp.MustCompile(`0x[0-9a-f]+|[0-9]+`)

func (s Snapshot) trouble(ctx context.Context, since time.Time) (t Trouble, err error) {
	if t.Failures, err = s.Runs(ctx, RunFilter{Status: "failed", Since: since, Window: Window{Limit: Latest}}); err != nil {
		return t, err
	}
	type badRun struct {
		Cause
		Failed, Lost int // of all
	}
	runs, err := collect[badRun](ctx, s, "the failures", `SELECT run_id, instance, algorithm, status, coalesce(error, '') AS error,
			coalesce(ended_at, started_at) AS ended_at,
			count(*) FILTER (WHERE status = 'failed') OVER () AS failed, count(*) FILTER (WHERE status = 'lost') OVER () AS lost
		FROM run_history WHERE status IN ('failed', 'lost') AND run_id = ANY (ARRAY(
			SELECT id FROM runs WHERE status = 'running' OR status IN ('failed', 'lost') AND coalesce(ended_at, started_at) > $1))
		ORDER BY run_id DESC LIMIT $2`, since, mostGrouped)
	type kind struct {
		algorithm string
		status    Status
		cause     string
	}
	type kindOnInstance struct {
		kind
		instance string
	}
	t.Causes = []Cause{}
	places, counted := map[kind]int{}, map[kindOnInstance]bool{}
	for _, run := range runs {
		t.Failed, t.Lost = run.Failed, run.Lost
		run.Cause.Cause = CauseOf(run.Error)
		if run.Status == "lost" {
			run.Cause.Cause = "its process died or fell silent"
		}
		k := kind{run.Algorithm, run.Status, withoutNumbers(run.Cause.Cause)}
		place, known := places[k]
		if !known {
			place = len(t.Causes)
			places[k] = place
			t.Causes = append(t.Causes, run.Cause)
		}
		t.Causes[place].Runs++
		if !counted[kindOnInstance{k, run.Instance}] {
			counted[kindOnInstance{k, run.Instance}] = true
			t.Causes[place].Instances++
		}
	}
	slices.SortStableFunc(t.Causes, func(a, b Cause) int { return b.Runs - a.Runs })
	return t, err
}

// withoutNumbers takes the numbers out of a cause, but for an exit status.
func withoutNumbers(cause string) string {
	return exitStatus.FindString(cause) + numbers.ReplaceAllString(cause, "#")
}

var (
	exitStatus = regexp.MustCompile(`exit status [0-9]+`)
	complaint  = regexp.MustCompile(`(?i)^\S.*(error|exception|fault|fail)|^(error|exception|panic|fatal)`)
)

// stderrFollows is in the error of an external solver, before the end of what it wrote there.
const stderrFollows = "; its stderr ends: "

// ErrorLines returns a run's error with each line of a solver's stderr on its own.
func ErrorLines(message string) string {
	head, stderr, external := strings.Cut(message, stderrFollows)
	if !external {
		return message
	}
	if !strings.Contains(stderr, "\n") { // runs stored before schema version 23 have bars between the lines
		stderr = strings.ReplaceAll(stderr, " | ", "\n")
	}
	return head + strings.TrimRight(stderrFollows, " ") + "\n" + stderr
}

// CauseOf returns one line of a run's error that says what went wrong. Of a solver's stderr it
// takes the last line that complains, since a stack trace may come before or after that.
func CauseOf(message string) string {
	lines := strings.Split(ErrorLines(message), "\n")
	head, external := strings.CutSuffix(lines[0], strings.TrimRight(stderrFollows, " "))
	if !external {
		return cmp.Or(head, "no cause on record")
	}
	for _, line := range slices.Backward(lines[1:]) {
		if complaint.MatchString(line) {
			return head + ": " + line
		}
	}
	return head + ": " + strings.TrimSpace(lines[len(lines)-1])
}
