package importer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// File is something to import, or to account for.
type File struct {
	Path string
	Size int64  // 0 if unknown
	Skip string // why it is passed over, if it is
	Err  error  // why it cannot be read, if that is known already
}

// Find lists the files that the paths name, those in folders in order of name
// and to any depth. Only files in folders are ever passed over.
func Find(paths []string) []File {
	var files []File
	for _, path := range paths {
		if path == Stdin {
			files = append(files, File{Path: path})
			continue
		}
		switch info, err := os.Stat(path); {
		case err != nil:
			files = append(files, File{Path: path, Err: pathError(path, err)})
		case inSite(path):
			files = append(files, File{Path: path, Err: siteError(filepath.Dir(filepath.Clean(path)))})
		case info.IsDir():
			files = appendFolder(files, path)
		default:
			files = append(files, File{Path: path, Size: info.Size()})
		}
	}
	return files
}

func appendFolder(files []File, folder string) []File {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return append(files, File{Path: folder, Err: pathError(folder, err)})
	}
	if isSite(folder) {
		files = append(files, File{Path: folder, Err: siteError(folder)})
		entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return slices.Contains(siteEntries, entry.Name()) })
	}
	for _, entry := range entries {
		file := File{Path: filepath.Join(folder, entry.Name())}
		info, err := os.Stat(file.Path)
		switch {
		case strings.HasPrefix(entry.Name(), "."), entry.Name() == "__MACOSX":
			file.Skip = "hidden"
		case entry.IsDir():
			files = appendFolder(files, file.Path)
			continue
		case format.IsPaperwork(entry.Name()):
			file.Skip = "not a graph, by its name"
		case err != nil:
			file.Err = pathError(file.Path, err)
		case info.IsDir(): // following it could go round in circles
			file.Skip = "a link to a folder"
		case !info.Mode().IsRegular():
			file.Skip = "not a regular file"
		default:
			file.Size = info.Size()
		}
		files = append(files, file)
	}
	return files
}

// pathError words a failure to reach a file like any other fault in it.
func pathError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
