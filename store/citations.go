package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Citation is a color count reported in the literature.
type Citation struct {
	Colors  int
	Optimal bool   // as the source has it
	Source  string // where it was published
}

// Cite sets the published value of an instance. Earlier citations still stand
// until they are withdrawn, and verified results are untouched.
func (s *Store) Cite(ctx context.Context, instance Instance, citation Citation) error {
	if err := instance.CheckColors(citation.Colors); err != nil {
		return err
	}
	if strings.TrimSpace(citation.Source) == "" || !text.Storable(citation.Source) {
		return errors.New("a published value needs a citation, as UTF-8 text")
	}
	_, err := s.pool.Exec(ctx, `INSERT INTO citations (sha256, published_name, colors, reported_optimal, citation)
		VALUES ($1, $2, $3, $4, $5)`, instance.SHA256, instance.Name, citation.Colors, citation.Optimal, citation.Source)
	return postgres.Wrap("add citation", err)
}

// BestCitation returns the citation with the fewest colors of those that stand,
// which is the one to beat. Its Colors is 0 if there is none.
func (s *Store) BestCitation(ctx context.Context, instance Instance) (Citation, error) {
	best, err := postgres.First[Citation](ctx, s.pool, `SELECT colors, reported_optimal, citation FROM citations
		WHERE sha256 = $1 AND withdrawn_at IS NULL ORDER BY colors, id DESC LIMIT 1`, instance.SHA256)
	return best, postgres.Wrap("read the citations", err)
}

// Withdraw takes back an instance's citations of some number of colors, or with 0
// the latest that a user added. It returns them.
func (s *Store) Withdraw(ctx context.Context, instance Instance, colors int) ([]Citation, error) {
	withdrawn, err := s.withdraw(ctx, instance, colors, 0)
	switch {
	case err != nil || len(withdrawn) > 0:
		return withdrawn, err
	case colors == 0:
		return nil, fmt.Errorf("%q has no published value that a user added; to withdraw a shipped one, give its colors", instance.Name)
	}
	return nil, fmt.Errorf("%q has no published value of %d", instance.Name, colors)
}

// Correct is [Store.Cite] for a value that replaces the latest that a user added.
// If the caller is the registry's owner, it also withdraws that earlier value.
func (s *Store) Correct(ctx context.Context, instance Instance, citation Citation) error {
	if err := s.Cite(ctx, instance, citation); err != nil {
		return err
	}
	if _, err := s.withdraw(ctx, instance, 0, 1); !errors.Is(err, errNotOwner) {
		return err
	}
	return nil
}

// withdraw takes back the citations of some number of colors. With 0 colors it takes back one
// that a user added: the latest if skip is 0, and the one before that if skip is 1.
func (s *Store) withdraw(ctx context.Context, instance Instance, colors, skip int) (withdrawn []Citation, err error) {
	err = s.amend(ctx, "withdraw the citation", instance.ID, func(a amendment) error {
		withdrawn, err = postgres.Rows[Citation](ctx, a, `UPDATE citations SET withdrawn_at = now()
			WHERE sha256 = $1 AND withdrawn_at IS NULL AND (colors = $2::bigint
				OR $2 = 0 AND id = (SELECT id FROM citations WHERE sha256 = $1 AND withdrawn_at IS NULL AND NOT shipped
				                   ORDER BY added_at DESC, id DESC OFFSET $3 LIMIT 1))
			RETURNING colors, reported_optimal, citation`, instance.SHA256, colors, skip)
		if err != nil {
			return err
		}
		for _, c := range withdrawn {
			if err := a.run(ctx, "withdraw citation", fmt.Sprintf("%d colors: %s", c.Colors, c.Source), nil); err != nil {
				return err
			}
		}
		return nil
	})
	return withdrawn, err
}
