// Package corpus finds the public benchmark files for tests. They are not part
// of the repository: COLORBASE_CORPUS names their folder.
package corpus

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file or folder in the corpus. Without a corpus it
// skips the test, or fails it in CI.
func Path(tb testing.TB, elements ...string) string {
	tb.Helper()
	root := os.Getenv("COLORBASE_CORPUS")
	if root == "" {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", "data")
	}
	if _, err := os.Stat(root); err != nil {
		if os.Getenv("CI") != "" {
			tb.Fatalf("CI needs the corpus; set COLORBASE_CORPUS: %v", err)
		}
		tb.Skipf("no corpus; set COLORBASE_CORPUS to run this test: %v", err)
	}
	return filepath.Join(append([]string{root}, elements...)...)
}
