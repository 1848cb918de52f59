package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
)

// files are the paths that one run shares with its program.
type files struct{ graph, start, output string }

var errNoAnswer = errors.New("wrote no answer to " + outputFile)

func (c Command) run(s *solver.Search) error {
	if s.Budget() == 0 && c.uses(budget) {
		return fmt.Errorf("%s takes %s, so its run needs a budget", c.Name, budget)
	}
	for _, pattern := range c.Files {
		if c.matching(pattern) == nil {
			return fmt.Errorf("%s has %q among its files, which matches nothing", c.Name, pattern)
		}
	}
	warm, colors := s.Best()
	if warm != nil && colors <= s.Target() {
		return nil
	}
	dir, err := os.MkdirTemp("", "colorbase-external-")
	if err == nil {
		defer os.RemoveAll(dir)
		dir, err = filepath.Abs(dir)
	}
	if err != nil {
		return fmt.Errorf("make a folder for %s: %w", c.Name, err)
	}
	ctx := s.Context()
	paths := files{filepath.Join(dir, "graph.col"), filepath.Join(dir, "start.txt"), filepath.Join(dir, "coloring.txt")}
	err = paths.writeInputs(ctx, s.Graph(), warm)
	if ctx.Err() != nil {
		return nil
	}
	if err != nil {
		return fmt.Errorf("write the graph for %s: %w", c.Name, err)
	}

	p, err := start(c.expand(s, paths), c.Dir, withoutSecrets(os.Environ()))
	if err != nil {
		return fmt.Errorf("cannot start %s: %w", c.Name, err)
	}
	// The watch ends with the program, and ends it at the target.
	watching, stop := context.WithCancel(ctx)
	var seen []timedAnswer
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		seen = watch(watching, paths.output, s.Graph(), s.Target())
	}()
	end := p.wait(ctx, s.Budget(), watched)
	ended := time.Now()
	stop()
	<-watched
	s.AddCPU(end.cpu)

	last, err := judge(end, paths.output, s.Graph())
	// What it finds beyond the target was not timed, and no other algorithm goes on there.
	if err == nil && (seen == nil || seen[len(seen)-1].coloring.Colors() > s.Target()) {
		seen = append(seen, timedAnswer{last, ended})
	}
	switch {
	// A stop may cut the last coloring short, and a warm start need not be beaten.
	case err == nil, end.stopped && seen != nil, warm != nil && errors.Is(err, errNoAnswer):
		for _, found := range seen {
			s.OfferAt(found.coloring, solver.Origin{}, found.at)
		}
		return nil
	case ctx.Err() != nil:
		return nil
	case end.stderr != "":
		return fmt.Errorf("%s %w; its stderr ends: %s", c.Name, err, end.stderr)
	}
	return fmt.Errorf("%s %w", c.Name, err)
}

// expand returns the arguments with the placeholders filled in.
func (c Command) expand(s *solver.Search, paths files) []string {
	fill := func(word string) string {
		switch word {
		case graphFile:
			return paths.graph
		case outputFile:
			return paths.output
		case seed:
			return strconv.FormatInt(s.Seed(), 10)
		case budget:
			return strconv.FormatFloat(float64(s.Budget())/1e9, 'f', -1, 64)
		case threads:
			return strconv.Itoa(s.Threads())
		case target:
			return strconv.Itoa(s.Target())
		case startFile:
			return paths.start
		}
		if _, isParam := c.Params[word[1:len(word)-1]]; isParam {
			return strconv.FormatFloat(s.Param(word[1:len(word)-1]), 'f', -1, 64)
		}
		return word
	}
	args := make([]string, len(c.Args))
	for i, arg := range c.Args {
		args[i] = braced.ReplaceAllStringFunc(arg, func(word string) string {
			if !fills(arg, word) {
				return word
			}
			return fill(word)
		})
	}
	return args
}

// withoutSecrets drops the variables that may say how to reach the registry.
func withoutSecrets(environment []string) []string {
	return slices.DeleteFunc(environment, func(variable string) bool {
		return strings.HasPrefix(variable, "PG") || strings.HasPrefix(variable, "COLORBASE_") || strings.HasPrefix(variable, "DATABASE_URL=")
	})
}

// judge returns the program's proper coloring, or what it did instead.
func judge(end ending, output string, g *graph.Graph) (graph.Coloring, error) {
	if !end.stopped && end.err != nil {
		return nil, fmt.Errorf("crashed (%w)", end.err)
	}
	coloring, err := readAnswer(output, g)
	if err != nil && end.stopped {
		return nil, fmt.Errorf("was stopped at its budget and %w", err)
	}
	return coloring, err
}

func readAnswer(path string, g *graph.Graph) (graph.Coloring, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errNoAnswer
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("left something other than a file at %s", outputFile)
	case err == nil && info.Size() == 0 && g.Vertices() > 0:
		return nil, errNoAnswer
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("left an answer that cannot be opened: %w", err)
	}
	defer file.Close()
	answer, err := format.ReadColoring(file, g, nil, format.ColoringOptions{Name: outputFile})
	if err != nil {
		return nil, fmt.Errorf("gave an unreadable answer: %w", err)
	}
	if err := g.Verify(answer.Coloring); err != nil {
		return nil, fmt.Errorf("gave a false answer: %w", err)
	}
	return answer.Coloring, nil
}

// writeInputs leaves the start empty for a cold run.
func (f files) writeInputs(ctx context.Context, g *graph.Graph, warm graph.Coloring) error {
	write := func(path string, content func(io.Writer) error) error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		return errors.Join(content(cancellable{ctx, file}), file.Close())
	}
	return errors.Join(
		write(f.graph, func(w io.Writer) error { return format.WriteGraph(w, g, nil, format.DIMACS) }),
		write(f.start, func(w io.Writer) error { return format.WriteColoring(w, warm, nil, format.ListLayout) }),
	)
}

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Writer.Write(p)
}
