package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
)

// repair is a problem that a retraction mends.
type repair struct {
	fault   fault
	id      int64 // of the row at fault
	problem string
}

type fault int

const (
	falseBound fault = iota
	falseColoring
	falseAngles // of a coloring
	falseCircle
	falseRun
	falseSummary // what triggers derive from the records
)

// resummarize derives an instance's standing, and what each record beat, anew.
var resummarize = []string{
	`UPDATE colorings c SET previous_colors = (SELECT min(colors) FROM colorings WHERE instance_id = @id AND colors > c.colors) WHERE instance_id = @id`,
	`SELECT lock_standing(@id)`,
	`UPDATE standings SET (colors, lower_bound) = (` + trueStanding + `) WHERE instance_id = @id`,
}

func (r repair) apply(ctx context.Context, a amendment) error {
	switch r.fault {
	case falseBound:
		_, err := a.Exec(ctx, `SELECT judge_bound($1, $2)`, r.id, strings.TrimPrefix(r.problem, fmt.Sprintf("bound %d: ", r.id)))
		return err
	case falseRun:
		return a.setRetracted(ctx, []int64{r.id}, true, r.problem)
	case falseCircle:
		return a.run(ctx, "repair", r.problem, pgx.NamedArgs{"circle": r.id}, `DELETE FROM circles WHERE id = @circle`)
	case falseAngles:
		return a.run(ctx, "repair", r.problem, pgx.NamedArgs{"coloring": r.id}, `UPDATE colorings SET angles = NULL WHERE id = @coloring`)
	case falseColoring:
		// A run that started from it would pass for a cold one.
		return a.run(ctx, "retract coloring", r.problem, pgx.NamedArgs{"coloring": r.id}, append([]string{
			`UPDATE runs SET start_coloring_id = NULL, retracted_at = now() WHERE instance_id = @id AND start_coloring_id = @coloring`,
			`DELETE FROM colorings WHERE id = @coloring`,
		}, resummarize...)...)
	}
	return a.run(ctx, "repair", r.problem, nil, resummarize...)
}
