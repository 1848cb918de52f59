package paper

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
	"github.com/colorbase/colorbase/store"
)

const tag = "paper"

// Files lists the DIMACS graphs that a plan needs.
type Files struct {
	Missing []string // names of those that were not found
	found   []file
}

type file struct {
	name, path string
	vertices   int // according to the paper
}

// FindFiles looks in dir for each graph of the plan's tables, as NAME.col with or
// without further endings such as .gz or .b. It is an error to find none of them.
func FindFiles(dir string, plan Plan) (Files, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Files{}, fmt.Errorf("look for the DIMACS files: %w", err)
	}
	var files Files
	wanted := wantedFiles(plan)
	for _, f := range wanted {
		i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(e.Name()+".", f.name+".col.") })
		if i < 0 {
			files.Missing = append(files.Missing, f.name)
			continue
		}
		f.path = filepath.Join(dir, entries[i].Name())
		files.found = append(files.found, f)
	}
	if len(wanted) > 0 && len(files.found) == 0 {
		return Files{}, fmt.Errorf("%s holds none of the paper's graphs, such as %s.col or %[2]s.col.gz", dir, wanted[0].name)
	}
	return files, nil
}

func wantedFiles(plan Plan) []file {
	var wanted []file
	want := func(experiment int, f file) {
		if plan.has(experiment) && !slices.Contains(wanted, f) {
			wanted = append(wanted, f)
		}
	}
	for _, g := range printed.Table1 {
		want(1, file{name: g.Name, vertices: g.Vertices})
	}
	for _, g := range printed.Table2 {
		want(2, file{name: g.Name, vertices: g.Vertices})
	}
	return wanted
}

// registerFiles returns the instances by the paper's names, which in the registry
// may be only aliases.
func (l Lab) registerFiles(ctx context.Context, files Files) (map[string]store.Instance, error) {
	instances := map[string]store.Instance{}
	for _, f := range files.found {
		document, err := format.ReadFile(f.path)
		if err != nil {
			return nil, err
		}
		if n := document.Graph.Vertices(); n != f.vertices {
			return nil, fmt.Errorf("%s has %d vertices, but the paper's %s has %d", f.path, n, f.name, f.vertices)
		}
		registered, err := l.Store.Register(ctx, store.Entry{Name: f.name, Graph: document.Graph, Tags: []string{tag}, Source: f.path})
		if err != nil {
			return nil, fmt.Errorf("register %s: %w", f.path, err)
		}
		instances[f.name] = registered.Instance
	}
	return instances, nil
}

// registerPlanted returns the given number of graphs for each density in turn.
// They have the names that the generate command would give them.
func (l Lab) registerPlanted(ctx context.Context, parts, graphs int) ([]store.Instance, error) {
	var instances []store.Instance
	for _, density := range densities {
		for seed := int64(1); seed <= int64(graphs); seed++ {
			n, p := parts*partSize, float64(density)/100
			g, err := generate.Planted(n, parts, p, seed)
			if err != nil {
				return nil, err
			}
			name := fmt.Sprintf("planted-%d-%d-%g-s%d", n, parts, p, seed)
			registered, err := l.Store.Register(ctx, store.Entry{Name: name, Graph: g, Tags: []string{tag}, Source: "generated as " + name})
			if err != nil {
				return nil, fmt.Errorf("register %s: %w", name, err)
			}
			instances = append(instances, registered.Instance)
		}
	}
	return instances, nil
}

// Experiment 3 has graphs of these many parts, at densities in whole percent.
var (
	partCounts = []int{5, 9}
	densities  = []int{5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95}
)

const partSize = 100
