package format

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// archive accounts for the files of a zip or tar archive. Each is a graph, or is passed over for a reason.
type archive struct {
	pattern string   // of the files to take, or ""
	graphs  []string // the files that were read
	others  []string // passed over by name, and not yet told of
	failed  []failedFile
	notes   []string
}

type failedFile struct {
	path string
	err  error
}

func (a *archive) wants(file string) bool {
	name := path.Base(file)
	if strings.HasPrefix(name, ".") || strings.Contains(file, "__MACOSX/") {
		return false
	}
	wanted := !IsPaperwork(name) && !sideFile.MatchString(name)
	if a.pattern != "" {
		wanted = slices.ContainsFunc([]string{file, path.Clean(file), name}, func(spelled string) bool {
			matches, _ := path.Match(a.pattern, spelled) // a name need not be a good pattern
			return matches || spelled == a.pattern
		})
	}
	if !wanted {
		a.others = append(a.others, intake.Excerpt(file))
	}
	return wanted
}

// sideFile matches what SuiteSparse, KONECT and Network Repository say of a graph's vertices.
var sideFile = regexp.MustCompile(`(?i)^ent\.|_(coords?|nodename|node_labels|node_attributes)\.(mtx|txt)$|\.(node_labels|node_attrs|types|names|labels)$`)

// record notes how the reading of a file ended.
func (a *archive) record(file string, err error) {
	switch {
	case err == nil:
		a.graphs = append(a.graphs, file)
	case errors.Is(err, errProse):
		a.notes = append(a.notes, fmt.Sprintf("passed over %s in the archive: it is a description; --member reads it all the same", intake.Excerpt(file)))
	default:
		a.failed = append(a.failed, failedFile{file, err})
	}
}

// finish refuses the archive for a file that is neither a graph nor goes with one.
func (a *archive) finish(graphs int64) error {
	for _, f := range a.failed {
		i := slices.IndexFunc(a.graphs, func(graph string) bool { return goesWith(f.path, graph) })
		if i < 0 && len(a.graphs)+len(a.failed) > 1 {
			return intake.InFile(intake.Excerpt(f.path), withAdvice(f.err, "--member takes one file of the archive"))
		} else if i < 0 {
			return intake.InFile(intake.Excerpt(f.path), f.err)
		}
		a.notes = append(a.notes, fmt.Sprintf("passed over %s, which goes with %s and is no graph: %.200v",
			intake.Excerpt(f.path), intake.Excerpt(a.graphs[i]), f.err))
	}
	switch {
	case graphs > 0:
		return nil
	case a.pattern != "":
		return fmt.Errorf("the archive has no file %s for --member, only %.400s", intake.Excerpt(a.pattern), strings.Join(a.others, ", "))
	}
	return errors.New("the archive holds no graph file")
}

func withAdvice(err error, advice string) error {
	line, cause := intake.SplitLine(err)
	return intake.AtLine(line, fmt.Errorf("%w; %s", cause, advice))
}

// rightHandSide matches the end of the name of a vector that SuiteSparse ships beside a matrix.
var rightHandSide = regexp.MustCompile(`^_[bxc]\.mtx$`)

// goesWith reports whether a file is named after a graph's, and not like another graph.
func goesWith(file, graph string) bool {
	rest, named := strings.CutPrefix(path.Base(file), Stem(graph))
	if !named || rest == "" || !strings.ContainsAny(rest[:1], "._-") {
		return false
	}
	return hasEnding(file, "", ".txt", ".dat") && !hasEnding(graph, ".txt", ".dat") || rightHandSide.MatchString(rest)
}

// moveNotesTo tells a report what has been passed over since the last one.
func (a *archive) moveNotesTo(r *Report) {
	if a.others != nil && a.pattern == "" {
		r.Notes = append(r.Notes, fmt.Sprintf("passed over %.400s in the archive: not a graph, by its name", strings.Join(a.others, ", ")))
	}
	r.Notes = append(r.Notes, a.notes...)
	a.others, a.notes = nil, nil
}

var errProse = errors.New("this is a description, not a graph")
