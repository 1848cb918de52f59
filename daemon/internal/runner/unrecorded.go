package runner

import (
	"errors"
	"fmt"
	"os"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
)

// saveToFile writes a record that could not be stored to a file, and adds to the
// cause where that is. Call it after close.
func (rec *recorder) saveToFile(cause error) error {
	best, _, _ := rec.snapshot()
	known := rec.start.known.Colors
	if best.Colors == 0 || known > 0 && best.Colors >= known {
		return cause
	}
	var err error
	for _, dir := range []string{rec.DataDir, os.TempDir()} { // one may be on the disk that is full
		var path string
		if path, err = writeColoring(dir, best); err == nil {
			rec.Watch.Log.Error(`a record could not be stored; "colorbase submit" takes it from the file`,
				"instance", rec.start.instance.Name, "colors", best.Colors, "file", path)
			return fmt.Errorf(`%w; the coloring is in %s, for "colorbase submit"`, cause, path)
		}
	}
	return errors.Join(cause, err)
}

func writeColoring(dir string, best solver.Improvement) (path string, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	file, err := os.CreateTemp(dir, fmt.Sprintf("colorbase-unrecorded-%d-colors-*.sol", best.Colors))
	if err != nil {
		return "", err
	}
	if err := errors.Join(format.WriteColoring(file, best.Coloring, nil, format.ListLayout), file.Sync(), file.Close()); err != nil {
		os.Remove(file.Name())
		return "", err
	}
	return file.Name(), nil
}
