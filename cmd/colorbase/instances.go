package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/store"
)

// instance opens the registry and finds an instance in it.
func (a *app) instance(ctx context.Context, name string) (*store.Store, store.Instance, error) {
	db, err := a.open(ctx)
	if err != nil {
		return nil, store.Instance{}, err
	}
	instance, err := db.Instance(ctx, name)
	if notFound(err) {
		err = cmp.Or(unregistered(ctx, db, name), err)
	}
	return db, instance, err
}

func notFound(err error) bool { return errors.As(err, new(*store.NotFoundError)) }

// unregistered returns an error that names the way out, if a name is a file's or a standard graph's.
func unregistered(ctx context.Context, db *store.Store, name string) error {
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		stem, path := format.Stem(name), shellPath(name)
		if holder, err := db.Holder(ctx, stem); err == nil && holder.ID != 0 {
			return fmt.Errorf(`no instance %q, which is a file: did you mean %q? "colorbase color %s" colors the file itself`, name, stem, path)
		}
		return fmt.Errorf(`no instance %q, which is a file: "colorbase color %[2]s" colors it, and "colorbase import %[2]s" registers it`, name, path)
	}
	standard, _ := db.StandardGraphs(ctx) // without them, the plain error will do
	for _, g := range standard {
		if strings.EqualFold(g.Name, name) && !g.Registered {
			return fmt.Errorf(`no instance %q yet: "colorbase fetch %s" downloads that standard graph`, name, g.Name)
		}
	}
	return nil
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

// optionalInstance opens the registry, and returns the ID of the one instance named, or 0 if none is.
func (a *app) optionalInstance(ctx context.Context, names []string) (int64, error) {
	_, instances, err := a.instances(ctx, names)
	if len(instances) == 0 {
		return 0, err
	}
	return instances[0].ID, nil
}

var errNamesAndFilter = misuse("name instances or select them with --match and --tag, not both")

// narrows reports whether --match or --tag was given.
func narrows(filter store.Filter) bool { return filter.Match != "" || len(filter.Tags) > 0 }

// selectInstances returns the named instances, or else those that pass a filter.
// There is at least one.
func (a *app) selectInstances(ctx context.Context, names []string, filter store.Filter) ([]store.Instance, error) {
	if len(names) > 0 && narrows(filter) {
		return nil, errNamesAndFilter
	}
	db, instances, err := a.instances(ctx, names)
	if err != nil || len(instances) > 0 {
		return instances, err
	}
	instances, err = db.Instances(ctx, filter)
	if err == nil && len(instances) == 0 {
		err = errors.New(`no instance is selected; "colorbase best" lists them, and "colorbase import" adds some`)
	}
	return instances, err
}

// selectedIDs opens the registry and is [app.selectInstances] with nil for all.
func (a *app) selectedIDs(ctx context.Context, names []string, filter store.Filter) ([]int64, error) {
	if len(names) == 0 && !narrows(filter) {
		_, err := a.open(ctx)
		return nil, err
	}
	instances, err := a.selectInstances(ctx, names, filter)
	ids := make([]int64, len(instances))
	for i, instance := range instances {
		ids[i] = instance.ID
	}
	return ids, err
}

// namedOrHashed is [app.instance] that also takes a hash. It returns the name whose labels apply.
func (a *app) namedOrHashed(ctx context.Context, arg string) (instance store.Instance, name string, err error) {
	db, instance, err := a.instance(ctx, arg)
	if notFound(err) {
		if hashed, err := db.InstanceByHash(ctx, arg); err != nil || hashed.ID != 0 {
			return hashed, hashed.Name, err
		}
	}
	return instance, arg, err
}

// expandGlobs replaces each glob by the names that it matches. A name that only looks like one stands for itself.
func (a *app) expandGlobs(ctx context.Context, args []string) (names []string, err error) {
	for _, arg := range args {
		db, _, err := a.instance(ctx, arg)
		matches := []string{arg}
		if notFound(err) && strings.ContainsAny(arg, "*?[") {
			matches, err = db.Names(ctx, arg)
			if err == nil && len(matches) == 0 {
				err = fmt.Errorf(`no instance matches %q; "colorbase best" lists them`, arg)
			}
		}
		if err != nil {
			return nil, err
		}
		names = append(names, matches...)
	}
	return names, nil
}
