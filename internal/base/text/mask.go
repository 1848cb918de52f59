package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Mask puts "…" in place of each of some names, where it is not a part of a longer word.
// Of names that overlap, the earlier in the list goes first.
func Mask(s string, names []string) string {
	inWord := func(r rune, _ int) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for _, name := range names {
		for from := 0; name != ""; {
			i := strings.Index(s[from:], name)
			if i < 0 {
				break
			}
			start, end := from+i, from+i+len(name)
			if inWord(utf8.DecodeLastRuneInString(s[:start])) || inWord(utf8.DecodeRuneInString(s[end:])) {
				from = start + 1
			} else {
				s = s[:start] + "…" + s[end:]
				from = start + len("…")
			}
		}
	}
	return s
}
