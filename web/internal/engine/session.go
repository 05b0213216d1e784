// Package engine answers the page's requests through package query, and lays the
// answers out for showing. web/src/engine/protocol.ts has the same types.
package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
)

// Memory is the half of WebAssembly's 4 GiB that a session plans for.
const Memory = 2 << 30

// File is a file as it was dropped, or the editor's text.
type File struct {
	Name  string
	Bytes []byte
}

func (f File) decode() (*source.File, error) { return source.Read(f.Name, bytes.NewReader(f.Bytes)) }

// Session is one input, with what earlier requests have worked out of it.
type Session struct {
	Files    []File
	Weights  *File // a sheet of probabilities
	Progress func(share float64)

	opened   *query.Input
	compiled map[int]*query.Input // the grammars, by output
	warnings []string
	paths    []compile.Path // that the parts of the latest count took
}

// request has the fields of every kind of request.
type request struct {
	Ask     string   `json:"ask"`
	Output  int      `json:"output"`
	Assume  []string `json:"assume"`
	Stage   string   `json:"stage"`
	Word    string   `json:"word"`
	Product string   `json:"product"`
	N       int64    `json:"n"`
	Seed    uint64   `json:"seed"`
	Recipe  recipe   `json:"recipe"`
}

// Answer returns the reply to a request in JSON. That is JSON too, unless a file was asked for.
func (s *Session) Answer(ctx context.Context, text []byte) ([]byte, *Fault) {
	var reply boundedBuffer
	err := query.Guard(func() error {
		var r request
		if err := json.Unmarshal(text, &r); err != nil {
			return err
		}
		return s.answer(ctx, &reply, r)
	})
	if err != nil {
		return nil, faultOf(err)
	}
	return reply.bytes, nil
}

func (s *Session) answer(ctx context.Context, w io.Writer, r request) error {
	switch r.Ask {
	case "generate":
		return r.Recipe.write(w)
	case "text":
		return inJSON(s.text())(w)
	case "read":
		return inJSON(s.read())(w)
	case "count":
		return inJSON(s.count(ctx))(w)
	case "order":
		return inJSON(s.order(r))(w)
	case "stage":
		return inJSON(s.stage(ctx, r))(w)
	case "run":
		return inJSON(s.run(ctx, r))(w)
	case "configure":
		return inJSON(s.configure(ctx, r))(w)
	case "sample":
		return inJSON(s.sample(ctx, r))(w)
	case "download":
		return s.download(ctx, w, r)
	}
	return fmt.Errorf("unknown request %q", r.Ask)
}

func inJSON[T any](result T, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		if err != nil {
			return err
		}
		return query.WriteJSON(w, result)
	}
}

func (s *Session) options() query.Options {
	return query.Options{Limits: query.Limits{Memory: Memory, Threads: 1}, Listener: query.Listener{Progress: s.Progress}}
}

const maxReply = 64 << 20

// boundedBuffer holds a reply, and refuses one that would swamp the browser.
type boundedBuffer struct{ bytes []byte }

func (b *boundedBuffer) Write(more []byte) (int, error) {
	if len(b.bytes)+len(more) > maxReply {
		return 0, fmt.Errorf("the result is larger than the page's limit of %d MiB; the cfsat command has none", maxReply>>20)
	}
	b.bytes = append(b.bytes, more...)
	return len(more), nil
}

// Fault is an error or a warning, with its place if it has one.
type Fault struct {
	Message string `json:"message"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Excerpt string `json:"excerpt,omitempty"`
}

func faultOf(err error) *Fault {
	if e, ok := errors.AsType[*source.Error](err); ok {
		return &Fault{e.Cause, e.File, e.Line, e.Column, e.Excerpt}
	}
	return &Fault{Message: err.Error()}
}
