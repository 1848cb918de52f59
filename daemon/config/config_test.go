package config

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const nightly = `[[schedule]]
name = "größe"
cron = "@daily"
algorithm = "2sdp"
budget = "1s"
`

func parse(t *testing.T, content string) Config {
	t.Helper()
	config, err := Parse("/etc/c.toml", []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func TestAFileChangesOnlyWhatItNames(t *testing.T) {
	defaults := parse(t, "")
	if !slices.ContainsFunc(defaults.Schedules, func(s Schedule) bool { return s.Algorithm == "2sdp" }) {
		t.Errorf("no 2SDP schedule by default: %v", defaults.Schedules)
	}
	changed := parse(t, "[daemon]\nmemory = \"1GiB\"\n[database]\ndata_dir = \"data\"")
	want := defaults.Daemon
	want.Memory = 1 << 30
	if changed.Daemon != want || changed.Database.DataDir != "/etc/data" || !cmp.Equal(changed.Schedules, defaults.Schedules) {
		t.Errorf("got %+v", changed)
	}
	if none := parse(t, "schedule = []"); len(none.Schedules) > 0 {
		t.Errorf("an empty list left %v", none.Schedules)
	}
}

func TestFilesSavedOnWindowsLoad(t *testing.T) {
	crlf := strings.ReplaceAll(nightly, "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	bare16, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(crlf)
	ansi, _ := charmap.Windows1252.NewEncoder().String(crlf)
	want := []Schedule{{Name: "größe", Cron: "@daily", Algorithm: "2sdp", Budget: time.Second, StaleAfter: 24 * time.Hour, Threads: 1}}
	for i, content := range []string{nightly, "\uFEFF" + crlf, utf16, bare16, ansi, strings.ReplaceAll(nightly, "\n", "\r")} {
		config := parse(t, content)
		if diff := cmp.Diff(want, config.Schedules); diff != "" || (config.Warnings != nil) != (content == ansi) {
			t.Errorf("form %d: %s %q", i, diff, config.Warnings)
		}
	}
}

func TestSeeds(t *testing.T) {
	for seeds, want := range map[string][]int64{"": {1}, "seeds = 3": {1, 2, 3}, "seeds = [7]": {7}, "seeds = [9, 0, 9]": {0, 9}} {
		if got := parse(t, nightly+"kind = \"benchmark\"\n"+seeds).Schedules[0].Seeds; !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", seeds, got, want)
		}
	}
	for _, list := range []string{"0", "-1", "5-3", "1,,2", "x", "0-9223372036854775807", "10001"} {
		if seeds, err := ParseSeeds(list); err == nil {
			t.Errorf("%q gave %d seeds", list, len(seeds))
		}
	}
}

func TestExclude(t *testing.T) {
	for exclude, want := range map[string][]string{`""`: nil, `[]`: nil, `'a*' # why`: {"a*"}, "[\n'a', # first\n\"[b]\",\n]": {"a", "[b]"}} {
		if got := parse(t, nightly+"exclude = "+exclude).Schedules[0].Exclude; !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", exclude, got, want)
		}
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	with := func(old, replacement string) string { return strings.Replace(nightly, old, replacement, 1) }
	for content, want := range map[string]string{
		"[database]\nlisten = 'a,b:5433'":              `:2: database.listen: "a,b:5433" is not HOST:PORT`,
		"[database]\nlisten = ':1'\nurl = 'x'":         `:2: database.listen: opens the private cluster, and database.url`,
		"[database]\ntls_cert = 'lab.crt'":             `:2: database.tls_cert: needs tls_key too`,
		nightly + `buget = "1s"`:                       `:6: unknown key "schedule.buget"; did you mean "budget"?`,
		"\n[demon]\nthreads = 1":                       `:2: unknown key "demon"; did you mean "daemon"?`,
		with(`"1s"`, `"10 sec"`):                       `:5: schedule.budget: "10 sec" is not a duration`,
		with(`"1s"`, `10`):                             `:5: schedule.budget takes text in quotes`,
		with(`"1s"`, `"0s"`):                           `:5: schedule.budget: a schedule needs a budget`,
		with("@daily", "0 0 30 2 *"):                   `:3: schedule.cron: "0 0 30 2 *": it can never fire`,
		with("2sdp", "2dsp"):                           `:4: schedule.algorithm: no algorithm "2dsp"`,
		"\n" + with("cron = \"@daily\"\n", ""):         `:2: schedule.cron: "": no times`,
		nightly + nightly:                              `:7: schedule.name: another schedule is named`,
		nightly + with("@daily", "TZ=UTC"):             `:8: schedule.cron`,
		nightly + `kind = "fast"`:                      `:6: schedule.kind`,
		nightly + `match = "a["`:                       `:6: schedule.match`,
		nightly + `exclude = ["a", "b["]`:              `:6: schedule.exclude: pattern "b["`,
		nightly + `exclude = 3`:                        `:6: schedule.exclude: takes a pattern`,
		nightly + `max_vertices = -1`:                  `:6: schedule.max_vertices: cannot be negative`,
		nightly + `tags = "a"`:                         `:6: schedule.tags takes a list`,
		nightly + `seeds = 3`:                          `:6: schedule.seeds: only a benchmark`,
		nightly + `max_budget = "1ms"`:                 `:6: schedule.max_budget`,
		nightly + "[schedule.params]\nnope = 1":        `:6: schedule.params: 2sdp has no parameter "nope"`,
		nightly + "kind = \"benchmark\"\nseeds = [-1]": `:7: schedule.seeds`,
		"\n[[algorithm]]\nname = 'x'\nversion = '1'":   `:2: algorithm: `,
		"[[algorithm]]\nname = 'auto'":                 `:2: algorithm.name: the name "auto" is taken`,
		"[daemon]\nmemory = \"lots\"":                  `:2: daemon.memory: "lots" is not a size`,
		"daemon.threads =\u00a01":                      `:1: the line has a no-break space`,
		"daemon.threads = -1":                          `:1: daemon.threads: cannot be negative`,
		"[daemon]\nthreads = \"2\"":                    `:2: daemon.threads takes a whole number`,
		"[log]\nlevel = \"loud\"":                      `:2: log.level`,
		"[database]\nurl = \"postgres://u:hunter2@h":   `:2: `,
	} {
		_, err := Parse("c.toml", []byte(content))
		if err == nil || !strings.Contains(err.Error(), "c.toml"+want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestAnotherProgramsConfigInTheWorkingDirectory(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("COLORBASE_CONFIG", "")
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	for content, cause := range map[string]string{
		"baseURL = 'x'\n[params]\nauthor = 'y'\n[database]\nserver = 'z'": "",
		"[databse]\nurl = 'x'":               `did you mean "database"`,
		"theme = 'x'\n[log]\nlevel = 'info'": "another program's",
		"url = 'x'":                          "under [database]",
		"not TOML":                           "another program's",
	} {
		if err := os.WriteFile("config.toml", []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		config, err := Load("")
		if cause == "" && (err != nil || config.Path == "config.toml" || len(config.Warnings) != 1) ||
			cause != "" && (err == nil || !strings.Contains(err.Error(), cause)) {
			t.Errorf("%q: read %q with %v, error %v", content, config.Path, config.Warnings, err)
		}
		if _, err := Load("config.toml"); err == nil {
			t.Errorf("%q passes when it is named", content)
		}
	}
}
