package importer

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/colorbase/colorbase/internal/storage/bundle"
)

// siteEntries are what "colorbase publish" writes into a folder, which may hold more.
var siteEntries = []string{
	".colorbase-manifest", "index.html", "records.csv", "records.json", "records.xlsx", bundle.SiteFile,
	"algorithms.html", "algorithms", "assets", "files", "instances", "runs",
}

// isSite also knows a copy that has lost the hidden manifest.
func isSite(folder string) bool {
	has := func(name string) bool {
		_, err := os.Stat(filepath.Join(folder, name))
		return err == nil
	}
	return has(".colorbase-manifest") || has("index.html") && has("records.json") && (has("algorithms.html") || has(bundle.SiteFile))
}

// inSite reports whether a file or folder is one of a published site's own.
func inSite(path string) bool {
	path = filepath.Clean(path)
	return slices.Contains(siteEntries, filepath.Base(path)) && isSite(filepath.Dir(path))
}

// siteError says how to take in a published site, whose tables are not graphs.
func siteError(folder string) error {
	if path := filepath.Join(folder, bundle.SiteFile); bundle.IsFile(path) {
		return fmt.Errorf(`%s is a published site: "colorbase bundle merge %s" takes in its graphs and records`, folder, path)
	}
	return fmt.Errorf(`%s is a published site without a bundle: "colorbase import %s" registers its graphs`,
		folder, filepath.Join(folder, "files", "*-graph.col"))
}
