package external

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

var (
	// word finds the paths in an option such as --model=a.bin and in a line of shell,
	// with any sign of a redirection.
	word = regexp.MustCompile(`(?:>+\s*['"]?)?[^\s=:,;|&<>'"()]+`)
	// byproducts are the endings of what a program writes as it runs.
	byproducts = []string{".log", ".out", ".err", ".tmp", ".pyc"}
)

// fingerprinter digests a command with its files. It is safe for concurrent use.
type fingerprinter struct {
	Command
	mu    sync.Mutex
	known map[string]hashed // by path
}

type hashed struct {
	info fs.FileInfo
	sum  []byte
}

// digest leaves out the name, the version and where the config is, so that it is the same
// on each machine with the same program. Unless since is zero, it also leaves out the files
// that have changed since then.
func (f *fingerprinter) digest(since time.Time) string {
	f.mu.Lock()
	defer f.mu.Unlock()
	all := sha256.New()
	fmt.Fprintf(all, "%q %v", f.Args, f.Params)
	for _, path := range f.paths() {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		if since.IsZero() || info.ModTime().Before(since.Add(-fileClockLag)) {
			all.Write(f.sum(path, info))
		}
	}
	return fmt.Sprintf("%x", all.Sum(nil)[:4])
}

func (f *fingerprinter) paths() (paths []string) {
	if f.Files != nil {
		for _, pattern := range f.Files {
			paths = append(paths, f.matching(pattern)...)
		}
		return paths
	}
	if program := braced.ReplaceAllString(f.Args[0], "*"); program != f.Args[0] { // a parameter picks it
		paths = f.matching(program)
	}
	for _, arg := range f.Args {
		_, value, _ := strings.Cut(arg, "=")
		for _, name := range append(word.FindAllString(arg, -1), arg, value) {
			found := []string{f.locate(name)}
			if !strings.Contains(name, "/") {
				if program, err := exec.LookPath(name); err == nil {
					found = append(found, program)
				}
			}
			paths = append(paths, slices.DeleteFunc(found, isByproduct)...)
		}
	}
	return paths
}

// isByproduct goes by the ending, but an executable such as a.out is none.
func isByproduct(path string) bool {
	if !slices.Contains(byproducts, filepath.Ext(path)) {
		return false
	}
	info, err := os.Stat(path)
	return err != nil || info.Mode()&0o111 == 0
}

// matching returns the files of a glob, and those in its folders that are not hidden.
func (c Command) matching(pattern string) (paths []string) {
	root := c.Dir
	if filepath.IsAbs(pattern) {
		root = ""
	}
	matches, _ := filepath.Glob(filepath.Join(globSigns.Replace(root), pattern)) // Check has vetted it
	for _, match := range matches {
		paths = append(paths, match)
		// The dot leads into a folder behind a link. What cannot be read cannot be run either.
		_ = filepath.WalkDir(match+"/.", func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || entry.Name() == ".":
			case strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
				return fs.SkipDir
			case !strings.HasPrefix(entry.Name(), ".") && !isByproduct(path):
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths
}

var globSigns = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`)

func (f *fingerprinter) locate(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(f.Dir, name)
}

// sum returns nil for a file that cannot be read.
func (f *fingerprinter) sum(path string, info fs.FileInfo) []byte {
	if old, ok := f.known[path]; ok && unchanged(old.info, info) {
		return old.sum
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	content := sha256.New()
	if _, err := io.Copy(content, file); err != nil {
		return nil
	}
	// A file's clock may be too coarse to show a second edit soon after the first.
	if time.Since(info.ModTime()).Abs() > 2*time.Second {
		f.known[path] = hashed{info, content.Sum(nil)}
	}
	return content.Sum(nil)
}

func unchanged(before, now fs.FileInfo) bool {
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}
