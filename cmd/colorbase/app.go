package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/colorbase/colorbase/internal/app/queries"

	"github.com/jackc/pgerrcode"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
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

	minLogLevel slog.Level // of the daemon that open makes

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
	db.URL = cmp.Or(a.databaseURL, db.URL)
	db.DataDir = cmp.Or(a.dataDir, db.DataDir)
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
	onStart := func(dir string) {
		a.notef(`Started a private PostgreSQL in %s. It stays up until "colorbase db stop".`, dir)
	}
	a.daemon, err = daemon.Open(ctx, daemon.Options{Config: &a.config, Log: a.logger(a.minLogLevel), OnClusterStart: onStart})
	if err != nil {
		return nil, err
	}
	a.store = a.daemon.Store()
	return a.store, a.checkRights(ctx)
}

// openToAdd is open for a command that adds instances or names schedules. If no daemon has run
// yet, it puts the configured schedules in force, so that the new instances show as stale.
func (a *app) openToAdd(ctx context.Context) (*store.Store, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, err
	}
	// If this role may not do that, the first daemon will.
	if err := a.daemon.Introduce(ctx); postgres.Code(err) != pgerrcode.InsufficientPrivilege {
		return db, err
	}
	return db, nil
}

// openReadOnly opens the registry for reading only. The caller closes it.
func (a *app) openReadOnly(ctx context.Context) (*queries.Reader, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, err
	}
	return queries.New(ctx, db.Pool())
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

// logger returns the configured log, which leaves out what is below minLevel.
func (a *app) logger(minLevel slog.Level) *slog.Logger {
	options := &slog.HandlerOptions{Level: max(minLevel, a.config.Log.Level)}
	if a.config.Log.JSON {
		return slog.New(slog.NewJSONHandler(a.stderr, options))
	}
	return slog.New(slog.NewTextHandler(a.stderr, options))
}
