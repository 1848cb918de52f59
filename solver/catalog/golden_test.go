package catalog_test

import (
	"cmp"
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/fixture"
)

var update = flag.Bool("update", false, "write the golden results of each algorithm whose Version is new")

// goldenIterations are enough for each algorithm to get past its start, in a fraction of a second.
var goldenIterations = map[string]int64{
	"auto": 400_000, "tabucol": 100_000, "partialcol": 100_000, "head": 100_000, "weighting": 100_000,
	"conflict": 100_000, "anneal": 100_000, "extract": 400_000, "symmetry": 1000, "sat": 500, "fractional": 1000,
	"vector-sdp": 60, "kms": 60,
}

// goldenResults describes all that an algorithm finds on a few graphs: a changed move shows in the digest,
// or in the iterations that were made.
func goldenResults(t *testing.T, a solver.Algorithm) string {
	var text strings.Builder
	for _, c := range []struct {
		name string
		g    *graph.Graph
	}{
		{"random", fixture.Random(t, 150, 0.5, 1)},
		{"sparse", fixture.Random(t, 400, 0.03, 2)},
		{"queen", fixture.Queen(t, 11)},
		{"tower", fixture.Shuffled(t, fixture.Tower(t, 3, 2, 3), 20, 3)},
	} {
		digest := crc32.NewIEEE()
		r := solve(t.Context(), t, a, c.g, solver.Options{
			Seed: 1, Iterations: cmp.Or(goldenIterations[a.Name], 200),
			OnImprovement: func(i solver.Improvement) { fmt.Fprintln(digest, i.Member, i.Rounding, i.Coloring) },
		})
		fmt.Fprintf(&text, "%s: %d colors, bound %d, %d iterations, colorings %08x\n", c.name, r.Best.Colors, r.Bound.Colors, r.Iterations, digest.Sum32())
	}
	return text.String()
}

// "colorbase replay" repeats a run from its seed and iteration count, if the algorithm still has the run's Version.
func TestResultsChangeOnlyWithTheVersion(t *testing.T) {
	if testing.Short() {
		t.Skip("one thread has no races")
	}
	eachAlgorithm(t, func(t *testing.T, a solver.Algorithm) {
		t.Parallel()
		path, heading := filepath.Join("testdata", a.Name+".golden"), "version "+a.Version+"\n"
		got := heading + goldenResults(t, a)
		want, err := os.ReadFile(path)
		switch {
		case got == string(want):
		case strings.HasPrefix(string(want), heading):
			t.Errorf("the results have changed, so %s needs a new Version.\ngot:\n%swant:\n%s", a.Name, got, want)
		case *update:
			if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		default:
			t.Errorf("%s has no results for this Version (%v); run: go test ./solver/catalog -run Version -update", path, err)
		}
	})
}
