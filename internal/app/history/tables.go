package history

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// figures returns a row: some names, then figures.
func figures(names int, texts ...string) []table.Cell {
	row := make([]table.Cell, len(texts))
	for i, text := range texts {
		row[i] = table.Figure(text)
		if i < names {
			row[i] = table.Text(text)
		}
	}
	return row
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}

// conditions says what runs a table is made of.
func conditions(setups []Setup) string {
	var versions []string
	for _, s := range setups {
		if version := s.Algorithm + " version " + s.FullVersion(); !slices.Contains(versions, version) {
			versions = append(versions, version)
		}
	}
	return fmt.Sprintf("Cold runs (%s) of %s.", DescribeEfforts(Efforts(setups)), strings.Join(versions, ", "))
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

// RoundingTable lays out the rows of [Roundings], of which there must be some.
func RoundingTable(ctx context.Context, db table.Querier, setups []Setup, instanceIDs []int64) (*table.Table, error) {
	s := table.New("instance", "algorithm", "runs").Group("colors", "sector", "piercing", "saved").Group("seconds", "relax", "sector", "piercing").
		Group("ties", "runs", "sooner", "gained").Group("dates", "first", "last")
	rows, _ := db.Query(ctx, `SELECT instance, array_position($1, setup_id) - 1 AS place, runs,
			sector_colors, piercing_colors, colors_saved, relax_seconds, sector_seconds, piercing_seconds,
			ties, coalesce(piercing_sooner::text, ''), coalesce(round(seconds_gained::numeric, 3)::text, ''), first_run_at, last_run_at
		FROM rounding_results WHERE setup_id = ANY ($1) AND `+among("$2")+`
		ORDER BY lower(instance), instance, place`, SetupIDs(setups), instanceIDs)
	labels := Labels(setups)
	var shown []Setup
	var instance, sooner, gained string
	var place, runs, ties int
	var sector, piercing, saved, relaxTime, sectorTime, piercingTime float64
	var first, last time.Time
	columns := []any{&instance, &place, &runs, &sector, &piercing, &saved, &relaxTime, &sectorTime, &piercingTime, &ties, &sooner, &gained, &first, &last}
	_, err := pgx.ForEachRow(rows, columns, func() error {
		if !slices.Contains(shown, setups[place]) {
			shown = append(shown, setups[place])
		}
		s.Rows = append(s.Rows, figures(2, instance, labels[place], strconv.Itoa(runs),
			fmt.Sprintf("%.2f", sector), fmt.Sprintf("%.2f", piercing), fmt.Sprintf("%.2f", saved),
			seconds(relaxTime), seconds(sectorTime), seconds(piercingTime),
			strconv.Itoa(ties), sooner, gained, first.Format(time.DateOnly), last.Format(time.DateOnly)))
		return nil
	})
	if err != nil {
		return s, fmt.Errorf("compare the roundings: %w", err)
	}
	if len(s.Rows) == 0 {
		return s, errors.New(`none of these runs applied the two roundings; "colorbase bench --algorithm 2sdp" makes some`)
	}
	s.Caption = "Sector against piercing rounding, as means over the runs. In a tie both end with the same colors: sooner counts the ties " +
		"in which piercing got there first, and gained is its mean lead in seconds. " + conditions(shown)
	return s, nil
}
