// Package ask is the protocol of cfsat ask, which docs/ask.md describes: a JSON
// request in, and a JSON reply out. Each family of questions brings its own Topics.
package ask

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/recent"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser"
)

// Topics maps the values of a request's "ask" to functions that take the request's
// other fields. They do no work yet, so that all faults are found first.
type Topics map[string]func(*Call) Responder

// Responder prints an answer as the command does.
type Responder func(context.Context, query.Question, io.Writer, render.Form) error

// Call is one request, from which a topic takes the fields that it knows.
type Call struct {
	*fields
	Base query.Question // the session's own

	session *Session
	request query.Request
	form    render.Form
}

// TakeForm takes the field "to", which is JSON or one of the others.
func (c *Call) TakeForm(others ...render.Form) {
	c.form = Choice(c, "to", append([]render.Form{render.JSON}, others...)...)
}

// NeedDetail has Base read with more detail, unless it is a stored grammar. Calls with the same pointer share that reading.
func (c *Call) NeedDetail(wanted *detail.Options) {
	if options := c.Base.Input.Options; c.Base.Input.Stored == nil && c.err == nil {
		options.Detail = wanted
		if q, err := c.session.under(options); err != nil {
			c.err = err
		} else {
			c.Base = q
		}
	}
}

// Table responds with a result that is text, CSV or JSON, to a request that may have all the fields of a question.
func Table[T render.Table](c *Call, answer func(context.Context, query.Question) (T, error)) Responder {
	c.TakeRequest()
	c.TakeForm(render.Text, render.CSV)
	return func(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
		table, err := answer(ctx, q)
		if err != nil {
			return err
		}
		return table.Write(ctx, w, form)
	}
}

// Session answers requests about one input. It is not safe for concurrent use.
type Session struct {
	Base    query.Question // holds for every request; if it is Keeping, they share its grammars
	Topics  Topics
	Timeout time.Duration // of a request that names none; 0 for no limit
	// ReadFile, if set, lets a request name a file.
	ReadFile func(path string) (*source.File, error)

	others  recent.Cache[reading, query.Question]
	checked *parser.Document // whose warning has been given
}

// reading is the options of a request that make another document of the same files.
type reading struct {
	signal string
	set    string
	hours  float64 // the mission time, if timed
	timed  bool
	detail *detail.Options
}

func readingOf(options query.Options) reading {
	return reading{options.Signal, options.Set.Key(), *cmp.Or(options.MissionTime, new(0.0)), options.MissionTime != nil, options.Detail}
}

// Compile does now what the first request would have to. An input of several outputs, or with event trees, is
// left until it is known which are wanted, and a fault tree until requests bring the weights that it lacks.
func (s *Session) Compile(ctx context.Context) (err error) {
	doc := s.Base.Input.Doc
	isPlant := doc != nil && doc.Detail.FaultTree != nil && doc.Detail.FaultTree.LeftOut != nil
	if q := s.Base.AllowingComplex(); q.Keeps() && len(q.Outputs()) == 1 && q.Lacking == nil && !isPlant {
		_, err = q.AtHand(ctx, plan.Worth{})
	}
	return err
}

// base takes the fields that say how to read the input.
func (s *Session) base(f *fields) (q query.Question, err error) {
	q, options := s.Base, s.Base.Input.Options
	options.Signal = field(f, "a string", options.Signal, "signal")
	if hours := f.Real("mission_time", math.NaN()); !math.IsNaN(hours) {
		options.MissionTime = &hours
	}
	options.Set = f.settings(options.Set)
	if options.Numbers = field(f, "true or false", options.Numbers, "numbers"); f.err != nil {
		return q, f.err
	}
	return s.under(options)
}

// under returns the session's own question, of the input as these options read it.
func (s *Session) under(options query.Options) (q query.Question, err error) {
	numbers, usual := options.Numbers, s.Base.Input.Options
	if q, options.Numbers = s.Base, usual.Numbers; readingOf(options) != readingOf(usual) {
		q, err = s.others.Get(readingOf(options), func() (query.Question, error) { return s.Base.Reread(options) })
	}
	if err != nil {
		return q, err
	}
	return q.Numbered(numbers), nil
}

// Answer returns the reply to a request: one line of JSON, with its end. A bad request gets an error as its reply.
func (s *Session) Answer(ctx context.Context, request []byte) []byte {
	f := newFields(request)
	id := f.take("id")
	var r reply
	if err := query.Guard(func() error { return s.answer(ctx, f, &r) }); err != nil {
		return withID(ErrorReply(err), id)
	}
	return withID(r.line, id)
}

func (s *Session) answer(ctx context.Context, f *fields, r *reply) error {
	name, limit := f.Text("ask"), f.duration("timeout", s.Timeout)
	if !field(f, "true", true, "json") {
		f.Fail("json", "every reply is JSON")
	}
	base, err := s.base(f)
	if err != nil {
		return err
	}
	if s.Topics[name] == nil {
		return s.unknownTopic(name)
	}
	c := &Call{fields: f, Base: base, form: render.JSON, session: s}
	respond := s.Topics[name](c)
	if err := f.finish(); err != nil {
		return err
	}
	if in := c.Base.Input; name != "variables" && in.Doc != s.checked { // a session is opened by asking for them
		if err := in.RequireTopGates(); err != nil {
			return err
		}
		s.checked = in.Doc
	}
	q, err := c.Base.With(c.request)
	if err != nil {
		return err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, outOfTime(limit))
		defer cancel()
	}
	if err := respond(ctx, q, r, c.form); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return r.close(c.form)
}

func (s *Session) unknownTopic(name string) error {
	names := slices.Sorted(maps.Keys(s.Topics))
	if name == "" {
		return &query.FieldError{Field: "ask", Cause: fmt.Sprintf("it is missing; expected one of %q", names)}
	}
	return &query.FieldError{Field: "ask", Cause: spell.Unknown("question", source.Clip(name), slices.Values(names))}
}

type outOfTime time.Duration

func (e outOfTime) Error() string {
	return fmt.Sprintf("the time limit of %v was reached", time.Duration(e))
}

// IsLate reports whether an error is a request's time limit.
func IsLate(err error) bool { return errors.As(err, new(outOfTime)) }

// ErrorReply returns the reply that reports an error.
func ErrorReply(err error) []byte {
	failure := struct {
		Error string `json:"error"`
		Limit bool   `json:"limit,omitempty"`
	}{err.Error(), IsLate(err) || errors.Is(err, formula.ErrTooLarge)}
	if _, ok := errors.AsType[*query.OutputsError](err); ok {
		failure.Error += `; choose one with "signal"`
	}
	var line bytes.Buffer
	_ = render.WriteJSON(&line, failure) // a string cannot fail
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
