package store

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/storage/bundle"
)

// admit finds or registers the instance of an entry, and gives it the entry's names.
func (m *merger) admit(ctx context.Context, g *arrival, entry *bundle.Entry) (err error) {
	if g.instance, err = instanceByHash(ctx, m.tx, entry.SHA256); err != nil {
		return err
	}
	if g.instance.ID == 0 {
		if err := m.skipOrAdd(ctx, g, entry); err != nil || g.Outcome == Skipped {
			return err
		}
	} else if g.instance.Vertices != entry.Vertices || g.instance.Edges != entry.Edges {
		return fmt.Errorf("it has the hash of %q, and another size", g.instance.Name)
	}
	for _, name := range entry.Names {
		if err := m.name(ctx, g, name, entry.Vertices); err != nil {
			return err
		}
	}
	if g.Outcome == Added && entry.Archived {
		_, err = m.tx.Exec(ctx, `UPDATE instances SET archived_at = now() WHERE id = $1`, g.instance.ID)
	}
	g.Name = g.instance.Name
	return err
}

// skipOrAdd decides on a graph that the registry lacks. A removal keeps no hash, so a
// removed graph is known by its size and any name that it has had.
func (m *merger) skipOrAdd(ctx context.Context, g *arrival, entry *bundle.Entry) error {
	var quoted []string
	for _, n := range entry.Names {
		wanted, marked := g.spellings(n.Name)
		quoted = append(quoted, strconv.Quote(wanted), strconv.Quote(marked))
	}
	var removed bool
	err := m.tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM amendments removal JOIN amendments trace USING (instance_id), unnest($2::text[]) name
		WHERE removal.action = 'remove' AND starts_with(removal.detail, $1) AND strpos(trace.detail, name) > 0)`,
		sizeInTrace(entry.Vertices, entry.Edges), quoted).Scan(&removed)
	g.Outcome = Skipped
	switch {
	case removed && !m.restore:
		g.warn("a graph of this name and size was removed from the registry; --restore takes it back")
	case g.graph == nil:
		g.warn("neither the bundle nor the registry has this graph; import or fetch it, and merge again")
	default:
		g.Outcome = Added
	}
	return err
}

// spellings returns the name that an instance should get, and a fallback in case another graph
// has it: the name marked with the start of the hash. A mark from an earlier merge is taken off first.
func (g *arrival) spellings(name string) (wanted, marked string) {
	mark := "~" + g.SHA256[:minHashDigits]
	wanted = cmp.Or(strings.TrimSuffix(name, mark), name)
	return wanted, strings.ToValidUTF8(wanted[:min(len(wanted), maxNameBytes-len(mark))], "") + mark
}

// name adds a name with its labels and tags, unless the instance has or had it.
func (m *merger) name(ctx context.Context, g *arrival, n bundle.Name, vertices int) error {
	wanted, marked := g.spellings(n.Name)
	entry := Entry{Name: wanted, Labels: n.Labels, Tags: n.Tags, Source: "a bundle from " + m.in.Origin}
	if err := entry.checkText(vertices); err != nil {
		return err
	}
	for _, name := range []string{wanted, marked} {
		holder, err := holderOf(ctx, m.tx, name)
		if err != nil {
			return err
		}
		if holder.SHA256 == g.SHA256 {
			if n.Labels != nil && holder.LabelsHash != labelsHash(n.Labels) {
				g.warn("%q keeps the labels that it has here, which differ from the bundle's", name)
			}
			return nil
		}
		if gone, err := m.gaveUp(ctx, g, name); err != nil || gone {
			return err
		}
		if holder.ID != 0 {
			continue
		}
		entry.Name = name
		if name != wanted {
			g.warn(`the name %q belongs to another graph here, so this one is called %q; "colorbase rename" changes that`, wanted, name)
		}
		return m.addName(ctx, g, entry)
	}
	return fmt.Errorf(`the names %q and %q both belong to other graphs: "colorbase rename" frees one`, wanted, marked)
}

// gaveUp reports whether an amendment has taken a name from an instance.
func (m *merger) gaveUp(ctx context.Context, g *arrival, name string) (gone bool, err error) {
	err = m.tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM amendments WHERE instance_id = $1
		AND (action = 'remove alias' AND detail = $2 OR action IN ('rename', 'replace') AND starts_with(detail, $2 || ' became ')))`,
		g.instance.ID, strconv.Quote(name)).Scan(&gone)
	return gone, err
}

func (m *merger) addName(ctx context.Context, g *arrival, entry Entry) error {
	entry.Graph = g.graph
	outcome, err := addName(ctx, m.tx, entry, g.SHA256, g.instance.ID)
	if err != nil {
		return err
	}
	g.Names++
	g.instance, err = tagEntry(ctx, m.tx, entry, g.SHA256, outcome)
	return err
}
