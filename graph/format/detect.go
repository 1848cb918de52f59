package format

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/exact"
	"github.com/colorbase/colorbase/graph/format/internal/tabular"
)

const (
	convertIt = ", which is not a supported format: convert it to GraphML or an edge list"
	// leadingComments matches the comment lines that may stand above a signature.
	leadingComments = `^(?i)\s*((#|%|//).*\s*)*`
)

// foreignFormats would otherwise be misread as tables, or refused obscurely.
var foreignFormats = []struct {
	matches func(*build.Source) bool
	advice  string
}{
	{startsLike(`^(?i)\s*(<!doctype html|<html)`), "a web page, not a graph: download the raw file"},
	{isCertificate, `the certificate of a lower bound, not a graph: "colorbase check GRAPH FILE" checks it`},
	{startsLike(`^version https://git-lfs`), `a Git LFS pointer, not a graph: fetch the content with "git lfs pull"`},
	{startsLike(`^(?i)\s*(nodedef>|dl\s+n\s*=)`), "a GDF or UCINET file" + convertIt},
	{startsLike(leadingComments + `([a-z]\w*\([^()\n]*\)\s*\.\s*)+(\n|%|$)`), "a file of ASP or Prolog facts" + convertIt},
	{startsLike(leadingComments + `(\w+\s*=\s*[\w.]+\s*;\s*(%.*\s*)*)*\w+\s*=\s*(\[|array\dd)`), "MiniZinc data" + convertIt},
	{startsLike(`^.*\n[ \d]+\n(?i:[rcpi][suhzr][ae]) +\d+ +\d+ +\d+.*\n *\(`), "a Harwell-Boeing matrix: use its Matrix Market version"},
}

var (
	isGEXF = startsLike(`(?is)^\s*(<\?.*?>\s*|<!--.*?-->\s*)*<(\w+:)?gexf[\s>]`)
	isXML  = startsLike(`(?i)^\s*<(!--|!doctype|graph[\s>])|(^|\n)\s*<(\?xml|(\w+:)?graphml[\s>])`)
	// These may be on any line, so that a file under a title is refused as what it is.
	isPajek = startsLike(leadingComments + `\*(vertices|network)\b|\n\s*\*vertices[ \t,;]+\d`)
	isGML   = startsLike(`(?im)^(\s*(creator|version)\s.*)?\s*graph[\s;]*\[`)
	isDOT   = startsLike(`(?im)(^|\*/)\s*(strict\s+)?(di)?graph([\s;]+("[^"]*"|[\pL\w.]+))?[\s;]*\{`)
)

func isCertificate(s *build.Source) bool { return bound.IsCertificate(s.Sample.Head()) }

func startsLike(pattern string) func(*build.Source) bool {
	signature := regexp.MustCompile(pattern)
	return func(s *build.Source) bool { return signature.Match(s.Sample.Head()) }
}

// choose finds the reading of a text: by the flags, by a signature, or else by its layout.
func choose(s *build.Source, c codec) build.Reading {
	grouped := s.Group != "" || s.Item != ""
	byContent := c.format == "" && !grouped && s.Columns[0] == "" && s.Delimiter == 0
	if bytes.HasPrefix(bytes.TrimSpace(s.Sample.Head()), []byte("```")) {
		return build.Reading{Doubt: errors.New("the file is in a Markdown code block: remove the lines with ```")}
	}
	for _, foreign := range foreignFormats {
		if byContent && foreign.matches(s) {
			return build.Reading{Doubt: errors.New("this is " + foreign.advice)}
		}
	}
	for _, other := range codecs {
		// JSON can hold lists, and a matrix can hold memberships.
		allowed := byContent || other.format == JSON && c.format == AdjacencyList && !grouped || other.format == MatrixMarket && grouped
		if allowed && other.signature != nil && other.signature(s) {
			c = other
			break
		}
	}
	if c.read != nil && (!grouped || c.format == MatrixMarket) {
		return build.Reading{Format: string(c.format), Read: func() error { return c.read(s) }}
	}
	return tabular.Choose(s, exact.LikeMETIS(s))
}
