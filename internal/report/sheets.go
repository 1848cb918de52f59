package report

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/setup"
	"github.com/colorbase/colorbase/internal/sheet"
	"github.com/colorbase/colorbase/internal/table"
)

func cells(texts ...string) []sheet.Cell {
	row := make([]sheet.Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// conditions says what runs a sheet is made of.
func conditions(setups []setup.Setup) string {
	var versions []string
	for _, s := range setups {
		if version := s.Algorithm + " version " + s.Version; !slices.Contains(versions, version) {
			versions = append(versions, version)
		}
	}
	return fmt.Sprintf("Cold runs (%s) of %s.", setup.Describe(setup.Efforts(setups)), strings.Join(versions, ", "))
}

// Sheet lays the comparison out with some stats for each setup. The best of each
// in a row is bold.
func (c Comparison) Sheet(stats Stats) sheet.Sheet {
	s := sheet.Sheet{
		Caption: c.caption(stats),
		Columns: []sheet.Column{{Name: "instance", Left: true}, {Name: "vertices"}, {Name: "edges"}, {Name: "bound"}, {Name: "record"}},
	}
	cited := slices.ContainsFunc(c.Rows, func(r Row) bool { return r.Published > 0 })
	if cited {
		s.Columns = append(s.Columns, sheet.Column{Name: "published"})
		s.Caption += " Published values are not verified."
	}
	for _, label := range setup.Labels(c.Setups) {
		for _, stat := range stats {
			s.Columns = append(s.Columns, sheet.Column{Group: label, Name: string(stat)})
		}
	}
	for _, r := range c.Rows {
		row := cells(r.Instance, strconv.Itoa(r.Vertices), strconv.Itoa(r.Edges), count(r.LowerBound), count(r.Record))
		if cited {
			row = append(row, sheet.Cell{Text: count(r.Published)})
		}
		for _, result := range r.Results {
			for _, stat := range stats {
				cost := stat.cost(result)
				beaten := slices.ContainsFunc(r.Results, func(o Result) bool { return stat.cost(o) != 0 && stat.cost(o) < cost })
				row = append(row, sheet.Cell{Text: stat.text(result), Bold: cost != 0 && !beaten && len(c.Setups) > 1})
			}
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}

func (c Comparison) caption(stats Stats) string {
	caption := "Colors by instance. " + conditions(c.Setups)
	if slices.Contains(stats, Hits) {
		caption += " Hits are the runs that reached the minimum."
	}
	if !slices.Contains(stats, Seconds) {
		return caption
	}
	var models []string
	for _, row := range c.Rows {
		for _, r := range row.Results {
			if r.Hits > 0 && !slices.Contains(models, r.CPUModel) {
				models = append(models, r.CPUModel)
			}
		}
	}
	caption += " Time is the median seconds to the minimum"
	switch slices.Sort(models); len(models) {
	case 0:
		return caption + "."
	case 1:
		return caption + ", on " + models[0] + "."
	}
	return caption + ", on unlike processors: " + strings.Join(models, ", ") + "."
}

// RankingSheet lays out [Scores.Ranking].
func (s Scores) RankingSheet() sheet.Sheet {
	ranking := sheet.Sheet{
		Caption: fmt.Sprintf("Algorithms by their median colors on %s. %s Best counts the instances on which no other did better, "+
			"and wins those on which all others did worse. Excess is over the best median.", counted(s.Instances(), "instance"), conditions(s.Setups)),
		Columns: []sheet.Column{
			{Name: "algorithm", Left: true}, {Name: "mean rank"}, {Name: "best"}, {Name: "wins"}, {Name: "colored"}, {Name: "mean excess"},
		},
	}
	for _, r := range s.Ranking() {
		excess := ""
		if r.Colored > 0 {
			excess = fmt.Sprintf("%.1f%%", 100*r.MeanExcess)
		}
		ranking.Rows = append(ranking.Rows, cells(r.Label, fmt.Sprintf("%.2f", r.MeanRank),
			strconv.Itoa(r.Best), strconv.Itoa(r.Wins), strconv.Itoa(r.Colored), excess))
	}
	return ranking
}

// RankingTable is [Scores.Ranking] as rows.
func (s Scores) RankingTable() *table.Table {
	t := table.New("algorithm", "solver_version", "params", "effort", "instances", "mean_rank", "best", "wins", "colored", "mean_excess")
	for _, r := range s.Ranking() {
		var excess table.Cell
		if r.Colored > 0 {
			excess = table.Float(r.MeanExcess)
		}
		t.Add(table.Text(r.Setup.Algorithm), table.Text(r.Setup.Version), table.Text(r.Setup.Params), table.Text(r.Setup.Effort.String()),
			table.Int(s.Instances()), table.Float(r.MeanRank), table.Int(r.Best), table.Int(r.Wins), table.Int(r.Colored), excess)
	}
	return t
}

// RoundingSheet lays out the rows of [Roundings], of which there must be some.
func RoundingSheet(ctx context.Context, db table.Querier, setups []setup.Setup, instanceIDs []int64) (sheet.Sheet, error) {
	s := sheet.Sheet{Columns: []sheet.Column{
		{Name: "instance", Left: true}, {Name: "algorithm", Left: true}, {Name: "runs"},
		{Group: "colors", Name: "sector"}, {Group: "colors", Name: "piercing"}, {Group: "colors", Name: "saved"},
		{Group: "seconds", Name: "relax"}, {Group: "seconds", Name: "sector"}, {Group: "seconds", Name: "piercing"},
	}}
	rows, _ := db.Query(ctx, `SELECT instance, array_position($1, setup_id) - 1 AS place, runs,
			sector_colors, piercing_colors, colors_saved, relax_seconds, sector_seconds, piercing_seconds
		FROM rounding_results WHERE setup_id = ANY ($1) AND `+setup.Among("$2")+`
		ORDER BY lower(instance), instance, place`, setup.IDs(setups), instanceIDs)
	labels := setup.Labels(setups)
	var shown []setup.Setup
	var instance string
	var place, runs int
	var sector, piercing, saved, relaxTime, sectorTime, piercingTime float64
	_, err := pgx.ForEachRow(rows, []any{&instance, &place, &runs, &sector, &piercing, &saved, &relaxTime, &sectorTime, &piercingTime}, func() error {
		if !slices.Contains(shown, setups[place]) {
			shown = append(shown, setups[place])
		}
		s.Rows = append(s.Rows, cells(instance, labels[place], strconv.Itoa(runs),
			fmt.Sprintf("%.2f", sector), fmt.Sprintf("%.2f", piercing), fmt.Sprintf("%.2f", saved),
			seconds(relaxTime), seconds(sectorTime), seconds(piercingTime)))
		return nil
	})
	if err != nil {
		return s, fmt.Errorf("compare the roundings: %w", err)
	}
	if len(s.Rows) == 0 {
		return s, errors.New(`none of these runs applied the two roundings; "colorbase bench --algorithm 2sdp" makes some`)
	}
	s.Caption = "Sector against piercing rounding, as means over the runs. " + conditions(shown)
	return s, nil
}
