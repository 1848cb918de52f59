// Package scan cuts lines into words, numbers and cells.
package scan

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// separatesWords marks the bytes between the words of a numeric format: blanks,
// what a spreadsheet puts in their place, a no-break space and DOS's end mark.
var separatesWords = func() (set [256]bool) {
	for _, c := range []byte(" \t\v\f,;\"\u00a0\x1a") {
		set[c] = true
	}
	return set
}()

// SplitWords returns the words of a line, in the space of into.
func SplitWords(into [][]byte, line []byte) [][]byte {
	into = into[:0]
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && (!separatesWords[line[i]] || line[i] >= utf8.RuneSelf && isInLetter(line[start:], i-start)) {
			i++
		}
		if i > start {
			into = append(into, line[start:i])
		}
	}
	return into
}

// isInLetter reports whether one of the two bytes of a no-break space belongs to another character, such as à or ±.
func isInLetter(word []byte, at int) bool {
	if word[at] == "\u00a0"[0] {
		return !bytes.HasPrefix(word[at:], []byte("\u00a0"))
	}
	return at > 0 && word[at-1] >= utf8.RuneSelf
}

// Saturated stands for every number that is as large or larger.
const Saturated = math.MaxInt64 / 16

// Natural parses decimal digits. A number too large for any limit saturates, so
// that doubling it is still safe.
func Natural[T string | []byte](word T) (int64, bool) {
	var n int64
	for i := range len(word) {
		digit := word[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = min(n*10+int64(digit), Saturated)
	}
	return n, len(word) > 0
}

// IsNatural reports whether a word is nothing but decimal digits.
func IsNatural[T string | []byte](word T) bool {
	_, ok := Natural(word)
	return ok
}

// AreNaturals reports whether there are words, and [IsNatural] takes each.
func AreNaturals[T string | []byte](words []T) bool { return len(words) > 0 && All(words, IsNatural) }

// Naturals parses words that must all be natural numbers.
func Naturals[T string | []byte](words []T) ([]int64, bool) {
	numbers := make([]int64, len(words))
	for i, word := range words {
		var ok bool
		numbers[i], ok = Natural(word)
		if !ok {
			return nil, false
		}
	}
	return numbers, len(words) > 0
}

// LeadingID parses the id at the start of text, if it is spelled plainly: up to
// nine digits, with no leading zero. The length is 0 if there is none.
func LeadingID(text []byte) (id int32, length int) {
	for _, c := range text {
		if c-'0' > 9 {
			break
		}
		id = id*10 + int32(c-'0')
		length++
	}
	if length > 9 || length > 1 && text[0] == '0' {
		return 0, 0
	}
	return id, length
}

// PlainPair is the fast path for the line that makes up nearly all of a large
// file: two plain ids around one separator. It returns what follows them.
func PlainPair(line []byte, separator byte) (u, v int32, rest []byte, ok bool) {
	u, first := LeadingID(line)
	if first == 0 || first == len(line) || line[first] != separator {
		return 0, 0, nil, false
	}
	v, second := LeadingID(line[first+1:])
	return u, v, line[first+1+second:], second > 0
}

// IsNumber reports whether a word is a number as programs and spreadsheets
// write them: it may have a decimal comma or Fortran's exponent.
func IsNumber[T string | []byte](word T) bool {
	digits := false
	for i := range len(word) {
		switch c := word[i]; {
		case c-'0' <= 9:
			digits = true
		case c == '.', c == ',', c == '-', c == '+':
		case !digits || c|0x20 != 'e' && c|0x20 != 'd':
			return false
		}
	}
	return digits
}

// HasDigit reports whether a text has a digit.
func HasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

// HasLetter reports whether a text has a letter.
func HasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// HasText reports whether any of the words is not a number, as in a title.
func HasText[T string | []byte](words []T) bool { return !All(words, IsNumber) }

// WholeNumber returns the plain spelling of a label that is an integer of any
// size, such as "-3", "007", "2.0" or R's "1e+05".
func WholeNumber(label string) (plain string, ok bool) {
	if at := strings.IndexByte(label, '+'); at > 1 && label[at-1]|0x20 == 'e' && IsNumber(label) {
		value, err := strconv.ParseFloat(label, 64)
		// Spreadsheets and printf round a long id to six digits or so.
		rounded := math.Abs(value) >= 1e6 && at >= len("1.2345e") && at < len("1.23456789012345e")
		if err != nil || value != math.Trunc(value) || rounded || math.Abs(value) > 1<<53 {
			return "", false
		}
		return strconv.FormatInt(int64(value), 10), true
	}
	digits, fraction, _ := strings.Cut(label, ".")
	digits, negative := strings.CutPrefix(digits, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if !IsNatural(digits) || strings.Trim(fraction, "0") != "" {
		return "", false
	}
	digits = strings.TrimLeft(digits, "0")
	switch {
	case digits == "":
		return "0", true
	case negative:
		return "-" + digits, true
	}
	return digits, true
}

// IsWhole reports whether [WholeNumber] takes a label.
func IsWhole(label string) bool {
	_, ok := WholeNumber(label)
	return ok
}

// IsCommentLine reports whether the words of a line are those of a comment.
func IsCommentLine(words [][]byte) bool { return len(words) > 0 && IsComment(words[0]) }

// IsComment reports whether a line starts with a comment mark.
func IsComment(line []byte) bool {
	line = TrimLeftBlanks(line)
	return len(line) > 0 && (line[0] == '#' && !IsSheetError(line) || line[0] == '%' || bytes.HasPrefix(line, []byte("//")))
}

// TrimLeftBlanks drops leading spaces and tabs.
func TrimLeftBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

// Is reports whether a word is the given one, in any letter case.
func Is(word []byte, want string) bool { return strings.EqualFold(string(word), want) }

var sheetError = regexp.MustCompile(`^(#(N/A|N/D|NV|[\p{Lu}¡¿][\p{Lu}/0_]+[!?])|Err:\d{3})($|[\s,;|])`)

// IsSheetError reports whether text starts with what a spreadsheet shows for a
// formula that failed, such as #REF!, in any language.
func IsSheetError(text []byte) bool {
	return len(text) > 2 && (text[0] == '#' || text[0] == 'E' && text[1] == 'r') && sheetError.Match(text[:min(len(text), 32)])
}

// IsZero reports whether a number is zero.
func IsZero[T string | []byte](number T) bool {
	for i := range len(number) {
		if c := number[i]; c >= '1' && c <= '9' {
			return false
		} else if c|0x20 == 'e' || c|0x20 == 'd' {
			break
		}
	}
	return true
}

// ReadMark reads a cell that says whether something holds: a number, a word such
// as "yes", a cross, or nothing.
func ReadMark(cell string) (holds, ok bool) {
	if IsNumber(cell) {
		return !IsZero(cell), true
	}
	switch strings.ToLower(cell) {
	case "x", "y", "yes", "true", "ja", "oui", "✓", "✔":
		return true, true
	case "", "-", "–", "—", ".", "n", "no", "false", "nein", "non":
		return false, true
	}
	return false, false
}

// IsPlaceholder reports whether a cell only says that it is empty.
func IsPlaceholder(cell string) bool {
	return len(cell) <= 6 && slices.Contains([]string{"(none)", "-", "--", "–", "—", "n/a", "N/A", "NA", "NaN", "nan", "NULL", "null", "None", "none"}, cell)
}

// Thousands matches one number with separators in it.
var Thousands = regexp.MustCompile(`^\d{1,3}([ ,]\d{3})+$`)

// VertexComment starts the comment by which an edge list that we write has a vertex
// that no edge brings in at its turn. Other programs pass over it.
const VertexComment = "# vertex "

// ProblemLine matches the line on which a DIMACS graph declares its size.
var ProblemLine = regexp.MustCompile(`^(?i)[\s"]*p[\s,;"]+((edges?|col|band)\b|(\S+[\s,;"]+)?\d+[\s,;"]+\d+[\s,;"\d]*$)`)
