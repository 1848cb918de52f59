// Package external runs another program as a coloring algorithm.
//
// The program is given a DIMACS file and writes a coloring to another file. Its
// answer is verified like any other. docs/external-solvers.md is the user's view.
package external

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/colorbase/colorbase/solver"
)

// Command defines an algorithm as an argument list, which no shell reads.
type Command struct {
	Name    string
	Version string
	// Args is the program and its arguments, with the placeholders {graph} and
	// {output}, and optionally {seed}, {budget} in seconds, {threads}, {target}, {start}
	// and the names of the parameters.
	Args []string
	// Params holds the default of each parameter.
	Params solver.Params
	// Files, unless nil, are globs for the files and folders that make up the program.
	// Otherwise it is taken to consist of the files that Args name.
	Files []string
	// Dir is the program's working directory, against which a relative program
	// path is resolved. If empty it is this process's.
	Dir string
}

const (
	graphFile  = "{graph}"
	outputFile = "{output}"
	seed       = "{seed}"
	budget     = "{budget}"
	threads    = "{threads}"
	target     = "{target}"
	startFile  = "{start}"
)

var (
	// Misspellings are looked for only of these placeholders. The others are
	// too near to words that scripts put in braces.
	spellChecked = []string{graphFile, outputFile, seed, budget, threads}
	placeholders = append(slices.Clip(spellChecked), target, startFile)
	validParam   = regexp.MustCompile(`^[A-Za-z]\w*$`)
	// braced takes a dollar sign along, so that ${seed} is left to a script.
	braced     = regexp.MustCompile(`\$?\{\w+\}`)
	optionName = regexp.MustCompile(`^[\w-]+=`)
	validName  = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._+-]*$`)
)

// Check returns nil if the definition is complete. It does not look for the
// program, which need only exist on the machines that run it.
func (c Command) Check() error {
	switch {
	case !validName.MatchString(c.Name):
		return fmt.Errorf("name %q must start with a letter or digit, and hold only those and . _ + -", c.Name)
	case strings.TrimSpace(c.Version) == "":
		return errors.New("version is missing; it tells the runs of one build of the program from another's")
	case len(c.Args) == 0 || c.Args[0] == "":
		return fmt.Errorf(`command is missing; give a list such as ["mysolver", "%s", "%s"]`, graphFile, outputFile)
	case strings.ContainsRune(strings.Join(c.Args, ""), 0):
		return errors.New("command holds a NUL character")
	}
	for i, arg := range c.Args {
		for _, word := range braced.FindAllString(arg, -1) {
			if i == 0 && slices.Contains(placeholders, word) {
				return fmt.Errorf("the program %q holds %s; no shell splits the command, so list each argument apart", arg, word)
			}
			if meant := c.misspelled(word); meant != "" {
				return fmt.Errorf("command has no placeholder %s; did you mean %s?", word, meant)
			}
		}
	}
	for _, needed := range []string{graphFile, outputFile} {
		if !c.uses(needed) {
			return fmt.Errorf("command lacks the placeholder %s", needed)
		}
	}
	for _, pattern := range c.Files {
		if _, err := filepath.Match(pattern, ""); err != nil || pattern == "" || strings.Contains(pattern, "**") {
			return fmt.Errorf("files holds %q, which is neither a path nor a glob; a folder stands for all below it", pattern)
		}
	}
	return c.checkParams()
}

func (c Command) checkParams() error {
	for _, p := range c.params() {
		switch word := "{" + p.Name + "}"; {
		case !validParam.MatchString(p.Name):
			return fmt.Errorf("the parameter %q must start with a letter, and hold only letters, digits and _", p.Name)
		case slices.Contains(placeholders, word):
			return fmt.Errorf("%s is filled in by Colorbase; give the parameter another name", word)
		case !c.uses(word):
			return fmt.Errorf("command lacks the placeholder %s, so the parameter would change nothing", word)
		}
	}
	return solver.Algorithm{Name: c.Name, Params: c.params()}.CheckParams(c.Params)
}

func (c Command) params() (params []solver.Param) {
	const largest = 1e15 // whole numbers up to here are exact
	for _, name := range slices.Sorted(maps.Keys(c.Params)) {
		params = append(params, solver.Param{Name: name, Help: "fills in {" + name + "}", Default: c.Params[name], Min: -largest, Max: largest})
	}
	return params
}

// misspelled returns the placeholder that a word nearly is. Other words in braces
// may well be code for the program, and are passed on.
func (c Command) misspelled(word string) string {
	if _, isParam := c.Params[strings.Trim(word, "{}")]; isParam || word[0] == '$' || slices.Contains(placeholders, word) {
		return ""
	}
	for _, known := range spellChecked {
		if levenshtein.ComputeDistance(strings.ToLower(word), known) <= len(known)/4 {
			return known
		}
	}
	return ""
}

func (c Command) uses(placeholder string) bool {
	return slices.ContainsFunc(c.Args, func(arg string) bool {
		return slices.Contains(braced.FindAllString(arg, -1), placeholder) && fills(arg, placeholder)
	})
}

// fills reports whether a placeholder in an argument is one. Scripts have words such as
// {start} of their own, so those count only alone or as the value of an option.
func fills(arg, placeholder string) bool {
	return placeholder != target && placeholder != startFile || optionName.ReplaceAllString(arg, "") == placeholder
}

// Algorithm returns the algorithm that a checked command defines.
//
// A run fails, and offers nothing, if the program cannot start, ends by itself
// with any status but 0, or leaves no proper coloring. One that is stopped keeps the
// proper colorings that it wrote on the way, and cancellation is never a failure.
func (c Command) Algorithm() solver.Algorithm {
	c.Args = slices.Clone(c.Args)
	return solver.Algorithm{
		Name:        c.Name,
		Summary:     "External solver " + filepath.Base(c.Args[0]),
		Version:     c.Version,
		Params:      c.params(),
		External:    true,
		TakesStart:  c.uses(startFile),
		Fingerprint: (&fingerprinter{Command: c, known: map[string]hashed{}}).digest,
		Run:         c.run,
	}
}
