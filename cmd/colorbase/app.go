package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/store"
)

// app is what the commands share. Results go to stdout, all else to stderr.
type app struct {
	stdout, stderr io.Writer

	configPath, databaseURL, dataDir string // the global flags
	started                          bool   // the command line was accepted
	need                             need   // of that command line

	logFloor slog.Level // of the daemon that open makes

	config config.Config  // set by configure
	daemon *daemon.Daemon // set by open
	store  *store.Store   // that daemon's
}

// loadConfig reads the settings: a flag beats the environment, which beats the
// file, which beats the default.
func (a *app) loadConfig() (config.Config, error) {
	cfg, err := config.Load(a.configPath)
	for _, warning := range cfg.Warnings {
		a.notef("warning: %s", warning)
	}
	db := &cfg.Database
	db.URL, db.DataDir = cmp.Or(a.databaseURL, db.URL), cmp.Or(a.dataDir, db.DataDir)
	return cfg, err
}

// configure sets a.config, once.
func (a *app) configure() (err error) {
	if a.config.Algorithms == nil {
		a.config, err = a.loadConfig()
	}
	return err
}

// open returns the registry, which stays open until the command ends. It sets
// a.config too.
func (a *app) open(ctx context.Context) (*store.Store, error) {
	if a.store != nil {
		return a.store, nil
	}
	err := a.configure()
	if err != nil {
		return nil, err
	}
	a.daemon, err = daemon.Open(ctx, daemon.Options{Config: &a.config, Log: a.logger(a.logFloor), OnClusterStart: func(dir string) {
		a.notef(`Started a private PostgreSQL in %s. It stays up until "colorbase db stop".`, dir)
	}})
	if err != nil {
		return nil, err
	}
	a.store = a.daemon.Store()
	return a.store, a.checkRights(ctx)
}

// openToAdd is open for a command that adds instances, which then show as stale, or that names schedules.
func (a *app) openToAdd(ctx context.Context) (*store.Store, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, err
	}
	// For a role that may not do that, the first daemon will.
	if err := a.daemon.Introduce(ctx); postgres.Code(err) != pgerrcode.InsufficientPrivilege {
		return db, err
	}
	return db, nil
}

// instance opens the registry and finds an instance in it.
func (a *app) instance(ctx context.Context, name string) (*store.Store, store.Instance, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, store.Instance{}, err
	}
	instance, err := db.Instance(ctx, name)
	if _, missing := errors.AsType[*store.NotFoundError](err); missing {
		err = cmp.Or(unregistered(ctx, db, name), err)
	}
	return db, instance, err
}

// unregistered returns the command that helps, if a name is a file's or a standard graph's.
func unregistered(ctx context.Context, db *store.Store, name string) error {
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		if holder, err := db.Holder(ctx, format.Stem(name)); err == nil && holder.ID != 0 {
			return fmt.Errorf(`no instance %q, which is a file: did you mean %q? "colorbase color %s" colors the file itself`, name, format.Stem(name), shellPath(name))
		}
		return fmt.Errorf(`no instance %q, which is a file: "colorbase color %[2]s" colors it, and "colorbase import %[2]s" registers it`, name, shellPath(name))
	}
	standard, _ := db.StandardGraphs(ctx) // without them, the plain error will do
	for _, g := range standard {
		if strings.EqualFold(g.Name, name) && !g.Registered {
			return fmt.Errorf(`no instance %q yet: "colorbase fetch %s" downloads that standard graph`, name, g.Name)
		}
	}
	return nil
}

// shellPath spells a path so that a shell passes it on as one argument, and not as a flag.
func shellPath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+.,/:@", r)
	}
	if !strings.ContainsFunc(path, special) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

// instances opens the registry and finds the named instances, each once.
func (a *app) instances(ctx context.Context, names []string) (*store.Store, []store.Instance, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, nil, err
	}
	var instances []store.Instance
	for _, name := range names {
		_, instance, err := a.instance(ctx, name)
		if err != nil {
			return nil, nil, err
		}
		if !slices.ContainsFunc(instances, func(other store.Instance) bool { return other.ID == instance.ID }) {
			instances = append(instances, instance)
		}
	}
	return db, instances, nil
}

func (a *app) close() {
	if a.daemon != nil {
		a.daemon.Close()
	}
}

// notef tells the user something that is not a result.
func (a *app) notef(format string, args ...any) {
	fmt.Fprintln(a.stderr, text.TerminalLines(fmt.Sprintf(format, args...)))
}

// logger returns the configured log, which leaves out what is below floor.
func (a *app) logger(floor slog.Level) *slog.Logger {
	options := &slog.HandlerOptions{Level: max(floor, a.config.Log.Level)}
	if a.config.Log.JSON {
		return slog.New(slog.NewJSONHandler(a.stderr, options))
	}
	return slog.New(slog.NewTextHandler(a.stderr, options))
}
