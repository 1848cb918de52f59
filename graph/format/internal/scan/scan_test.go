package scan

import (
	"bytes"
	"testing"
)

func TestWordsAreSplitAtANoBreakSpaceButNotInALetter(t *testing.T) {
	for line, want := range map[string]string{
		"1\u00a02\u00a0\u00a03": "1|2|3", "1\xa02\xa0\xa03": "1|2|3", "voilà 你好,±1;à\u00a0à": "voilà|你好|±1|à|à",
	} {
		if got := bytes.Join(SplitWords(nil, []byte(line)), []byte("|")); string(got) != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}
