package exact

import (
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
)

// labelComments collects the labels that our writers put into comments for
// formats that have no place for them, such as: c label 1 "Alice".
type labelComments []string

// take passes over a comment, unless it has the label of the next vertex.
func (l *labelComments) take(comment *build.Line) {
	_, quoted, found := strings.Cut(string(comment.Text), " label "+strconv.Itoa(len(*l)+1)+" ")
	if label, err := strconv.Unquote(strings.TrimSpace(quoted)); found && err == nil {
		*l = append(*l, label)
		comment.TakeAll()
	} else {
		comment.PassAll(build.Comments)
	}
}

// applyTo labels the document if the comments gave each vertex a label of its own.
func (l labelComments) applyTo(doc *build.Document) {
	if len(l) == 0 {
		return
	}
	if err := build.CheckLabels(l, doc.Graph.Vertices()); err != nil {
		doc.Report.Warn("ignored the labels in the comments: %v", err)
		return
	}
	doc.Labels = build.NilIfOneToN(l)
}
