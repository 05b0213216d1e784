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
	"strings"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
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

	opened     *query.Input
	kept       *ask.Session // of one output, whose grammar stays in memory
	keptOutput int

	// What the listener has heard during a request.
	warnings []string
	paths    []plan.Path
}

// request has the fields of every kind of request.
type request struct {
	Ask      string          `json:"ask"`
	Output   int             `json:"output"`
	Stage    string          `json:"stage"`
	Word     string          `json:"word"`
	Seed     uint64          `json:"seed"`
	Recipe   recipe          `json:"recipe"`
	Question json.RawMessage `json:"question"`
}

// Answer returns the reply to a request. Both are JSON, and the reply is {"reply": ...} or {"fault": ...}.
func (s *Session) Answer(ctx context.Context, text string) string {
	var reply strings.Builder
	err := query.Guard(func() error {
		var r request
		if err := json.Unmarshal([]byte(text), &r); err != nil {
			return err
		}
		return s.answer(ctx, &reply, r)
	})
	if err != nil {
		_ = render.WriteJSON(&reply, map[string]fault{"fault": faultOf(err)}) // numbers and strings cannot fail
	}
	return reply.String()
}

func (s *Session) answer(ctx context.Context, w io.Writer, r request) error {
	switch r.Ask {
	case "generate":
		return inJSON(r.Recipe.text())(w)
	case "text":
		return inJSON(s.text())(w)
	case "read":
		return inJSON(s.read())(w)
	case "features":
		return inJSON(s.features())(w)
	case "count":
		return inJSON(s.count(ctx))(w)
	case "order":
		return inJSON(s.order(r))(w)
	case "stage":
		return inJSON(s.stage(ctx, r))(w)
	case "dot":
		return inJSON(s.dot(ctx, r))(w)
	case "run":
		return inJSON(s.run(ctx, r))(w)
	case "relay":
		return inJSON(s.relay(ctx, r))(w)
	}
	return fmt.Errorf("unknown request %q", r.Ask)
}

func inJSON[T any](result T, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		if err != nil {
			return err
		}
		return render.WriteJSON(w, map[string]T{"reply": result})
	}
}

// fault is an error or a warning, with its place if it has one.
type fault struct {
	Message string `json:"message"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Excerpt string `json:"excerpt,omitempty"`
}

func faultOf(err error) fault {
	if e, ok := errors.AsType[*source.Error](err); ok {
		return fault{e.Cause, e.File, e.Line, e.Column, e.Excerpt}
	}
	return fault{Message: err.Error()}
}
