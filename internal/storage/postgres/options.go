package postgres

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// A connection string is written for psql as often as for Colorbase, and libpq
// and pgx each take options that the other refuses.
var (
	pgxOnly = regexp.MustCompile(`^(pool_\w+|default_query_exec_mode|statement_cache_capacity|description_cache_capacity)$`)
	shared  = regexp.MustCompile(`^(host|port|dbname|user|password|passfile|connect_timeout|service(file)?|options|application_name|` +
		`client_encoding|tcp_user_timeout|target_session_attrs|channel_binding|require_auth|krbsrvname|m(in|ax)_protocol_version|` +
		`ssl(mode|key|cert|certmode|rootcert|negotiation|password|sni)?)$`)
	// Colorbase can do without the first kind. The second says whom to talk to or
	// to trust, so it must not be ignored.
	libpqTuning = regexp.MustCompile(`^(keepalives(_\w+)?|fallback_application_name|load_balance_hosts|sslcompression|gss(lib|delegation|encmode))$`)
	libpqSafety = regexp.MustCompile(`^(hostaddr|requirepeer|requiressl|sslcrl(dir)?|ssl_m(in|ax)_protocol_version)$`)
)

// dropLibpqOptions removes what pgx would send to the server as a setting.
func dropLibpqOptions(settings map[string]string) error {
	for name, value := range settings {
		switch {
		case libpqSafety.MatchString(name), name == "gssencmode" && value == "require":
			return fmt.Errorf("the database URL has %s=%s, which psql honors and Colorbase's driver cannot: take it out", name, value)
		case libpqTuning.MatchString(name):
			delete(settings, name)
		}
	}
	return nil
}

var keywordSetting = regexp.MustCompile(`(\w+)\s*=\s*('(?:\\.|[^'\\])*'|(?:\\.|\S)*)`)

// splitSettings returns each NAME=VALUE of a connection string as it is written, and for a URL what comes before them.
func splitSettings(connString string) (address string, settings []string, isURL bool) {
	address, query, _ := strings.Cut(connString, "?")
	if !strings.HasPrefix(address, "postgres://") && !strings.HasPrefix(address, "postgresql://") {
		return "", keywordSetting.FindAllString(connString, -1), false
	}
	return address, strings.FieldsFunc(query, func(r rune) bool { return r == '&' }), true
}

// ClientURL returns a connection string that [ParseURL] accepts in the form that
// psql does: without pgx's own options, and with settings such as jit=off folded
// into "options".
func ClientURL(connString string) string {
	config, err := pgconn.ParseConfig(connString)
	if err != nil {
		return connString
	}
	address, given, isURL := splitSettings(connString)
	var kept []string
	options := config.RuntimeParams["options"]
	for _, setting := range given {
		name, _, _ := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		switch {
		case pgxOnly.MatchString(name), name == "options":
		case shared.MatchString(name), libpqTuning.MatchString(name):
			kept = append(kept, setting)
		case config.RuntimeParams[name] != "":
			options += " -c " + name + "=" + strings.NewReplacer(`\`, `\\`, " ", `\ `).Replace(config.RuntimeParams[name])
		}
	}
	options = strings.TrimSpace(options)
	if options != "" && isURL {
		kept = append(kept, "options="+strings.ReplaceAll(url.QueryEscape(options), "+", "%20"))
	} else if options != "" {
		kept = append(kept, "options='"+strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(options)+"'")
	}
	if !isURL {
		return strings.Join(kept, " ")
	}
	return strings.TrimSuffix(address+"?"+strings.Join(kept, "&"), "?")
}
