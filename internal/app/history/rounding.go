package history

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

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
