package history

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Scores holds how some setups did on the instances that all have been run on,
// which is what rankings and profiles are made from.
type Scores struct {
	Setups []Setup
	// Partial counts the instances left out because only some setups have runs.
	Partial int
	// LeftOut names the setups that are not among them, each with the reason.
	LeftOut []string

	instances [][]score // for each, a score for each setup
}

// score has infinite colors where a setup found no coloring.
type score struct {
	min, median, seconds float64
	cpu                  int32 // equal for equal processor models
	runs, failed         int
	present              bool
}

// LoadScores reads the scores on some instances, or with nil on all that are not
// archived. It leaves out the setups that would shrink the comparison by more than they
// add to it, unless they were asked for by name.
func LoadScores(ctx context.Context, db table.Querier, choice Choice, instanceIDs []int64) (Scores, error) {
	setups := choice.Setups
	ids := SetupIDs(setups)
	// The view benchmark_results has no rows for single builds.
	rows, _ := db.Query(ctx, `SELECT instance_id, setup_id, coalesce(min_colors::float8, 'Infinity'),
			coalesce(median_colors, 'Infinity'), coalesce(seconds_to_best, 'Infinity'), hashtext(cpu_model), runs, failed
		FROM tallies WHERE setup_id = ANY ($1) AND `+among("$2"), pgx.QueryExecModeCacheDescribe, ids, instanceIDs)
	var all [][]score
	places := map[int64]int{}
	var instanceID int64
	var setupID int32
	s := score{present: true}
	_, err := pgx.ForEachRow(rows, []any{&instanceID, &setupID, &s.min, &s.median, &s.seconds, &s.cpu, &s.runs, &s.failed}, func() error {
		place, seen := places[instanceID]
		if !seen {
			place = len(all)
			places[instanceID] = place
			all = append(all, make([]score, len(setups)))
		}
		all[place][slices.Index(ids, setupID)] = s
		return nil
	})
	if err != nil {
		return Scores{}, fmt.Errorf("read the benchmark results: %w", err)
	}
	kept, common := choice.largestTable(all)
	scores := Scores{Partial: len(all) - len(common), LeftOut: slices.Clone(choice.LeftOut), instances: common}
	for i, label := range Labels(setups) {
		if slices.Contains(kept, i) {
			scores.Setups = append(scores.Setups, setups[i])
		} else {
			scores.LeftOut = append(scores.LeftOut, label+" ("+setups[i].extent()+")")
		}
	}
	for i, row := range common {
		for column, place := range kept {
			row[column] = row[place]
		}
		common[i] = row[:len(kept)]
	}
	return scores, nil
}

// Omissions says what the comparison leaves out, or returns "".
func (s Scores) Omissions() string {
	parts := slices.Clone(s.LeftOut)
	if s.Partial > 0 {
		parts = append(parts, english.Plural(s.Partial, "instance", "")+" that not all have been run on")
	}
	return Omissions(parts)
}

// Omissions makes a sentence of what is left out, if anything is.
func Omissions(parts []string) string {
	if len(parts) == 0 {
		return ""
	}
	return "Left out: " + strings.Join(parts, "; ") + "."
}

// Instances counts the instances that every setup has been run on.
func (s Scores) Instances() int { return len(s.instances) }
