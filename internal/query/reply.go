package query

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// maxReplyBytes bounds a reply, which is held whole so that a failure never cuts a line.
const maxReplyBytes = 256 << 20

var errLongReply = fmt.Errorf("the reply is %w: it would pass %d MiB; ask for less, or use the command, which prints as it goes",
	formula.ErrTooLarge, maxReplyBytes>>20)

// reply is a line of JSON under construction.
type reply struct{ line []byte }

func (r *reply) Write(p []byte) (int, error) {
	if len(r.line)+len(p) > maxReplyBytes {
		return 0, errLongReply
	}
	r.line = append(r.line, p...)
	return len(p), nil
}

// as takes what a command prints in some form. JSON is put on one line, and under
// the key if it is an array. Any other form becomes the string "text".
func (r *reply) as(form Form, key string, write func(io.Writer) error) error {
	if err := write(r); err != nil {
		return err
	}
	if form != JSON {
		text := string(r.line)
		r.line = r.line[:0]
		return WriteJSON(r, map[string]string{"text": text})
	}
	r.line = bytes.ReplaceAll(r.line, []byte("\n"), nil) // those in strings are escaped
	if r.line[0] == '[' {
		r.line = slices.Concat([]byte(`{"`+key+`":`), r.line, []byte("}"))
	}
	r.line = append(r.line, '\n')
	return nil
}
