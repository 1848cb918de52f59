package format

import (
	"path/filepath"
	"slices"
	"strings"
)

var (
	compressionEndings = []string{".gz", ".gzip", ".bz2", ".bzip2", ".xz", ".zst", ".zstd"}
	formatEndings      = []string{
		".col.b", ".clq.b", ".col", ".clq", ".dimacs", ".gr", ".mtx", ".mm", ".graph", ".metis", ".chaco",
		".edges", ".edgelist", ".el", ".txt", ".dat", ".csv", ".tsv", ".tab",
		".g6", ".s6", ".d6", ".graph6", ".sparse6", ".graphml", ".graphmlz", ".xml",
	}
)

// Stem returns a file's name less its folder and its format and compression
// endings: "data/mulsol.i.1.col.gz" gives "mulsol.i.1".
func Stem(path string) string {
	stem, _ := splitName(path)
	return stem
}

// splitName also returns the format's ending, in lower case.
func splitName(path string) (stem, ending string) {
	stem = filepath.Base(path)
	cut := func(endings []string) string {
		for _, ending := range endings {
			if at := len(stem) - len(ending); at > 0 && strings.EqualFold(stem[at:], ending) {
				stem = stem[:at]
				return ending
			}
		}
		return ""
	}
	for cut(compressionEndings) != "" {
		continue
	}
	if ending = cut(formatEndings); ending == ".txt" { // added by an editor or a browser
		if inner := cut(formatEndings); inner != "" {
			ending = inner
		}
	}
	return stem, ending
}

func hasEnding(path string, endings ...string) bool {
	_, ending := splitName(path)
	return slices.Contains(endings, ending)
}
