package localpg

import (
	"bytes"
	"cmp"
	"context"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// WithPort returns the cluster, set to open a port whenever it starts.
func (c *Cluster) WithPort(port Port) *Cluster {
	return &Cluster{dir: c.dir, binDir: c.binDir, port: port}
}

func (c *Cluster) portFile() string  { return filepath.Join(c.home(), "port.json") }
func (c *Cluster) rulesFile() string { return filepath.Join(c.home(), "port_hba.conf") }

// Port returns the one that the running server was started with.
func (c *Cluster) Port() (port Port) {
	const addressLine = 5
	if lines := c.pidLines(); len(lines) > addressLine && lines[addressLine] != "" {
		content, _ := os.ReadFile(c.portFile())
		_ = json.Unmarshal(content, &port) // without the file, it was not Colorbase that opened it
	}
	return port
}

// RemoteURL returns the URL of the running server's port without a role, or "" if it has none.
func (c *Cluster) RemoteURL() string {
	port := c.Port()
	if !port.IsOpen() {
		return ""
	}
	host, options := port.Host, ""
	if port.encrypted() {
		certificate, err := readCertificate(c.certFile())
		host, options = port.publicHost(certificate), "?sslmode=require"
		// This has the server prove that it knows the password, over this very connection, so a
		// client needs no copy of the certificate. It is not defined for Ed25519.
		if err == nil && certificate.SignatureAlgorithm != x509.PureEd25519 {
			options += "&channel_binding=require"
		}
	}
	return "postgresql://" + net.JoinHostPort(host, strconv.Itoa(port.Number)) + "/" + role + options
}

// accessRules returns a pg_hba.conf. The owner keeps to the socket.
func (p Port) accessRules() string {
	kind := "host"
	if p.encrypted() {
		kind = "hostssl"
	}
	return "# Colorbase writes this file anew at each start.\n" +
		"local all all trust\n" +
		"host all " + role + " all reject\n" +
		kind + " " + role + " +" + postgres.GrantedGroup + " all scram-sha-256\n" +
		"host all all all reject\n"
}

// prepareListening writes the files that the port needs, and returns the server's settings.
func (c *Cluster) prepareListening(owner account) (settings []string, err error) {
	number := strconv.Itoa(cmp.Or(c.port.Number, socketPort))
	if err := c.removeSocketLink(); err != nil {
		return nil, err
	}
	settings = []string{"-c", "listen_addresses=" + c.port.Host, "-c", "port=" + number}
	if !c.port.IsOpen() {
		return settings, nil
	}
	if c.port.encrypted() {
		if err := c.installCertificate(owner); err != nil {
			return nil, err
		}
		settings = append(settings, "-c", "ssl=on", "-c", "ssl_cert_file="+owner.sees(c.certFile()), "-c", "ssl_key_file="+owner.sees(c.keyFile()))
	}
	record, err := json.Marshal(c.port)
	err = cmp.Or(err, c.port.checkFree(), owner.writeFile(c.portFile(), record), owner.writeFile(c.rulesFile(), []byte(c.port.accessRules())))
	if err == nil && c.port.Number != socketPort {
		// PostgreSQL names its socket after the port. The link keeps the owner's URL the same.
		_ = os.Remove(c.socket()) // left by a crash, if it is there
		_ = os.Remove(c.socket() + ".lock")
		err = os.Symlink(socketPrefix+number, c.socket())
	}
	return append(settings, "-c", "hba_file="+owner.sees(c.rulesFile())), err
}

func (c *Cluster) removeSocketLink() error {
	if info, err := os.Lstat(c.socket()); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		return os.Remove(c.socket())
	}
	return nil
}

// ErrOtherPort says that the running server does not listen as the config says.
var ErrOtherPort = errors.New(`"colorbase db stop" and the next start change that; stop any daemon first`)

// Relisten restarts a running server that lacks the cluster's port or certificate, and reports
// whether it did. It interrupts no session, and closes no port, since a command may simply have
// been run without the config. For those cases the error is [ErrOtherPort].
func (c *Cluster) Relisten(ctx context.Context) (restarted bool, err error) {
	running := c.Port()
	switch {
	case running == c.port && !c.certificateChanged():
		return false, nil
	case !c.port.IsOpen():
		return false, fmt.Errorf("the private cluster listens on %s, and this config has no database.listen: %w", running, ErrOtherPort)
	case !c.idle(ctx):
		return false, fmt.Errorf("the private cluster is in use, and was not started with this database.listen and certificate: %w", ErrOtherPort)
	}
	// A mistake must not leave it stopped.
	if err := c.port.CheckCertificate(); err != nil {
		return false, err
	}
	if running.Number != c.port.Number {
		if err := c.port.checkFree(); err != nil {
			return false, err
		}
	}
	if _, err := c.Stop(ctx); err != nil {
		return false, err
	}
	return c.Start(ctx)
}

func (c *Cluster) certificateChanged() bool {
	given, unreadable := os.ReadFile(c.port.CertFile)
	inUse, _ := os.ReadFile(c.certFile())
	return unreadable == nil && !bytes.Equal(given, inUse)
}

// idle reports whether the server is known to have no client.
func (c *Cluster) idle(ctx context.Context) (idle bool) {
	conn, err := pgx.Connect(ctx, c.URL())
	if err != nil {
		return false
	}
	defer conn.Close(ctx)
	// The sessions of a command that has just ended take a moment to go.
	giveUp := time.Now().Add(500 * time.Millisecond)
	return await(ctx, func() bool {
		err := conn.QueryRow(ctx, `SELECT count(*) = 1 FROM pg_stat_activity WHERE backend_type = 'client backend'`).Scan(&idle)
		return idle || err != nil || time.Now().After(giveUp)
	}) == nil && idle
}
