package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/colorbase/colorbase"
	"github.com/colorbase/colorbase/solver"
)

// find reads the first config file that exists: in the working directory, in the
// user's config directory, or in /etc. Many programs call theirs config.toml.
func find(own []solver.Algorithm) (Config, error) {
	const local = "config.toml"
	var warnings []string
	if _, err := os.Stat(local); err == nil {
		config, err := read(local, own)
		if _, foreign := errors.AsType[foreignError](err); !foreign {
			if err != nil {
				err = fmt.Errorf("%w\nIf ./%s is another program's, name Colorbase's with --config (%s for the defaults)", err, local, os.DevNull)
			}
			return config, err
		}
		warnings = []string{"./" + local + " sets none of Colorbase's keys, and was taken for another program's"}
	}
	places := []string{"/etc/colorbase/config.toml"}
	if dir, err := os.UserConfigDir(); err == nil {
		places = slices.Insert(places, 0, filepath.Join(dir, "colorbase", local))
	}
	path := "" // the defaults alone
	for _, place := range places {
		if _, err := os.Stat(place); err == nil {
			path = place
			break
		}
	}
	config, err := read(path, own)
	config.Warnings = append(warnings, config.Warnings...)
	return config, err
}

// foreignError lists the keys of a file that has none of ours, and none that
// looks like a typo for one.
type foreignError struct{ error }

// Load reads a file over the defaults, and the environment over that. With ""
// the file is the one that COLORBASE_CONFIG names, or else the first in the usual
// places, if any. The caller's own algorithms join the built-in ones, so the file
// can schedule them. An error in the file names its line.
func Load(path string, own ...solver.Algorithm) (Config, error) {
	var config Config
	var err error
	path = cmp.Or(path, os.Getenv("COLORBASE_CONFIG"))
	if path != "" {
		config, err = read(path, own)
	} else {
		config, err = find(own)
	}
	db := &config.Database
	db.URL = cmp.Or(os.Getenv("COLORBASE_DATABASE_URL"), db.URL)
	db.DataDir = cmp.Or(os.Getenv("COLORBASE_DATA_DIR"), db.DataDir)
	return config, err
}

func read(path string, own []solver.Algorithm) (Config, error) {
	if path == "" {
		return Parse("", nil, own...)
	}
	const maxBytes = 1 << 20
	f, err := os.Open(path)
	if err != nil {
		return Config{}, fmt.Errorf("read the config: %w", err)
	}
	defer f.Close()
	content, err := io.ReadAll(io.LimitReader(f, maxBytes+1))
	if err != nil {
		return Config{}, fmt.Errorf("read the config: %w", err)
	}
	if len(content) > maxBytes {
		return Config{}, fmt.Errorf("%s is over 1 MiB, so it is not a config file", path)
	}
	return Parse(path, content, own...)
}

// Parse is [Load] for a file that has been read, without the environment. With
// no content it returns the defaults.
func Parse(path string, content []byte, own ...solver.Algorithm) (Config, error) {
	var f file
	if err := decode("built-in config.toml", []byte(colorbase.DefaultConfig()), &f); err != nil {
		return Config{}, err
	}
	content, guessed, err := toUTF8(content)
	if err != nil {
		return Config{}, fmt.Errorf("%s: %w", path, err)
	}
	defaultSchedules := f.Schedules
	f.Schedules = nil
	if err := decode(path, content, &f); err != nil {
		return Config{}, err
	}
	c := checker{path: path, lines: indexLines(content)}
	if c.lines[key{"schedule", 0, ""}] == 0 {
		f.Schedules = defaultSchedules
	}
	config := c.config(f, own)
	config.Schedules = slices.DeleteFunc(config.Schedules, func(s Schedule) bool { return s.Hunt && !f.Daemon.Hunt })
	if guessed {
		config.Warnings = append(config.Warnings, path+" is not UTF-8, and was read as Windows-1252; if its text shows wrongly, save it as UTF-8")
	}
	return config, errors.Join(c.problems...)
}

// toUTF8 undoes what editors do: byte-order marks, UTF-16, the Windows code
// page and other line ends. Which code page a file has can only be guessed.
func toUTF8(content []byte) (decoded []byte, guessed bool, err error) {
	fallback := transform.Transformer(transform.Nop)
	switch {
	case len(content) > 1 && content[1] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(content) > 1 && content[0] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case bytes.HasPrefix(content, []byte("\xff\xfe")), bytes.HasPrefix(content, []byte("\xfe\xff")):
	case !utf8.Valid(content):
		fallback, guessed = charmap.Windows1252.NewDecoder(), true
	}
	content, _, err = transform.Bytes(unicode.BOMOverride(fallback), content)
	content = bytes.TrimSuffix(content, []byte("\x1a"))
	return []byte(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(string(content))), guessed, err
}

func decode(path string, content []byte, f *file) error {
	err := toml.NewDecoder(bytes.NewReader(content)).DisallowUnknownFields().EnableUnmarshalerInterface().Decode(f)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var problems []error
		var known file
		foreign := toml.NewDecoder(bytes.NewReader(content)).EnableUnmarshalerInterface().Decode(&known) == nil && reflect.ValueOf(known).IsZero()
		for _, missing := range unknown.Errors {
			line, _ := missing.Position()
			message, typo := unknownKey(missing.Key())
			problems = append(problems, fmt.Errorf("%s:%d: %s", path, line, message))
			foreign = foreign && !typo
		}
		if foreign {
			return foreignError{errors.Join(problems...)}
		}
		return errors.Join(problems...)
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		lines := bytes.Split(content, []byte("\n"))
		if line <= len(lines) && bytes.ContainsAny(lines[max(line, 1)-1], "\u00a0\u2007\u202f") {
			return fmt.Errorf("%s:%d: the line has a no-break space, which TOML does not take for a plain one: retype its spaces", path, line)
		}
		return fmt.Errorf("%s:%d: %s", path, line, explain(bad))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
