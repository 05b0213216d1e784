package engine

import (
	"context"
	"encoding/json"
	"io"
	"maps"

	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/query/topics"
)

func (s *Session) keep(output int) (*ask.Session, error) {
	if s.kept != nil && s.keptOutput == output {
		return s.kept, nil
	}
	in, err := s.output(output)
	if err != nil {
		return nil, err
	}
	q, err := s.weighed(in)
	if err != nil {
		return nil, err
	}
	all := maps.Clone(topics.All())
	maps.Copy(all, ownTopics)
	s.kept, s.keptOutput = &ask.Session{Base: q.Keeping(), Topics: all}, output
	return s.kept, nil
}

// ownTopics are the page's requests that take assumptions, as those of cfsat ask do.
var ownTopics = ask.Topics{"forced": askForced, "sheets": askSheets, "risk": askRisk}

func respond[T any](answer func(context.Context, query.Question) (T, error)) ask.Responder {
	return func(ctx context.Context, q query.Question, w io.Writer, _ render.Form) error {
		result, err := answer(ctx, q)
		if err != nil {
			return err
		}
		return render.WriteJSON(w, result)
	}
}

func (s *Session) grammar(ctx context.Context, output int) (*grammar.Grammar, error) {
	k, err := s.keep(output)
	if err != nil {
		return nil, err
	}
	return k.Base.Grammar(ctx)
}

type relayed struct {
	Reply    json.RawMessage `json:"reply"`
	Warnings []string        `json:"warnings"`
}

// relay passes on a request of cfsat ask.
func (s *Session) relay(ctx context.Context, r request) (relayed, error) {
	k, err := s.keep(r.Output)
	if err != nil {
		return relayed{}, err
	}
	s.warnings = []string{}
	reply := k.Answer(ctx, r.Question)
	return relayed{reply, s.warnings}, nil
}
