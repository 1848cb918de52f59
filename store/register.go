package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// maxNameBytes keeps names and tags within what a file name and an index hold.
const maxNameBytes = 255

// lockAllNames makes its transaction the only one that adds or changes a name.
const lockAllNames = `SELECT pg_advisory_xact_lock(0, 0)`

// readCommitted lets a writer that has waited its turn see what came before.
var readCommitted = pgx.TxOptions{IsoLevel: pgx.ReadCommitted}

// Entry is a graph to register.
type Entry struct {
	Name   string
	Graph  *graph.Graph
	Labels []string // one a vertex, or nil if the vertices are simply 1 to n
	Tags   []string // added to those that the name has; a new standard graph also gets its family
	Source string   // where the graph came from, for people to read
	// Relabel lets Labels replace those that the name has. It needs the
	// registry's owner.
	Relabel bool
	// Replace makes the entry the name's new revision, if the name is known with
	// another graph or other labels. It needs the registry's owner.
	Replace bool
}

// Outcome says what registering a graph did.
type Outcome string

// The outcomes of [Store.Register].
const (
	Added     Outcome = "added"     // a new graph
	Aliased   Outcome = "alias"     // a known graph under a new name
	Unchanged Outcome = "unchanged" // a known graph under a name that it has
	Relabeled Outcome = "relabeled" // the same, with new labels
	Replaced  Outcome = "replaced"  // the name's new revision
)

// Registration is the result of [Store.Register].
type Registration struct {
	Instance Instance
	Outcome  Outcome
	// OtherLabels says that the name was known with other labels, and keeps them.
	OtherLabels bool
	// Previous is what the revision that was replaced is called now.
	Previous string
}

// NameTakenError says that a name belongs to another graph.
type NameTakenError struct {
	Name   string
	Holder Instance
}

func (e *NameTakenError) Error() string {
	return fmt.Sprintf("the name %q belongs to another graph (%d vertices, %d edges): "+
		"choose a new one with --name, or make this its new revision with import --replace",
		e.Name, e.Holder.Vertices, e.Holder.Edges)
}

// Register stores a graph whole or not at all. A graph is identified by its
// content hash, so a known one only gains the name and the tags. Another graph
// under a taken name is a [*NameTakenError].
func (s *Store) Register(ctx context.Context, entry Entry) (Registration, error) {
	results, err := s.RegisterAll(ctx, []Entry{entry})
	if err != nil {
		return Registration{}, err
	}
	return results[0], nil
}

// RegisterAll is [Store.Register] for several graphs in one transaction: it
// stores all of them or none.
func (s *Store) RegisterAll(ctx context.Context, entries []Entry) ([]Registration, error) {
	hashes := make([]string, len(entries))
	for i, entry := range entries {
		if err := entry.check(); err != nil {
			return nil, err
		}
		hashes[i] = entry.Graph.Hash()
	}
	results := make([]Registration, len(entries))
	err := pgx.BeginTxFunc(ctx, s.pool, readCommitted, func(tx pgx.Tx) (err error) {
		// Writers of one graph or one name take turns. A writer of many could run
		// out of locks that way, so it takes its turn with everybody.
		if len(entries) == 1 && !entries[0].Replace {
			_, err = tx.Exec(ctx, `SELECT pg_advisory_xact_lock_shared(0, 0), pg_advisory_xact_lock(1, hashtext($1)),
				pg_advisory_xact_lock(2, hashtext($2))`, hashes[0], entries[0].Name)
		} else {
			_, err = tx.Exec(ctx, lockAllNames)
		}
		for i := 0; err == nil && i < len(entries); i++ {
			results[i], err = register(ctx, tx, entries[i], hashes[i])
		}
		return err
	})
	if _, taken := errors.AsType[*NameTakenError](err); taken {
		return nil, err
	}
	if err != nil {
		return nil, postgres.Wrap("register", err)
	}
	return results, nil
}

// holder is the instance that has a name, with the hash of that name's labels.
type holder struct {
	Instance
	LabelsHash string
}

// Holder is [Store.Instance] that returns the zero instance for a name that is free.
func (s *Store) Holder(ctx context.Context, name string) (Instance, error) {
	h, err := holderOf(ctx, s.pool, text.MakeStorable(name))
	return h.Instance, postgres.Wrap("find instance", err)
}

// holderOf returns the zero holder for a name that is free.
func holderOf(ctx context.Context, db postgres.Querier, name string) (holder, error) {
	return postgres.First[holder](ctx, db, `SELECT `+instanceColumns+`, coalesce((SELECT labels_sha256 FROM instance_names WHERE name = $1), '')
		FROM instances i WHERE `+isNamed, name)
}

// instanceOf returns the instance that is an entry's graph, or the zero one. The
// database cannot check a hash, so the edges stored under it are compared.
func instanceOf(ctx context.Context, tx pgx.Tx, entry Entry, hash string) (Instance, error) {
	known, err := instanceByHash(ctx, tx, hash)
	if err != nil || known.ID == 0 {
		return Instance{}, err
	}
	stored, err := loadGraph(ctx, tx, known)
	if damaged(ctx, err) || err == nil && stored.Hash() != hash {
		err = fmt.Errorf(`%q is stored under the hash of %q, but is another graph: "colorbase remove" makes room for the real one`, known.Name, entry.Name)
	}
	return known, err
}

