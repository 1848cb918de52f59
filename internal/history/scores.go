package history

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/present/table"
)

// Scores holds how some setups did on the instances that all have been run on,
// which is what rankings and profiles are made from.
type Scores struct {
	Setups []Setup
	// Partial counts the instances left out because only some setups have runs.
	Partial int

	instances [][]score // for each, a score for each setup
}

// score has infinite colors where a setup found no coloring.
type score struct {
	min, median, seconds float64
	cpu                  int32 // equal for equal processor models
	present              bool
}

// LoadScores reads the scores on some instances, or with nil on all that are not
// archived.
func LoadScores(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (Scores, error) {
	ids := SetupIDs(setups)
	rows, _ := db.Query(ctx, `SELECT instance_id, setup_id, coalesce(min_colors::float8, 'Infinity'),
			coalesce(median_colors, 'Infinity'), coalesce(median_seconds_to_best, 'Infinity'), hashtext(cpu_model)
		FROM benchmark_results WHERE setup_id = ANY ($1) AND `+among("$2"), pgx.QueryExecModeCacheDescribe, ids, instanceIDs)
	var all [][]score
	places := map[int64]int{}
	var instanceID int64
	var setupID int32
	s := score{present: true}
	_, err := pgx.ForEachRow(rows, []any{&instanceID, &setupID, &s.min, &s.median, &s.seconds, &s.cpu}, func() error {
		place, seen := places[instanceID]
		if !seen {
			place, places[instanceID] = len(all), len(all)
			all = append(all, make([]score, len(setups)))
		}
		all[place][slices.Index(ids, setupID)] = s
		return nil
	})
	if err != nil {
		return Scores{}, fmt.Errorf("read the benchmark results: %w", err)
	}
	common := slices.DeleteFunc(all, func(scores []score) bool {
		return slices.ContainsFunc(scores, func(s score) bool { return !s.present })
	})
	return Scores{Setups: setups, Partial: len(places) - len(common), instances: common}, nil
}

// Instances counts the instances that every setup has been run on.
func (s Scores) Instances() int { return len(s.instances) }

// Standing is how a setup does against the others, by median colors.
type Standing struct {
	Setup Setup
	Label string
	// Colored counts the instances on which most of its runs found a coloring,
	// Best those on which no setup did better, and Wins those on which all others
	// did worse.
	Colored, Best, Wins int
	MeanRank            float64 // from 1; setups that tie share their ranks
	MeanExcess          float64 // colors over the best setup's, as a share, where it colored
}

// Ranking returns the standings, best first, or nil without a common instance.
func (s Scores) Ranking() []Standing {
	if len(s.instances) == 0 {
		return nil
	}
	standings := make([]Standing, len(s.Setups))
	for i, label := range Labels(s.Setups) {
		standing := Standing{Setup: s.Setups[i], Label: label}
		for _, scores := range s.instances {
			standing.add(scores[i].median, scores)
		}
		standing.MeanRank /= float64(len(s.instances))
		standing.MeanExcess /= float64(max(1, standing.Colored))
		standings[i] = standing
	}
	slices.SortStableFunc(standings, func(a, b Standing) int { return cmp.Compare(a.MeanRank, b.MeanRank) })
	return standings
}

// add counts an instance, leaving the means as sums.
func (s *Standing) add(own float64, all []score) {
	better, equal, best := 0, 0, own
	for _, other := range all {
		best = min(best, other.median)
		if other.median < own {
			better++
		} else if other.median == own {
			equal++
		}
	}
	s.MeanRank += float64(better) + float64(equal+1)/2
	if math.IsInf(own, 1) {
		return
	}
	s.Colored++
	s.MeanExcess += own/best - 1
	if better == 0 {
		s.Best++
		if equal == 1 {
			s.Wins++
		}
	}
}
