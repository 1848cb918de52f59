package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"

	"github.com/colorbase/colorbase/internal/config"
	"github.com/colorbase/colorbase/internal/daemon"
	"github.com/colorbase/colorbase/internal/localpg"
	"github.com/colorbase/colorbase/internal/text"
	"github.com/colorbase/colorbase/store"
)

// app is what the commands share. Results go to stdout, all else to stderr.
type app struct {
	stdout, stderr io.Writer

	configPath, databaseURL, dataDir string // the global flags
	started                          bool   // the command line was accepted

	config config.Config // set by configure
	store  *store.Store  // set by open
}

// loadConfig reads the settings: a flag beats the environment, which beats the
// file, which beats the default.
func (a *app) loadConfig() (config.Config, error) {
	cfg, err := config.Load(cmp.Or(a.configPath, os.Getenv("COLORBASE_CONFIG"), config.Find()))
	for _, warning := range cfg.Warnings {
		a.notef("warning: %s", warning)
	}
	db := &cfg.Database
	db.URL = cmp.Or(a.databaseURL, os.Getenv("COLORBASE_DATABASE_URL"), db.URL)
	db.DataDir = cmp.Or(a.dataDir, os.Getenv("COLORBASE_DATA_DIR"), db.DataDir)
	return cfg, err
}

// configure sets a.config, once.
func (a *app) configure() (err error) {
	if a.config.Algorithms == nil {
		a.config, err = a.loadConfig()
	}
	return err
}

// cluster returns the private cluster, or nil if a URL is set.
func (a *app) cluster() (*localpg.Cluster, error) {
	if err := a.configure(); err != nil || a.config.Database.URL != "" {
		return nil, err
	}
	dir := a.config.Database.DataDir
	if dir == "" {
		var err error
		if dir, err = localpg.DefaultDir(); err != nil {
			return nil, err
		}
	}
	return localpg.New(dir, a.config.Database.BinDir)
}

// url returns the URL of the database, and starts the private cluster if that
// is the one.
func (a *app) url(ctx context.Context) (string, error) {
	cluster, err := a.cluster()
	if cluster == nil {
		return a.config.Database.URL, err
	}
	started, err := cluster.Start(ctx)
	if started {
		a.notef(`Started a private PostgreSQL in %s. It stays up until "colorbase db stop".`, cluster.Dir())
	}
	return cluster.URL(), err
}

// open returns the registry, which stays open until the command ends. It sets
// a.config too.
func (a *app) open(ctx context.Context) (*store.Store, error) {
	if a.store != nil {
		return a.store, nil
	}
	url, err := a.url(ctx)
	if err != nil {
		return nil, err
	}
	a.store, err = store.Open(ctx, url)
	return a.store, err
}

// openToAdd is open for a command that adds instances, which then show as stale.
func (a *app) openToAdd(ctx context.Context) (*store.Store, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, err
	}
	return db, a.daemon(a.logger(slog.LevelWarn)).Introduce(ctx)
}

// instance opens the registry and finds an instance in it.
func (a *app) instance(ctx context.Context, name string) (*store.Store, store.Instance, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, store.Instance{}, err
	}
	instance, err := db.Instance(ctx, name)
	return db, instance, err
}

// instances opens the registry and finds the named instances, each once.
func (a *app) instances(ctx context.Context, names []string) (*store.Store, []store.Instance, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, nil, err
	}
	var instances []store.Instance
	for _, name := range names {
		instance, err := db.Instance(ctx, name)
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
	if a.store != nil {
		a.store.Close()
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

// revive restarts the private cluster if that is the database and it is down.
func (a *app) revive(log *slog.Logger) func(context.Context) error {
	return func(ctx context.Context) error {
		cluster, err := a.cluster()
		if cluster == nil {
			return err
		}
		started, err := cluster.Start(ctx)
		if started {
			log.Warn("restarted the private PostgreSQL", "data_dir", cluster.Dir())
		}
		return err
	}
}

// daemon returns a daemon on the open registry, with a.config as it stands.
func (a *app) daemon(log *slog.Logger) *daemon.Daemon {
	return daemon.New(daemon.Options{Store: a.store, Config: a.config, Log: log, Revive: a.revive(log)})
}
