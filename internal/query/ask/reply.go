package ask

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query/render"
)

// MaxReplyBytes bounds a reply, which is held whole so that a failure never cuts a line.
const MaxReplyBytes = 256 << 20

// ErrLongReply reports a reply past that bound.
var ErrLongReply = fmt.Errorf("the reply is %w: it would pass %d MiB; ask for less, or use the command, which prints as it goes",
	formula.ErrTooLarge, MaxReplyBytes>>20)

// reply is a line of JSON under construction.
type reply struct{ line []byte }

func (r *reply) Write(p []byte) (int, error) {
	if len(r.line)+len(p) > MaxReplyBytes {
		return 0, ErrLongReply
	}
	r.line = append(r.line, p...)
	return len(p), nil
}

// close takes what a command has printed in some form. JSON is put on one line, and under
// "models" if it is an array. Any other form becomes the string "text".
func (r *reply) close(form render.Form) error {
	if form != render.JSON {
		text := string(r.line)
		r.line = r.line[:0]
		return render.WriteJSON(r, map[string]string{"text": text})
	}
	r.line = bytes.ReplaceAll(r.line, []byte("\n"), nil) // those in strings are escaped
	if r.line[0] == '[' {
		r.line = slices.Concat([]byte(`{"models":`), r.line, []byte("}"))
	}
	r.line = append(r.line, '\n')
	return nil
}
