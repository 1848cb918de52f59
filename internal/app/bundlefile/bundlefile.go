// Package bundlefile moves bundles between a registry and files.
package bundlefile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/store"
)

// Write bundles the selected instances as they are at one moment.
func Write(
	ctx context.Context, out io.Writer, records *queries.Reader, selection queries.Selection, opts queries.BundleOptions,
) (totals queries.BundleTotals, err error) {
	err = records.Read(ctx, func(all queries.Snapshot) error {
		selected, err := all.Select(ctx, selection)
		if err != nil {
			return err
		}
		if selected.Selected() == 0 && (selection.Match != "" || len(selection.Tags) > 0) {
			return errors.New(`no instance is selected; "colorbase best" lists them`)
		}
		totals, err = selected.WriteBundle(ctx, out, opts)
		return err
	})
	return totals, err
}

// Replace puts a file at path only once write has made all of it. Without force, it
// replaces only a bundle or an empty file.
func Replace(path string, force bool, write func(io.Writer) error) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf(`%s is not a regular file; "-" writes to standard output`, path)
	} else if err == nil && info.Size() > 0 && !force && !bundle.IsFile(path) {
		return fmt.Errorf("%s exists, and is not a bundle; --force replaces it", path)
	}
	temp, err := os.Create(filepath.Join(filepath.Dir(path), ".bundle-"+rand.Text()))
	if err != nil {
		return fmt.Errorf("write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(temp.Name())
	defer temp.Close()
	if err := write(temp); err != nil {
		return err
	}
	if err := temp.Sync(); err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	return os.Rename(temp.Name(), path)
}

// Merge takes in the bundle at a path, which may be the folder of a published site. For
// [importer.Stdin] it reads input.
func Merge(ctx context.Context, db *store.Store, input io.Reader, path string, opts store.MergeOptions) ([]store.Merged, error) {
	if path != importer.Stdin {
		if site := filepath.Join(path, bundle.SiteFile); bundle.IsFile(site) {
			path = site
		}
		file, err := os.Open(path)
		if err != nil {
			return nil, errors.Unwrap(err) // the wrapping repeats the path
		}
		defer file.Close()
		input = file
	}
	// An interrupt must end the merge even if its input is a pipe that stays silent.
	relayed, relay := io.Pipe()
	defer relayed.Close()
	defer context.AfterFunc(ctx, func() { relay.CloseWithError(ctx.Err()) })()
	go func() {
		_, err := io.Copy(relay, input)
		relay.CloseWithError(err)
	}()
	return db.Merge(ctx, relayed, opts)
}
