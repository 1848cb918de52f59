package format

import (
	"fmt"
	"regexp"
	"slices"
)

// foreignFormats would otherwise be misread as tables, or refused obscurely.
var foreignFormats = []struct {
	start  *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^(?i)\s*(<!doctype html|<html)`), "a web page, not a graph: download the raw file"},
	{regexp.MustCompile(`^version https://git-lfs`), `a Git LFS pointer, not a graph: fetch the content with "git lfs pull"`},
	{regexp.MustCompile(`^(?i)\s*(%.*\s*)*\*(vertices|network)\b`), "a Pajek file" + convertIt},
	{regexp.MustCompile(`^(?i)\s*((#|creator |version ).*\s*)*graph\s*\[`), "a GML file" + convertIt},
	{regexp.MustCompile(`^(?i)\s*((#|//).*\s*)*(strict\s+)?(di)?graph( +("[^"]*"|\w+))?[ \n]*\{[ \n]`), "a Graphviz DOT file" + convertIt},
	{regexp.MustCompile(`^\s*(\{\s*"|\[\s*[\[{])`), "a JSON file" + convertIt},
	{regexp.MustCompile(`^(?i)\s*(nodedef>|dl\s+n\s*=)`), "a GDF or UCINET file" + convertIt},
}

const convertIt = ", which is not a supported format: convert it to GraphML or an edge list"

var xmlStart = regexp.MustCompile(`(?i)^\s*<(!--|!doctype|gexf|graph[\s>])|(^|\n)\s*<(\?xml|(\w+:)?graphml[\s>])`)

// detect names the format of a text. Whatever is nothing else is a table, whose
// reader tells an edge list from CSV.
func detect(s sample, opts Options) (Format, error) {
	head := s.text[:min(len(s.text), 4096)]
	if opts.Delimiter != 0 || opts.Columns[0] != "" {
		return EdgeList, nil
	}
	for _, foreign := range foreignFormats {
		if foreign.start.Match(head) {
			return "", fmt.Errorf("this is %s", foreign.advice)
		}
	}
	switch {
	case xmlStart.Match(head):
		return GraphML, nil
	case slices.ContainsFunc(s.lines[:min(len(s.lines), 50)], isBanner):
		return MatrixMarket, nil
	case isDIMACS(s):
		return DIMACS, nil
	case isGraph6(s, opts.Name):
		return Graph6, nil
	case opts.Header == Auto && isMETIS(s, opts.Name):
		return METIS, nil
	}
	return EdgeList, nil
}
