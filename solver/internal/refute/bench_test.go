package refute

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/cdcl"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

// BenchmarkAgainstCaDiCaL gives both solvers the formula that sat makes. Ours
// keeps its proof; CaDiCaL keeps none, but has to read the formula.
func BenchmarkAgainstCaDiCaL(b *testing.B) {
	const limit = 30 * time.Second
	if _, err := exec.LookPath("cadical"); err != nil {
		b.Skip(err)
	}
	var logRatios, counted float64
	for _, c := range []struct {
		file   string
		colors int
	}{
		{"dimacs/myciel5.col", 5}, {"dimacs/1-Insertions_4.col", 4}, {"dimacs/4-Insertions_3.col", 3},
		{"dimacs/3-FullIns_5.col", 7}, {"dimacs/4-FullIns_5.col", 8}, {"dimacs/queen9_9.col", 9}, {"dimacs/queen9_9.col", 10},
		{"dimacs/DSJC125.5.col", 12}, {"dimacs/DSJC250.1.col", 5}, {"dimacs/DSJC250.5.col", 13}, {"dimacs/DSJC500.1.col", 6},
		{"dimacs/DSJC1000.1.col", 6}, {"dimacs/flat300_28_0.col", 14}, {"dimacs/le450_15a.col", 15}, {"dimacs/le450_15b.col", 15},
		{"dimacs/school1.col", 14}, {"dimacs/wap05a.col", 50},
		{"applied/uta-s-92.stu", 27}, {"applied/uta-s-92.stu", 28}, {"applied/uta-s-92.stu", 29},
		{"applied/car-s-91.stu", 24}, {"applied/car-s-91.stu", 25}, {"applied/Wiki-Vote.col", 18},
		{"applied/qwhdec.order30.holes316.1.col", 30}, {"applied/qwhdec.order33.holes381.bal.1.col", 33},
		{"applied/qwhdec.order40.holes528.1.col", 40},
	} {
		b.Run(fmt.Sprintf("%s/%d", filepath.Base(c.file), c.colors), func(b *testing.B) {
			doc, err := format.ReadFile(corpus.Path(b, c.file+".gz"))
			if err != nil {
				b.Fatal(err)
			}
			f, verdict, ours := timeOurs(b, doc.Graph, c.colors, limit)
			theirVerdict, theirs := timeCaDiCaL(b, doc.Graph, f, limit)
			if verdict != theirVerdict && verdict != cdcl.Unknown && theirVerdict != cdcl.Unknown {
				b.Fatalf("our verdict is %d, and CaDiCaL's %d", verdict, theirVerdict)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours.Seconds(), "s")
			b.ReportMetric(theirs.Seconds(), "cadical-s")
			if theirs >= 100*time.Millisecond {
				logRatios, counted = logRatios+math.Log(ours.Seconds()/theirs.Seconds()), counted+1
			}
		})
	}
	fmt.Printf("Geometric mean of our time over CaDiCaL's, on the %.0f that take it 0.1 s or more: %.2f\n", counted, math.Exp(logRatios/counted))
}

func timeOurs(b *testing.B, g *graph.Graph, colors int, limit time.Duration) (f *formula, verdict cdcl.Verdict, spent time.Duration) {
	_, err := solver.Solve(b.Context(), solver.Algorithm{Run: func(s *solver.Search) error {
		prepared, pace := preprocess.Run(s), preprocess.NewPace(s)
		a := &attempt{search: s, prepared: prepared, pace: pace, colors: colors}
		if err := a.reduce(); err != nil {
			return err
		}
		part := a.reduced.parts[len(a.reduced.parts)-1]
		f = newFormula(a.reduced.Graph, part, a.reduced.anchor(part, prepared.Clique(), pace), colors, pace)
		began, problem := time.Now(), f.problem()
		problem.Room = func(int64) bool { return true }
		sat := cdcl.New(problem, s.Rand(0))
		verdict = sat.Solve(pace, math.MaxInt64/2)
		spent = time.Since(began)
		b.ReportMetric(float64(sat.Conflicts()), "conflicts")
		return nil
	}}, g, solver.Options{Budget: limit})
	if err != nil {
		b.Fatal(err)
	}
	return f, verdict, spent
}

func timeCaDiCaL(b *testing.B, g *graph.Graph, f *formula, limit time.Duration) (cdcl.Verdict, time.Duration) {
	whole := &bound.Refutation{Vertices: f.vertices, Ordered: f.ordered}
	for _, clique := range f.cliques {
		for _, v := range clique {
			whole.Cliques = append(whole.Cliques, f.vertices[v])
		}
	}
	file, err := os.Create(filepath.Join(b.TempDir(), "formula.cnf"))
	if err != nil {
		b.Fatal(err)
	}
	if err := errors.Join(bound.WriteCNF(file, g, bound.Bound{Colors: int(f.colors) + 1, Refutation: whole}), file.Close()); err != nil {
		b.Fatal(err)
	}
	began, cadical := time.Now(), exec.Command("cadical", "-q", "-n", "-t", fmt.Sprint(limit.Seconds()), file.Name())
	_ = cadical.Run() // its verdict is its exit code
	return map[int]cdcl.Verdict{10: cdcl.Satisfiable, 20: cdcl.Unsatisfiable}[cadical.ProcessState.ExitCode()], time.Since(began)
}
