package localpg

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// installation is a directory of PostgreSQL's programs.
type installation struct {
	dir   string
	major int
}

func (i installation) program(name string) string { return filepath.Join(i.dir, name) }

// usualPlaces are where Debian, RHEL, Alpine, Homebrew and Postgres.app put the
// programs that they keep off PATH.
var usualPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/usr/libexec/postgresql*",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}

const installHint = "install it with one of\n" +
	"  sudo apt-get install postgresql\n" +
	"  sudo dnf install postgresql-server\n" +
	"  brew install postgresql@17\n" +
	"or set database.bin_dir in the config, or use a server with --database-url"

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// installations returns the directories that hold a program, in order of
// preference: PATH, pg_config's, then the usual places from newest to oldest.
// A configured directory is the only one considered.
func installations(ctx context.Context, configured, program string) []installation {
	if configured != "" {
		return probe(ctx, []string{configured}, program)
	}
	var preferred, usual []string
	if path, err := exec.LookPath(program); err == nil {
		preferred = append(preferred, filepath.Dir(path))
	}
	if output, err := exec.CommandContext(ctx, "pg_config", "--bindir").Output(); err == nil {
		preferred = append(preferred, strings.TrimSpace(string(output)))
	}
	for _, pattern := range usualPlaces {
		dirs, _ := filepath.Glob(pattern) // fails only on a bad pattern
		usual = append(usual, dirs...)
	}
	others := probe(ctx, usual, program)
	slices.SortStableFunc(others, func(a, b installation) int { return b.major - a.major })
	return append(probe(ctx, preferred, program), others...)
}

func probe(ctx context.Context, dirs []string, program string) []installation {
	var found []installation
	for _, dir := range dirs {
		dir, _ = filepath.Abs(dir) // on failure "", where the program is not found
		output, _ := exec.CommandContext(ctx, filepath.Join(dir, program), "--version").Output()
		if match := versionPattern.FindSubmatch(output); match != nil {
			major, _ := strconv.Atoi(string(match[1]))
			found = append(found, installation{dir, major})
		}
	}
	return found
}

// find returns a server of the given major version, or with 0 of any that suits.
func find(ctx context.Context, configured string, major int) (installation, error) {
	found := installations(ctx, configured, "postgres")
	for _, install := range found {
		if install.major == major || major == 0 && install.major >= postgres.OldestServer {
			return install, nil
		}
	}
	switch {
	case ctx.Err() != nil:
		return installation{}, ctx.Err()
	case len(found) == 0 && configured != "":
		return installation{}, fmt.Errorf("database.bin_dir is %s, which holds no postgres program", configured)
	case len(found) == 0:
		return installation{}, errors.New("no PostgreSQL server was found on this machine; " + installHint)
	case major == 0:
		return installation{}, fmt.Errorf("PostgreSQL %d in %s is too old, and Colorbase needs %d or later; %s",
			found[0].major, found[0].dir, postgres.OldestServer, installHint)
	}
	return installation{}, fmt.Errorf("the private cluster was made by PostgreSQL %[1]d, and this machine has %[2]d. "+
		"Its data is untouched. To upgrade:\n"+
		"  1. install PostgreSQL %[1]d beside it (set database.bin_dir if it is not found)\n"+
		"  2. colorbase db backup registry.dump && colorbase db stop\n"+
		"  3. with database.bin_dir = %[3]q: colorbase --data-dir NEW_DIR db restore registry.dump",
		major, found[0].major, found[0].dir)
}

// Newest returns the path of the latest version of a program such as pg_restore,
// which reads what any earlier one wrote.
func Newest(ctx context.Context, binDir, name string) (string, error) {
	found := installations(ctx, "", name)
	if binDir != "" {
		found = append(installations(ctx, binDir, name), found...)
	}
	if len(found) == 0 {
		return "", fmt.Errorf("no %s was found: install PostgreSQL's client programs, or set database.bin_dir", name)
	}
	return slices.MaxFunc(found, func(a, b installation) int { return a.major - b.major }).program(name), nil
}
