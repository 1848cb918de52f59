package history

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Traces holds the colors over time of some groups of runs on one instance.
type Traces struct {
	Instance string
	CPUModel string
	// Elsewhere counts the runs left out because another processor model made them.
	Elsewhere int

	groups  []group
	startUp string
}

type group struct {
	name string
	runs []trace
}

type trace struct {
	Group                  int
	Instance               string
	CPUModel               string
	Algorithm, Fingerprint string
	WallSeconds            float64
	Seconds                []float64
	Colors                 []int
}

// traceColumns are the fields of a trace after Group, for a row h of run_history.
const traceColumns = `h.instance, h.cpu_model, h.algorithm, coalesce(h.fingerprint, ''), coalesce(h.wall_seconds, 0),
	ARRAY(SELECT seconds FROM run_traces WHERE run_id = h.run_id ORDER BY step),
	ARRAY(SELECT colors FROM run_traces WHERE run_id = h.run_id ORDER BY step)`

// LoadTraces reads a group for each setup: its finished runs on an instance, on
// the processor model that most of the setups have used.
func LoadTraces(ctx context.Context, db table.Querier, setups []Setup, instanceID int64) (Traces, error) {
	rows, _ := db.Query(ctx, `SELECT array_position($1, s.setup_id) - 1, `+traceColumns+`
		FROM benchmark_samples s JOIN run_history h ON h.run_id = ANY (s.run_ids)
		WHERE s.setup_id = ANY ($1) AND s.instance_id = $2 AND h.status = 'finished'
		ORDER BY h.run_id DESC`, SetupIDs(setups), instanceID)
	runs, err := pgx.CollectRows(rows, pgx.RowToStructByPos[trace])
	if err != nil {
		return Traces{}, fmt.Errorf("read the traces: %w", err)
	}
	t := Traces{CPUModel: commonestCPU(runs), startUp: StartUp(setups)}
	for _, label := range Labels(setups) {
		t.groups = append(t.groups, group{name: label})
	}
	for _, run := range runs {
		t.Instance = run.Instance
		if run.CPUModel == t.CPUModel {
			t.groups[run.Group].runs = append(t.groups[run.Group].runs, run)
		} else {
			t.Elsewhere++
		}
	}
	t.groups = slices.DeleteFunc(t.groups, func(g group) bool { return len(g.runs) == 0 })
	return t, nil
}

// commonestCPU returns the model that most groups have, and among equals the one
// with most runs.
func commonestCPU(runs []trace) (model string) {
	groups, counts := map[string][]int{}, map[string]int{}
	for _, run := range runs {
		cpu := run.CPUModel
		counts[cpu]++
		if !slices.Contains(groups[cpu], run.Group) {
			groups[cpu] = append(groups[cpu], run.Group)
		}
		if lead := len(groups[cpu]) - len(groups[model]); lead > 0 || lead == 0 && counts[cpu] > counts[model] {
			model = cpu
		}
	}
	return model
}

// LoadRunTrace reads a single run, warm or cold and in any state, as a group of one.
func LoadRunTrace(ctx context.Context, db table.Querier, runID int64) (Traces, error) {
	rows, _ := db.Query(ctx, `SELECT 0, `+traceColumns+` FROM run_history h WHERE run_id = $1`, runID)
	runs, err := pgx.CollectRows(rows, pgx.RowToStructByPos[trace])
	if err != nil {
		return Traces{}, fmt.Errorf("read the trace: %w", err)
	}
	if len(runs) == 0 {
		return Traces{}, noRun(runID)
	}
	return Traces{
		Instance: runs[0].Instance, CPUModel: runs[0].CPUModel, groups: []group{{fmt.Sprintf("run %d", runID), runs}},
		startUp: StartUp([]Setup{{Algorithm: runs[0].Algorithm, Fingerprint: runs[0].Fingerprint}}),
	}, nil
}
