package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// Performance is how a setup does against the others, by median colors.
type Performance struct {
	Setup Setup
	Label string
	// Colored counts the instances on which most of its runs found a coloring,
	// Best those on which no setup did better, and Wins those on which all others
	// did worse.
	Colored, Best, Wins int
	MeanRank            float64 // from 1; setups that tie share their ranks
	MeanExcess          float64 // colors over the best setup's, as a share, where it colored
	MeanColors          float64 // of its medians, where it colored
	// These count the seeds on one instance, failed or not, and the failed runs on all.
	FewestSeeds, MostSeeds, Failed int
	// OverNext is what the paired test makes of it and the next in a ranking.
	OverNext Verdict
}

// Seeds gives the seeds on an instance, such as "5" or "3–5".
func (s Performance) Seeds() string {
	if s.FewestSeeds == s.MostSeeds {
		return strconv.Itoa(s.MostSeeds)
	}
	return fmt.Sprintf("%d–%d", s.FewestSeeds, s.MostSeeds)
}

// Ranking is [Scores.Performances] with the paired test of each against the next.
func (s Scores) Ranking() []Performance {
	ranking, tests := s.Performances(), s.pairedTests()
	for i := 1; i < len(ranking); i++ {
		ranking[i-1].OverNext = s.verdict(tests, slices.Index(s.Setups, ranking[i-1].Setup), slices.Index(s.Setups, ranking[i].Setup))
	}
	return ranking
}

// Performances returns one for each setup, best first, or nil without a common instance.
func (s Scores) Performances() []Performance {
	if len(s.instances) == 0 {
		return nil
	}
	ranking := make([]Performance, len(s.Setups))
	for i, label := range Labels(s.Setups) {
		p := Performance{Setup: s.Setups[i], Label: label, FewestSeeds: math.MaxInt}
		for _, scores := range s.instances {
			p.add(scores[i].median, scores)
			seeds := scores[i].runs + scores[i].failed
			p.FewestSeeds = min(p.FewestSeeds, seeds)
			p.MostSeeds = max(p.MostSeeds, seeds)
			p.Failed += scores[i].failed
		}
		p.MeanRank /= float64(len(s.instances))
		p.MeanExcess /= float64(max(1, p.Colored))
		p.MeanColors /= float64(max(1, p.Colored))
		ranking[i] = p
	}
	slices.SortStableFunc(ranking, func(a, b Performance) int { return cmp.Compare(a.MeanRank, b.MeanRank) })
	return ranking
}

// add counts an instance, leaving the means as sums.
func (s *Performance) add(own float64, all []score) {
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
	s.MeanColors += own
	if better == 0 {
		s.Best++
		if equal == 1 {
			s.Wins++
		}
	}
}

// RankingTable lays out [Scores.Ranking].
func (s Scores) RankingTable() *table.Table {
	ranking := table.New("algorithm", "mean rank", "best", "wins", "colored", "mean excess", "seeds", "failed", "against the next")
	ranking.Caption = fmt.Sprintf("Algorithms by their median colors on %s. %s Best counts the instances on which no other did better, "+
		"and wins those on which all others did worse. Excess is over the best median. The last column is from the paired test.",
		english.Plural(s.Instances(), "instance", ""), conditions(s.Setups))
	ranking.Caption = sentences(ranking.Caption, s.Omissions())
	for _, r := range s.Ranking() {
		excess := ""
		if r.Colored > 0 {
			excess = fmt.Sprintf("%.1f%%", 100*r.MeanExcess)
		}
		ranking.Add(append(figures(1, r.Label, fmt.Sprintf("%.2f", r.MeanRank), strconv.Itoa(r.Best), strconv.Itoa(r.Wins), strconv.Itoa(r.Colored),
			excess, r.Seeds(), strconv.Itoa(r.Failed)), table.Text(string(r.OverNext)))...)
	}
	return ranking
}

// RankingRows is [Scores.Ranking] as rows.
func (s Scores) RankingRows() *table.Table {
	t := table.New("algorithm", "solver_version", "params", "effort", "instances", "mean_rank", "best", "wins", "colored", "mean_excess", "fingerprint",
		"min_seeds", "max_seeds", "failed", "against_next")
	for _, r := range s.Ranking() {
		var excess table.Cell
		if r.Colored > 0 {
			excess = table.Float(r.MeanExcess)
		}
		t.Add(table.Text(r.Setup.Algorithm), table.Text(r.Setup.Version), table.Text(r.Setup.Params), table.Text(r.Setup.Effort.String()),
			table.Int(s.Instances()), table.Float(r.MeanRank), table.Int(r.Best), table.Int(r.Wins), table.Int(r.Colored), excess,
			table.Text(r.Setup.Fingerprint), table.Int(r.FewestSeeds), table.Int(r.MostSeeds), table.Int(r.Failed), table.Text(string(r.OverNext)))
	}
	return t
}
