package format

import (
	"path/filepath"
	"slices"
	"strings"
)

var wrappingEndings = []string{".gz", ".gzip", ".bz2", ".bzip2", ".xz", ".zst", ".zstd", ".zip", ".tar", ".tgz"}

// Stem returns a file's name less its folder and its format and compression
// endings: "data/mulsol.i.1.col.gz" gives "mulsol.i.1".
func Stem(path string) string {
	stem, _ := splitName(path)
	return stem
}

// splitName also returns the format's ending, in lower case.
func splitName(path string) (stem, ending string) {
	stem = filepath.Base(path)
	var formatEndings []string
	for _, c := range codecs {
		formatEndings = append(formatEndings, c.endings...)
	}
	cut := func(endings []string) string {
		for _, ending := range endings {
			if at := len(stem) - len(ending); at > 0 && strings.EqualFold(stem[at:], ending) {
				stem = stem[:at]
				return ending
			}
		}
		return ""
	}
	for cut(wrappingEndings) != "" {
		continue
	}
	ending = cut(formatEndings)
	if ending == ".txt" { // added by an editor or a browser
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

var (
	// The files that describe a project have these names, with one of these endings.
	projectFileNames = []string{
		"readme", "license", "licence", "copying", "copyright", "notice", "authors", "citation", "changelog",
		"changes", "contributing", "makefile", "dockerfile", "md5sums", "sha256sums", "thumbs", "desktop",
	}
	projectFileEndings = []string{"", ".txt", ".cff", ".db"}
	// otherEndings are those of documents, pictures, programs and results.
	otherEndings = []string{
		".md", ".rst", ".pdf", ".html", ".htm", ".org", ".tex", ".sty", ".bib", ".doc", ".docx", ".png", ".jpg", ".jpeg", ".gif", ".svg",
		".py", ".ipynb", ".sh", ".bash", ".bats", ".r", ".c", ".h", ".cpp", ".java", ".go", ".toml", ".yaml", ".yml", ".ini", ".log",
		".md5", ".sha256", ".bak", ".swp", ".sol", ".res", ".crs", ".proof", ".lrat",
	}
)

// IsPaperwork reports whether a file in a folder or an archive is no graph, going
// by its name alone. It lets through whatever may be
// meant as a graph, even in a format that will be refused, so that the user hears of it.
func IsPaperwork(name string) bool {
	name = strings.ToLower(name)
	ending := filepath.Ext(name)
	stem := strings.TrimSuffix(name, ending)
	first, _, _ := strings.Cut(strings.ReplaceAll(stem, "_", "-"), "-")
	projectFile := first == "readme" || (first == "license" || slices.Contains(projectFileNames, stem)) && slices.Contains(projectFileEndings, ending)
	otherKind := slices.Contains(otherEndings, ending) || strings.Contains(name, ".solution.json")
	editorsCopy := strings.HasSuffix(name, "~") || strings.HasPrefix(name, "~$")
	konectDescription := stem == "meta" && !slices.Contains([]string{".txt", ".csv", ".col"}, ending)
	return projectFile || otherKind || editorsCopy || konectDescription
}
