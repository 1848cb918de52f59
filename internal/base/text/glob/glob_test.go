package glob

import "testing"

func TestRegex(t *testing.T) {
	for pattern, want := range map[string]string{
		"":            "",
		"DSJC*.?":     `^DSJC.*\..$`,
		"q[5-7][!a]":  `^q[5-7][^a]$`,
		`a\*(b)+\[\\`: `^a\*\(b\)\+\[\\$`,
	} {
		if got, err := Regex(pattern); got != want || err != nil {
			t.Errorf("Regex(%q) = %q, %v; want %q", pattern, got, err, want)
		}
	}
	for _, pattern := range []string{"a[", `a\`, "[z-a]", "[!]", "a\x00"} {
		if _, err := Regex(pattern); err == nil {
			t.Errorf("Regex(%q) gave no error", pattern)
		}
	}
}
