package store

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/bundle"
)

// admit finds or registers the instance of an entry, and gives it the entry's names.
func (m *merger) admit(ctx context.Context, g *guest, entry *bundle.Entry) (err error) {
	if g.instance, err = instanceByHash(ctx, m.tx, entry.SHA256); err != nil {
		return err
	}
	if g.instance.ID == 0 {
		if err := m.skipOrAdd(ctx, g); err != nil || g.Outcome == Skipped {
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

// skipOrAdd decides on a graph that the registry lacks.
func (m *merger) skipOrAdd(ctx context.Context, g *guest) error {
	var removed bool
	err := m.tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM amendments WHERE action = 'remove' AND sha256 = $1)`, g.SHA256).Scan(&removed)
	g.Outcome = Skipped
	switch {
	case removed && !m.restore:
		g.warn("this graph was removed from the registry; --restore takes it back")
	case g.graph == nil:
		g.warn("neither the bundle nor the registry has this graph; import or fetch it, and merge again")
	default:
		g.Outcome = Added
	}
	return err
}

// name adds a name with its labels and tags, unless the instance has or had it. If it is
// another graph's, the start of the hash is added to it. That ending does not travel on.
func (m *merger) name(ctx context.Context, g *guest, n bundle.Name, vertices int) error {
	ending := "~" + g.SHA256[:8]
	wanted := cmp.Or(strings.TrimSuffix(n.Name, ending), n.Name)
	entry := Entry{Name: wanted, Labels: n.Labels, Tags: n.Tags, Source: "a bundle from " + m.in.Origin}
	if err := entry.checkText(vertices); err != nil {
		return err
	}
	for _, name := range []string{wanted, strings.ToValidUTF8(wanted[:min(len(wanted), maxNameBytes-len(ending))], "") + ending} {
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
		if entry.Name = name; name != wanted {
			g.warn(`the name %q belongs to another graph here, so this one is called %q; "colorbase rename" changes that`, wanted, name)
		}
		return m.addName(ctx, g, entry)
	}
	return fmt.Errorf(`the names %q and %q both belong to other graphs: "colorbase rename" frees one`, wanted, wanted+ending)
}

// gaveUp reports whether an amendment has taken a name from an instance.
func (m *merger) gaveUp(ctx context.Context, g *guest, name string) (gone bool, err error) {
	err = m.tx.QueryRow(ctx, `SELECT EXISTS (SELECT FROM amendments WHERE instance_id = $1
		AND (action = 'remove alias' AND detail = $2 OR action IN ('rename', 'replace') AND starts_with(detail, $2 || ' became ')))`,
		g.instance.ID, strconv.Quote(name)).Scan(&gone)
	return gone, err
}

func (m *merger) addName(ctx context.Context, g *guest, entry Entry) (err error) {
	entry.Graph = g.graph
	if _, err := addName(ctx, m.tx, entry, g.SHA256, g.instance.ID); err != nil {
		return err
	}
	g.Names++
	if g.instance, err = instanceByHash(ctx, m.tx, g.SHA256); err != nil || len(entry.Tags) == 0 {
		return err
	}
	return changeTags(ctx, m.tx, g.instance.ID, entry.Name, entry.Tags, nil)
}
