package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// lookalikes are typed for each other, and Unicode does not relate them.
var lookalikes = strings.NewReplacer(
	"‘", "'", "’", "'", "ʼ", "'", "`", "'", "“", `"`, "”", `"`, "„", `"`, "‐", "-", "–", "-", "—", "-", "−", "-",
	"ø", "o", "ł", "l", "đ", "d", "ı", "i", "æ", "ae", "œ", "oe")

// Fold returns what a search compares: text as a page shows it, without letter case, accents
// or invisible characters, and with plain quotes, dashes and single spaces.
func Fold(s string) string {
	s = Terminal(s)
	if strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf || r == '`' }) {
		s = lookalikes.Replace(strings.Map(func(r rune) rune {
			if unicode.In(r, unicode.Mn, unicode.Cf) {
				return -1
			}
			return r
		}, cases.Fold().String(norm.NFKD.String(strings.ReplaceAll(s, "´", "'")))))
	}
	if strings.Contains(s, " ") {
		s = strings.Join(strings.Fields(s), " ")
	}
	return strings.ToLower(s)
}
