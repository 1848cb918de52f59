package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
)

var headConflicts = regexp.MustCompile(`nb conflicted edges: (\d+)`)

// theirs returns the TabuCol of the authors' HEAD, and a function that removes
// the file it reads.
func (b *bench) theirs(binary string, g *graph.Graph, k int) (contender, func(), error) {
	// HEAD has room for only a short path, so it runs beside the file.
	const file = "graph.col"
	binary, err := filepath.Abs(binary)
	if err != nil {
		return nil, nil, err
	}
	var text bytes.Buffer
	if err := format.WriteGraph(&text, g, nil, format.DIMACS); err != nil {
		return nil, nil, err
	}
	dir, err := os.MkdirTemp("", "solverbench")
	if err != nil {
		return nil, nil, err
	}
	cleanUp := func() { _ = os.RemoveAll(dir) }
	if err := os.WriteFile(filepath.Join(dir, file), text.Bytes(), 0o600); err != nil {
		cleanUp()
		return nil, nil, err
	}
	return func(seed, moves int64) (trial, error) {
		// -t comes first because it overrides a count of 30000 that came before it.
		cmd := exec.CommandContext(b.ctx, binary, "-t", "-q",
			"-i", strconv.FormatInt(moves, 10), "-d", strconv.FormatInt(seed, 10), file, strconv.Itoa(k))
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		if err != nil {
			return trial{}, fmt.Errorf("run %s: %w", binary, err)
		}
		match := headConflicts.FindSubmatch(output)
		if match == nil {
			return trial{}, fmt.Errorf("%s printed no count of conflicts: is it the authors' HEAD?", binary)
		}
		conflicts, err := strconv.Atoi(string(match[1]))
		return trial{conflicts, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()}, err
	}, cleanUp, nil
}
