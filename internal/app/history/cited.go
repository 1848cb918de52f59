package history

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Cited is what a source reports of an algorithm, as a column of a comparison.
type Cited struct {
	Label   string                 // the algorithm, with the number of the source
	results map[string]citedResult // by instance
	timed   bool
}

type citedResult struct {
	colors  int
	printed string // which may be a range
	seconds string
}

// Cite adds the published results on the comparison's instances: those of the named
// algorithms, or with nil of all. With nil, the 2SDP paper's are added only if a setup is a 2SDP.
func (c *Comparison) Cite(ctx context.Context, db table.Querier, algorithms []string) error {
	instances := make([]string, len(c.Rows))
	for i, r := range c.Rows {
		instances[i] = r.Instance
	}
	rows, _ := db.Query(ctx, `SELECT algorithm, citation, instance, colors, coalesce(printed, colors::text), seconds FROM published_results
		WHERE instance_id IS NOT NULL AND instance = ANY ($1) AND ($2::text[] IS NULL AND ($3 OR NOT shipped) OR algorithm = ANY ($2))
		ORDER BY array_position($2, algorithm), lower(algorithm), algorithm, citation`, instances, algorithms,
		slices.ContainsFunc(c.Setups, func(s Setup) bool { return strings.HasPrefix(s.Algorithm, "2sdp") }))
	var algorithm, source, instance, printed string
	var colors int
	var taken *float64
	var found, sources, credits []string
	_, err := pgx.ForEachRow(rows, []any{&algorithm, &source, &instance, &colors, &printed, &taken}, func() error {
		if !slices.Contains(sources, source) {
			sources = append(sources, source)
			credits = append(credits, fmt.Sprintf("[%d] %s", len(sources), strings.TrimSuffix(source, ".")))
		}
		label := fmt.Sprintf("%s [%d]", algorithm, slices.Index(sources, source)+1)
		if len(c.Cited) == 0 || c.Cited[len(c.Cited)-1].Label != label {
			c.Cited = append(c.Cited, Cited{Label: label, results: map[string]citedResult{}})
			found = append(found, algorithm)
		}
		column := &c.Cited[len(c.Cited)-1]
		result := citedResult{colors: colors, printed: printed}
		if taken != nil {
			column.timed = true
			result.seconds = strconv.FormatFloat(math.Round(*taken*1000)/1000, 'f', -1, 64)
		}
		column.results[instance] = result
		return nil
	})
	if err != nil {
		return postgres.Wrap("read the published results", err)
	}
	for _, name := range algorithms {
		if !slices.Contains(found, name) {
			return fmt.Errorf(`%q has no published result on these instances; "colorbase published list --results" shows what there is`, name)
		}
	}
	if credits != nil {
		c.credits = "Cited and not verified, with any times from their own machines: " + strings.Join(credits, "; ") + "."
	}
	return nil
}

// mean returns "" unless each of the rows has a result that is one whole number.
func (c Cited) mean(rows []Row) string {
	results := make([]Result, len(rows))
	for i, r := range rows {
		if cited := c.results[r.Instance]; cited.printed == strconv.Itoa(cited.colors) {
			results[i].Min = cited.colors
		}
	}
	return Min.mean(results)
}
