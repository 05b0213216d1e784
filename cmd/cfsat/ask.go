package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/topics"
	"github.com/cfsat/cfsat/internal/source"
)

type askCommand struct {
	questionFlags
	NoKeep   bool `help:"Keep no grammar: compile for each request, under its assumptions, as the other commands do."`
	Inline   bool `help:"Take the input from the first line of standard input, as a JSON string."`
	Attached bool `help:"Stop at once when standard input closes, even in the middle of a request, so as never to outlive the caller."`
}

func (*askCommand) Help() string {
	return `Compiles once, then reads a JSON object a line from standard input and answers each on a line. A request is a command's name and its flags; the reply is that command's JSON, or {"error": "..."}. --timeout is for the compilation, and for each request.

Examples:

	echo '{"ask": "count", "assume": ["gps", "-radio"]}' | cfsat ask model.cfg
	echo '{"ask": "sample", "n": 3, "weights": {"a": 0.9}, "id": 7}' | cfsat ask -e 'a | b'`
}

func (c *askCommand) Run(e *env) error {
	switch named := c.Formula != nil || len(c.Files) > 0; {
	case c.Inline && named:
		return errors.New("give a file, -e or --inline, not two of them")
	case !c.Inline && (!named || slices.Contains(c.Files, "-") || slices.Contains(c.Files, "")):
		return errors.New("standard input is for the requests, so give the input as a file, with -e, or with --inline")
	}
	const ahead = 16 // lines, so that the end is seen during a request
	lines, closed := make(chan line, ahead), make(chan struct{})
	go func() {
		defer close(lines)
		if readLines(os.Stdin, lines); c.Attached {
			close(closed)
		}
	}()
	select {
	case err := <-start(func() error { return c.serve(e, lines) }):
		return err
	case <-closed:
		return nil
	}
}

func (c *askCommand) serve(e *env, lines <-chan line) error {
	q, err := c.question(e, lines)
	if err != nil {
		return err
	}
	if !c.NoKeep {
		q = q.Keeping()
	}
	session := ask.Session{Base: q, Topics: topics.All(), Timeout: e.Timeout, ReadFile: source.ReadFile}
	if err := session.Compile(e.ctx); err != nil {
		return err
	}
	e.stopClock()
	e.progress.close()
	for {
		e.idle.Lock()
		request, more := <-lines
		e.idle.Unlock()
		var reply []byte
		switch {
		case !more:
			return nil
		case errors.Is(request.err, errLongLine):
			reply = ask.ErrorReply(request.err)
		case request.err != nil:
			return request.err
		default:
			reply = session.Answer(e.ctx, request.text)
		}
		if e.ctx.Err() != nil {
			return context.Cause(e.ctx)
		}
		if _, err := e.out.Write(reply); err != nil {
			return err
		}
	}
}

func (c *askCommand) question(e *env, lines <-chan line) (q query.Question, err error) {
	if c.undecided = true; !c.Inline {
		return c.ask(e)
	}
	var text *string
	if first := <-lines; first.err != nil {
		return q, first.err
	} else if json.Unmarshal(first.text, &text) != nil || text == nil {
		return q, errors.New(`--inline: the first line must be the input as a JSON string, such as "a | b"`)
	}
	file, err := source.Decode("<input>", *text)
	if err != nil {
		return q, err
	}
	return c.askOf(e, []*source.File{file})
}

// line is a line of standard input that is not blank, or why there is none.
type line struct {
	text []byte
	err  error
}

const maxLineBytes = 256 << 20

var errLongLine = fmt.Errorf("the line is %w: it passes %d MiB", formula.ErrTooLarge, maxLineBytes>>20)

// readLines passes over the rest of a line that is too long, so that the next still gets its answer.
func readLines(r io.Reader, lines chan<- line) {
	reader := bufio.NewReader(r)
	// To look for a byte-order mark in any case would keep a short first line waiting.
	if first, _ := reader.Peek(1); len(first) == 1 && first[0] >= utf8.RuneSelf {
		reader = bufio.NewReader(transform.NewReader(reader, unicode.BOMOverride(transform.Nop)))
	}
	for err := error(nil); err == nil; {
		var pieces [][]byte
		length := 0
		for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
			var piece []byte
			piece, err = reader.ReadSlice('\n')
			if length += len(piece); length <= maxLineBytes {
				pieces = append(pieces, bytes.Clone(piece))
			}
		}
		if err != nil && !errors.Is(err, io.EOF) {
			lines <- line{err: err}
		} else if length > maxLineBytes {
			lines <- line{err: errLongLine}
		} else if text := bytes.TrimSpace(bytes.Join(pieces, nil)); len(text) > 0 {
			lines <- line{text: text}
		}
	}
}
