package postgres

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// pgxOnly matches the options that pgx takes and libpq would refuse.
const pgxOnly = `pool_\w+|default_query_exec_mode|statement_cache_capacity|description_cache_capacity`

// ClientURL returns a connection string that [ParseURL] accepts in the form
// that psql and pg_dump do, with or without its password.
func ClientURL(connString string, withPassword bool) string {
	dropped := pgxOnly
	if !withPassword {
		dropped += "|password"
	}
	scheme, rest, isURL := strings.Cut(connString, "://")
	if !isURL || scheme != "postgres" && scheme != "postgresql" {
		setting := regexp.MustCompile(`(\w+)\s*=\s*(?:'(?:\\.|[^'\\])*'|(?:\\.|\S)*)`)
		drop := regexp.MustCompile(`^(?:` + dropped + `)\s*=`)
		return strings.Join(slices.DeleteFunc(setting.FindAllString(connString, -1), drop.MatchString), " ")
	}
	if !withPassword {
		rest = regexp.MustCompile(`^([^:/?@]*):[^/]*@`).ReplaceAllString(rest, "$1@")
	}
	address, query, _ := strings.Cut(rest, "?")
	drop := regexp.MustCompile(`^(?:` + dropped + `)=|^$`)
	options := slices.DeleteFunc(strings.Split(query, "&"), func(option string) bool {
		decoded, _ := url.QueryUnescape(option) // one that does not decode is dropped
		return drop.MatchString(decoded)
	})
	return strings.TrimSuffix(scheme+"://"+address+"?"+strings.Join(options, "&"), "?")
}
