// Package postgres connects to a registry's database and brings its schema up to
// date.
package postgres

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// QueueSchema is the schema of River's tables.
const QueueSchema = "colorbase_queue"

// OldestServer is the oldest major version of PostgreSQL that the schema suits.
const OldestServer = 15

var errBadURL = errors.New("the database URL is not valid: write postgres://USER:PASSWORD@HOST:PORT/DATABASE, " +
	"with special characters percent-encoded, and check the values and files that its options name")

// ParseURL reads a connection URL or keyword string and fills in the defaults.
// Its error never repeats the input, which may hold a password.
func ParseURL(url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, errBadURL
	}
	conn := config.ConnConfig
	// An unencoded @ or / splits a password, and its pieces would show in errors.
	if strings.Contains(conn.Database, "@") || strings.Contains(conn.Host, "@") && !strings.HasPrefix(conn.Host, "/") {
		return nil, errors.New("the database URL has an @ in its host or database name: percent-encode the password (@ is %40, / is %2F)")
	}
	if err := dropLibpqOptions(conn.RuntimeParams); err != nil {
		return nil, err
	}
	conn.AfterConnect = overrideSettings
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = 10 * time.Second
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "colorbase"
	}
	conn.RuntimeParams["client_encoding"] = "UTF8"
	// These modes are chosen for a pooler, and send values without their types.
	// The one that they become suits a pooler as well.
	if mode := conn.DefaultQueryExecMode; mode == pgx.QueryExecModeExec || mode == pgx.QueryExecModeSimpleProtocol {
		conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if !strings.Contains(url, "pool_max_conns") {
		// Room for the queue, a heartbeat and the dashboard beside the runs.
		config.MaxConns = 10
	}
	return config, nil
}

// overrideSettings changes those settings of a role or server that would break Colorbase's
// statements. It needs no timeouts, since its own deadlines go by the size of the graph, and its
// triggers must see what concurrent writers commit. A setting that is right already is not set
// again, since a session's settings do not last behind a transaction pooler.
func overrideSettings(ctx context.Context, conn *pgconn.PgConn) error {
	return conn.Exec(ctx, `SELECT set_config(name, wanted, false) FROM (VALUES
			('statement_timeout', '0'), ('lock_timeout', '0'), ('transaction_timeout', '0'), ('idle_in_transaction_session_timeout', '0'),
			('default_transaction_isolation', 'read committed'), ('standard_conforming_strings', 'on'),
			('extra_float_digits', '1'), ('IntervalStyle', 'postgres'), ('array_nulls', 'on')) settings (name, wanted)
		WHERE current_setting(name, true) <> wanted;
		SELECT set_config('DateStyle', 'ISO', false) WHERE current_setting('DateStyle') NOT LIKE 'ISO%';
		SELECT set_config('search_path', concat_ws(', ', 'public', nullif(current_setting('search_path'), '')), false)
		WHERE current_schema() IS DISTINCT FROM 'public'`).Close()
}

// ConnectAsUser returns a connection to a pool's database for a user's own SQL.
// It has the role's settings, and finds the registry after the role's schemas.
func ConnectAsUser(ctx context.Context, pool *pgxpool.Pool) (*pgx.Conn, error) {
	config := pool.Config().ConnConfig
	config.AfterConnect = func(ctx context.Context, conn *pgconn.PgConn) error {
		return conn.Exec(ctx, `SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'public'), false)
			WHERE 'public' <> ALL (current_schemas(false))`).Close()
	}
	return pgx.ConnectConfig(ctx, config)
}

// Connect returns a pool on a server that is new enough, without looking at the
// schema.
func Connect(ctx context.Context, config *pgxpool.Config) (*pgxpool.Pool, error) {
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("connect to the database: %w", err)
	}
	var version string
	var number int
	err = pool.QueryRow(ctx, `SELECT current_setting('server_version'), current_setting('server_version_num')::int`).
		Scan(&version, &number)
	if err == nil && number/10000 < OldestServer {
		err = fmt.Errorf("the server is PostgreSQL %s, and Colorbase needs %d or later", version, OldestServer)
	}
	if err != nil {
		pool.Close()
		return nil, fmt.Errorf("connect to the database: %w", err)
	}
	return pool, nil
}

// Like returns the settings for another pool on the same database, with at most
// the given number of connections and none kept idle.
func Like(pool *pgxpool.Pool, connections int32) *pgxpool.Config {
	config := pool.Config()
	config.MaxConns = min(config.MaxConns, connections)
	config.MinConns, config.MinIdleConns = 0, 0
	return config
}

// Describe names the database of a pool, without its password.
func Describe(pool *pgxpool.Pool) string {
	c := pool.Config().ConnConfig
	return fmt.Sprintf("%s@%s/%s", c.User, net.JoinHostPort(c.Host, strconv.Itoa(int(c.Port))), c.Database)
}
