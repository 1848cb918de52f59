package coloring

import (
	"slices"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/solver/recolor"
)

func triangle(t *testing.T) Job {
	t.Helper()
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 0, V: 2}})
	if err != nil {
		t.Fatal(err)
	}
	dsatur, err := catalog.Builtin().Lookup("dsatur")
	if err != nil {
		t.Fatal(err)
	}
	return Job{Graph: g, Labels: []string{"art", "bio", "law"}, Algorithm: dsatur, Options: solver.Options{Budget: time.Hour}}
}

func TestSolveNumbersTheColorsFromOne(t *testing.T) {
	job := triangle(t)
	heard := 0
	answer, err := job.Solve(t.Context(), func(colors, _ int) { heard = colors })
	if err != nil || heard != 3 {
		t.Fatalf("heard of %d colors, with %v", heard, err)
	}
	want := []table.Cell{table.Int(3), table.Text("law"), table.Int(3)}
	if got := answer.Table(job.Labels).Rows[2]; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestRepairKeepsTheNamesOfTheColors(t *testing.T) {
	job := triangle(t)
	old := &format.ColoringDocument{Coloring: graph.Coloring{0, 1, recolor.NoColor}, Names: []string{"Mon", "Tue"}}
	answer, report, err := job.Repair(t.Context(), old)
	want := []string{"Moved no vertex. Added 1 color, as fewer cannot do.", "  law: new, 3"}
	if err != nil || !slices.Equal(report, want) {
		t.Fatalf("got %q and %v", report, err)
	}
	if got := answer.Table(job.Labels).Rows[2][2]; got != table.Text("3") {
		t.Errorf("among names, the new color is %#v", got)
	}
	if got := job.Prove(t.Context(), answer).LowerBound; got != 3 {
		t.Errorf("the lower bound is %d", got)
	}
}

func TestNewColorsCountOnFromTheHighestNumber(t *testing.T) {
	for want, names := range map[string][]string{"1": nil, "3": {"Mon", "Tue"}, "11": {"10", "4"}, "8": {"7.5", "late"}} {
		if got := withNewColors(names, 1); got[len(got)-1] != want {
			t.Errorf("got %q, want %q at the end", got, want)
		}
	}
}

func TestChangesTellMovedFromNew(t *testing.T) {
	lines, moved := Changes(graph.Coloring{0, 0, recolor.NoColor}, graph.Coloring{0, 1, 0}, nil, nil)
	if !slices.Equal(lines, []string{"2: 1 -> 2", "3: new, 1"}) || moved != 1 {
		t.Errorf("got %q, of which %d moved", lines, moved)
	}
}