func register(ctx context.Context, tx pgx.Tx, entry Entry, hash string) (Registration, error) {
	result := Registration{Outcome: Unchanged}
	holder, err := holderOf(ctx, tx, entry.Name)
	if err != nil {
		return result, err
	}
	if holder.ID != 0 && entry.Replace && (holder.SHA256 != hash || holder.LabelsHash != labelsHash(entry.Labels)) {
		return replace(ctx, tx, holder.Instance, entry, hash)
	}
	if holder.ID != 0 && holder.SHA256 != hash {
		return result, &NameTakenError{Name: entry.Name, Holder: holder.Instance}
	}
	known, err := instanceOf(ctx, tx, entry, hash)
	switch {
	case err != nil:
	case holder.ID == 0:
		result.Outcome, err = addName(ctx, tx, entry, hash, known.ID)
	case entry.Relabel:
		// The stored labels may not be those of their hash.
		var stored []string
		stored, err = loadLabels(ctx, tx, entry.Name)
		if err == nil && (holder.LabelsHash != labelsHash(entry.Labels) || !slices.Equal(stored, entry.Labels)) {
			result.Outcome, err = Relabeled, relabel(ctx, tx, known, entry)
		}
	default:
		result.OtherLabels = holder.LabelsHash != labelsHash(entry.Labels)
	}
	if err != nil {
		return result, err
	}
	result.Instance, err = tagEntry(ctx, tx, entry, hash, result.Outcome)
	return result, err
}

// tagEntry gives a stored entry its tags, and returns its instance. A standard graph
// that has just been added also gets the tag of its family.
func tagEntry(ctx context.Context, tx pgx.Tx, entry Entry, hash string, outcome Outcome) (Instance, error) {
	if outcome == Added {
		family, err := postgres.Column[string](ctx, tx, `SELECT family FROM standard_graphs WHERE sha256 = $1`, hash)
		if err != nil {
			return Instance{}, err
		}
		entry.Tags = slices.Concat(entry.Tags, family)
	}
	instance, err := instanceByHash(ctx, tx, hash)
	if err != nil || len(entry.Tags) == 0 {
		return instance, err
	}
	if err := changeTags(ctx, tx, instance.ID, entry.Name, entry.Tags, nil); err != nil {
		return instance, err
	}
	return instanceByID(ctx, tx, instance.ID, "")
}

// addName stores a new name with its labels, and the graph if its id is 0.
func addName(ctx context.Context, tx pgx.Tx, entry Entry, hash string, id int64) (outcome Outcome, err error) {
	outcome = Aliased
	if id == 0 {
		outcome = Added
		err = tx.QueryRow(ctx, `INSERT INTO instances (name, sha256, vertices, edges) VALUES ($1, $2, $3, $4) RETURNING id`,
			entry.Name, hash, entry.Graph.Vertices(), entry.Graph.Edges()).Scan(&id)
		if err == nil {
			err = writeEdges(ctx, tx, id, entry.Graph)
		}
	} else {
		err = execAll(ctx, tx, pgx.NamedArgs{"id": id}, pinTags...)
	}
	if err != nil {
		return "", err
	}
	_, err = tx.Exec(ctx, `INSERT INTO instance_names (name, instance_id, source, labels_sha256)
		VALUES ($1, $2, nullif($3, ''), nullif($4, ''))`, entry.Name, id, text.MakeStorable(entry.Source), labelsHash(entry.Labels))
	if err != nil {
		return "", err
	}
	return outcome, writeLabels(ctx, tx, entry.Name, entry.Labels)
}

func labelsHash(labels []string) string {
	if labels == nil {
		return ""
	}
	sum := sha256.New()
	for _, label := range labels {
		sum.Write(append([]byte(label), 0))
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

func (e Entry) check() error {
	if e.Graph == nil || e.Graph.Vertices() == 0 {
		return fmt.Errorf("%q has no vertices, so there is nothing to color", e.Name)
	}
	return e.checkText(e.Graph.Vertices())
}

// checkText checks the name, the tags and the labels.
func (e Entry) checkText(vertices int) error {
	if err := checkName("name", e.Name); err != nil {
		return err
	}
	if err := checkTags(e.Tags); err != nil {
		return err
	}
	if e.Labels != nil && len(e.Labels) != vertices {
		return fmt.Errorf("%q has %d labels for %d vertices", e.Name, len(e.Labels), vertices)
	}
	if v := slices.IndexFunc(e.Labels, func(label string) bool { return !text.Storable(label) }); v >= 0 {
		return fmt.Errorf("label %q of %q holds a NUL or is not UTF-8, which PostgreSQL cannot store", e.Labels[v], e.Name)
	}
	return nil
}

func checkName(kind, name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return fmt.Errorf("a %s cannot be blank", kind)
	case len(name) > maxNameBytes:
		return fmt.Errorf("the %s %.40q… has %d bytes, and the most is %d", kind, name, len(name), maxNameBytes)
	case !text.Storable(name):
		return fmt.Errorf("the %s %q holds a NUL or is not UTF-8, which PostgreSQL cannot store", kind, name)
	}
	return nil
}
