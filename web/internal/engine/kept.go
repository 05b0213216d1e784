package engine

import (
	"context"
	"encoding/json"

	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/query"
)

// kept is the output whose grammar stays in memory.
type kept struct {
	output  int
	session *query.Session
	grammar *grammar.Grammar // once it is compiled
}

func (s *Session) keep(output int) (*kept, error) {
	if s.kept != nil && s.kept.output == output {
		return s.kept, nil
	}
	in, err := s.output(output)
	if err != nil {
		return nil, err
	}
	base, err := s.weighing()
	if err != nil {
		return nil, err
	}
	session, err := query.NewSession(in, query.SessionOptions{Request: base})
	if err != nil {
		return nil, err
	}
	s.kept = &kept{output: output, session: session}
	return s.kept, nil
}

func (s *Session) grammar(ctx context.Context, output int) (*grammar.Grammar, error) {
	k, err := s.keep(output)
	if err != nil {
		return nil, err
	}
	err = k.session.Compile(ctx)
	return k.grammar, err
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
	reply := k.session.Answer(ctx, r.Question)
	return relayed{reply, s.warnings}, nil
}
