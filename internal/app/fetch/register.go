package fetch

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/store"
)

// PatternError says that a pattern is not a glob.
type PatternError struct{ error }

// Select returns the graphs that match a glob in any letter case, with or without ".col", each
// once. With no patterns it returns all. A pattern that matches nothing is an error.
func Select(all []store.StandardGraph, patterns []string) (chosen []store.StandardGraph, err error) {
	if len(patterns) == 0 {
		return all, nil
	}
	for _, pattern := range patterns {
		expression, err := glob.Regex(pattern)
		if err != nil {
			return nil, PatternError{err}
		}
		matcher, err := regexp.Compile("(?i)" + expression)
		if err != nil {
			return nil, PatternError{err}
		}
		var others []string
		for _, g := range all {
			matches := pattern != "" && (matcher.MatchString(g.Name) || matcher.MatchString(g.Name+".col"))
			if !matches {
				others = append(others, g.Name)
			} else if !slices.Contains(chosen, g) {
				chosen = append(chosen, g)
			}
		}
		if len(others) == len(all) {
			advice := `"colorbase fetch --list" shows them`
			if nearest := text.Nearest(pattern, others); len(nearest) > 0 {
				advice = fmt.Sprintf("did you mean %s?", strings.Join(nearest, " or "))
			}
			return nil, fmt.Errorf("no standard graph matches %q; %s", pattern, advice)
		}
	}
	return chosen, nil
}

// Register gets a graph and registers it with the tag of its family. One that is registered
// already only gets its tags. From is where the file came from, if one was read.
func (s *Source) Register(ctx context.Context, im importer.Importer, g store.StandardGraph) (added []importer.Graph, from string, err error) {
	holder, err := im.Store.Holder(ctx, g.Name)
	im.Tags = append(slices.Clip(im.Tags), g.Family)
	switch {
	case err != nil:
		return nil, "", err
	case g.SHA256 == "": // only its file can tell whether the holder is the graph
	case holder.SHA256 == g.SHA256:
		if len(im.Tags) > 1 || !slices.Contains(holder.Tags, g.Family) {
			_, err = im.Store.RetagName(ctx, g.Name, im.Tags, nil)
		}
		unchanged := store.Registration{Instance: holder, Outcome: store.Unchanged}
		return []importer.Graph{{Registration: unchanged, Name: g.Name, Format: format.DIMACS}}, "", err
	case holder.ID != 0:
		return nil, "", fmt.Errorf(`the name %q belongs to another graph: "colorbase rename" frees it`, g.Name)
	}
	doc, from, err := s.Get(ctx, g)
	if err == nil && g.SHA256 == "" {
		err = im.Store.Identify(ctx, g, doc.Graph.Hash())
	}
	if err != nil {
		return nil, from, err
	}
	doc.Report.Notes, doc.Report.Warnings = nil, nil // the hash has settled all doubt
	added, err = im.Register(ctx, []*format.Document{doc}, []string{g.Name}, from)
	return added, from, err
}
