package outdir

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	manifestName   = ".colorbase-manifest"
	manifestHeader = "# The files that colorbase publish wrote, and may replace or remove.\n"
)

// manifest has the SHA-256 of each file written. During a commit a file has two.
type manifest map[string][]string

func readManifest(root *os.Root) (manifest, error) {
	m := manifest{}
	content, err := root.ReadFile(manifestName)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	} else if err != nil {
		return nil, err
	}
	lines, ours := strings.CutPrefix(string(content), manifestHeader)
	for line := range strings.Lines(lines) {
		hash, name, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "  ")
		ours = ours && fs.ValidPath(name)
		m[name] = append(m[name], hash)
	}
	if !ours {
		return nil, fmt.Errorf("%s is not as publish wrote it; choose another directory", filepath.Join(root.Name(), manifestName))
	}
	return m, nil
}

func (d *Dir) writeManifest(m manifest) error {
	_, err := d.stage(manifestName, func(w io.Writer) error {
		var lines strings.Builder
		for _, name := range slices.Sorted(maps.Keys(m)) {
			for _, hash := range m[name] {
				fmt.Fprintf(&lines, "%s  %s\n", hash, name)
			}
		}
		_, err := io.WriteString(w, manifestHeader+lines.String())
		return err
	})
	if err != nil {
		return err
	}
	return d.place(manifestName)
}

func (m manifest) union(other manifest) manifest {
	both := maps.Clone(m)
	for name, hashes := range other {
		both[name] = slices.Compact(slices.Concat(both[name], hashes))
	}
	return both
}

// owner says whose a path is.
type owner int

const (
	nobody owner = iota // nothing is there
	generated
	user
)

func (d *Dir) owner(name string) (owner, error) {
	info, err := d.root.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nobody, nil
	} else if err != nil {
		return user, fmt.Errorf("in %s: %w", d.root.Name(), err)
	}
	if !info.Mode().IsRegular() || d.old[name] == nil {
		return user, nil
	}
	file, err := d.root.Open(name)
	if err != nil {
		return user, err
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil || !slices.Contains(d.old[name], hex.EncodeToString(sum.Sum(nil))) {
		return user, err
	}
	return generated, nil
}
