package query

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// SessionOptions adjust a Session. The zero value suits most.
type SessionOptions struct {
	Request Request       // holds for every request, which can assume more, and weigh or project otherwise
	Timeout time.Duration // of a request that names none; 0 for no limit
	NoKeep  bool          // compiles for each request, with its assumptions, as the commands do
	// ReadFile, if set, lets a request name a file of weights.
	ReadFile func(path string) (*source.File, error)
}

// Session answers JSON requests about one input, from a grammar that it compiles
// once. docs/ask.md describes them. It is not safe for concurrent use.
type Session struct {
	options  SessionOptions
	input    *Input
	subjects recent[reading, subject]
	grammars recent[compilation, []view]
}

// reading is the options of a request that make another document of the same files.
type reading struct {
	signal string
	hours  float64 // the mission time, if timed
	timed  bool
}

// NewSession returns a session that has compiled nothing yet.
func NewSession(in *Input, options SessionOptions) (*Session, error) {
	s := &Session{options: options, input: in}
	_, err := s.subjects.get(s.usualReading(), func() (subject, error) { return in.subject(options.Request) })
	return s, err
}

func (s *Session) usualReading() reading {
	r := reading{signal: s.input.options.Signal}
	if hours := s.input.options.MissionTime; hours != nil {
		r.hours, r.timed = *hours, true
	}
	return r
}

// Compile does now what the first request would have to. A circuit of several
// outputs is left until it is known which are wanted.
func (s *Session) Compile(ctx context.Context) error {
	if oneOutput := s.input.requireOneOutput() == nil; s.options.NoKeep || !oneOutput {
		return nil
	}
	a, err := s.asking(&fields{})
	if err != nil {
		return err
	}
	if w, lacking := a.want(Request{}); lacking == nil { // or else requests must bring the weights
		_, err = a.views(ctx, w)
	}
	return err
}

// asking is one request on its way to an answer.
type asking struct {
	*fields
	subject
	session *Session
}

func (s *Session) asking(f *fields) (*asking, error) {
	a, r := &asking{fields: f, session: s}, s.usualReading()
	r.signal = field(f, "a string", r.signal, "signal")
	if hours := f.real("mission_time", math.NaN()); !math.IsNaN(hours) {
		r.hours, r.timed = hours, true
	}
	if f.err != nil {
		return nil, f.err
	}
	var err error
	a.subject, err = s.subjects.get(r, func() (subject, error) {
		options := s.input.options
		if options.Signal = r.signal; r.timed {
			options.MissionTime = new(r.hours)
		}
		in, err := s.input.reopen(options)
		if err != nil {
			return subject{}, err
		}
		return in.subject(s.options.Request)
	})
	if err != nil {
		return nil, err
	}
	if numbers := field(f, "true or false", a.options.Numbers, "numbers"); numbers != a.options.Numbers {
		in := *a.Input
		in.options.Numbers = numbers
		a.Input, a.names = &in, in.resolverOf(a.names.vars)
	}
	return a, nil
}

// Answer returns the reply to a request: one line of JSON, with its end. A bad request gets an error as its reply.
func (s *Session) Answer(ctx context.Context, request []byte) []byte {
	f := newFields(request)
	id := f.take("id")
	var r reply
	if err := Guard(func() error { return s.answer(ctx, f, &r) }); err != nil {
		return withID(ErrorReply(err), id)
	}
	return withID(r.line, id)
}

func (s *Session) answer(ctx context.Context, f *fields, r *reply) error {
	name, limit := f.text("ask"), f.duration("timeout", s.options.Timeout)
	if !field(f, "true", true, "json") {
		f.fail("json", "every reply is JSON")
	}
	a, err := s.asking(f)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(topics, func(t topic) bool { return t.name == name })
	if i < 0 {
		return unknownTopic(name)
	}
	respond := topics[i].prepare(a)
	if err := f.finish(); err != nil {
		return err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, outOfTime(limit))
		defer cancel()
	}
	if err = respond(ctx, r); err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func unknownTopic(name string) error {
	var names []string
	for _, t := range topics {
		names = append(names, t.name)
	}
	if name == "" {
		return &FieldError{"ask", fmt.Sprintf("it is missing; expected one of %q", names)}
	}
	return &FieldError{"ask", spell.Unknown("question", source.Clip(name), slices.Values(names))}
}

type outOfTime time.Duration

func (e outOfTime) Error() string {
	return fmt.Sprintf("the time limit of %v was reached", time.Duration(e))
}

// ErrorReply returns the reply that reports an error.
func ErrorReply(err error) []byte {
	_, late := errors.AsType[outOfTime](err)
	failure := struct {
		Error string `json:"error"`
		Limit bool   `json:"limit,omitempty"`
	}{err.Error(), late || errors.Is(err, formula.ErrTooLarge)}
	if _, ok := errors.AsType[*OutputsError](err); ok {
		failure.Error += `; choose one with "signal"`
	}
	var line bytes.Buffer
	_ = WriteJSON(&line, failure) // a string cannot fail
	return line.Bytes()
}

// withID puts a request's id, if it has one, first in an object that is not empty.
func withID(object []byte, id json.RawMessage) []byte {
	if id == nil {
		return object
	}
	line := bytes.NewBufferString(`{"id":`)
	_ = json.Compact(line, id) // it was read as JSON
	line.WriteByte(',')
	line.Write(object[1:])
	return line.Bytes()
}
